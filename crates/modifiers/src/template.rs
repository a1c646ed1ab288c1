//! The right side of a pattern substitution: a shell word in which the match is known by name.
//!
//! By now the host's variables are in. Other parameters and `$(...)` stay as they are written: expansion never evaluates anything.

use std::ops::Range;

use bstr::ByteSlice;

use crate::{Budget, Limit, Modifiers, pattern::Found};

#[derive(Debug)]
pub(crate) struct Template(Vec<Piece>);

#[derive(Debug)]
enum Piece {
    Text(Vec<u8>),
    /// `modifiers` as in `${MATCH:u}`.
    Parameter {
        value: Value,
        of: Source,
        modifiers: Vec<u8>,
    },
}

#[derive(Clone, Copy, Debug)]
enum Value {
    Text,
    Begin,
    End,
}

#[derive(Clone, Copy, Debug)]
enum Source {
    Whole,
    Group(usize),
    /// `$match[-1]`
    GroupFromEnd(usize),
    AllGroups,
}

impl Template {
    pub fn new(mut rest: &[u8]) -> Self {
        let (mut pieces, mut text, mut quote) = (Vec::new(), Vec::new(), None);
        while let [byte, after @ ..] = rest {
            rest = after;
            match (quote, *byte, after) {
                (Some(open), byte, _) if open == byte => quote = None,
                (Some(b'\''), byte, _) => text.push(byte),
                (None, b'\'' | b'"', _) if after.contains(byte) => quote = Some(*byte),
                (_, b'\\', [next, after @ ..]) if quote.is_none() || b"\\$\"`".contains(next) => {
                    text.push(*next);
                    rest = after;
                }
                (_, b'$', _) => match parameter(after) {
                    Some((piece, after)) => {
                        pieces.extend([Piece::Text(std::mem::take(&mut text)), piece]);
                        rest = after;
                    }
                    None => text.push(b'$'),
                },
                (_, byte, _) => text.push(byte),
            }
        }
        pieces.push(Piece::Text(text));
        Self(pieces)
    }

    pub fn write(
        &self,
        text: &[u8],
        found: &Found,
        result: &mut Vec<u8>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        for piece in &self.0 {
            match piece {
                Piece::Text(literal) => result.extend_from_slice(literal),
                Piece::Parameter { value, of, modifiers } => {
                    let ranges = match *of {
                        Source::Whole => Vec::from_iter(found.named_whole()),
                        Source::Group(number) => Vec::from_iter(found.group(number)),
                        Source::GroupFromEnd(back) => Vec::from_iter(
                            (found.groups().count() + 1)
                                .checked_sub(back)
                                .and_then(|number| found.group(number)),
                        ),
                        Source::AllGroups => found.groups().collect(),
                    };
                    let values = ranges.into_iter().map(|range| value.of(text, range, budget));
                    let values = values.collect::<Result<Vec<_>, _>>()?;
                    budget.spend(64 * modifiers.len())?;
                    let values = Modifiers::default()
                        .apply_bytes(modifiers, values)
                        .map_err(|_| Limit::Length)?;
                    result.extend(values.join(&b' '));
                }
            }
            budget.spend(8)?;
            Limit::Length.check(result.len())?;
        }
        Ok(())
    }
}

impl Value {
    fn named(name: &[u8]) -> Option<Self> {
        match name {
            b"MATCH" | b"match" => Some(Self::Text),
            b"MBEGIN" | b"mbegin" => Some(Self::Begin),
            b"MEND" | b"mend" => Some(Self::End),
            _ => None,
        }
    }

    fn of(self, text: &[u8], range: Range<usize>, budget: &mut Budget) -> Result<Vec<u8>, Limit> {
        let place = |offset: usize, first: usize| {
            (text[..offset].chars().count() + first).to_string().into_bytes()
        };
        budget.spend(64 + if matches!(self, Self::Text) { range.len() } else { range.end })?;
        Ok(match self {
            Self::Text => text[range].to_vec(),
            Self::Begin => place(range.start, 1),
            Self::End => place(range.end, 0),
        })
    }
}

/// Reads `match[1]`, `{MATCH:u}`, `{(U)MATCH}` and their kin after a `$`.
fn parameter(text: &[u8]) -> Option<(Piece, &[u8])> {
    let braced = text.strip_prefix(b"{");
    let (mut modifiers, rest) = match braced.unwrap_or(text) {
        [b'(', b'U', b')', rest @ ..] if braced.is_some() => (b":u".to_vec(), rest),
        [b'(', b'L', b')', rest @ ..] if braced.is_some() => (b":l".to_vec(), rest),
        rest => (Vec::new(), rest),
    };
    let (name, mut rest) = split_name(rest);
    let value = Value::named(name)?;
    let of = match rest {
        _ if name[0] == b'M' => Source::Whole,
        [b'[', digit @ b'0'..=b'9', b']', after @ ..] => {
            rest = after;
            Source::Group(usize::from(digit - b'0'))
        }
        [b'[', b'-', digit @ b'1'..=b'9', b']', after @ ..] => {
            rest = after;
            Source::GroupFromEnd(usize::from(digit - b'0'))
        }
        _ => Source::AllGroups,
    };
    let (written, rest) = split_modifiers(rest);
    modifiers.extend_from_slice(written);
    let rest = if braced.is_some() { rest.strip_prefix(b"}")? } else { rest };
    Some((Piece::Parameter { value, of, modifiers }, rest))
}

pub(crate) fn names_match(name: &[u8]) -> bool {
    Value::named(name).is_some()
}

/// The name of a parameter at the start of `text`, and the rest.
pub(crate) fn split_name(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(
        text.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count(),
    )
}

/// The modifiers of one letter at the start of `text`, and the rest.
pub(crate) fn split_modifiers(text: &[u8]) -> (&[u8], &[u8]) {
    let is_modifier = |pair: &&[u8]| pair[0] == b':' && b"htreluqQ".contains(&pair[1]);
    text.split_at(2 * text.chunks_exact(2).take_while(is_modifier).count())
}
