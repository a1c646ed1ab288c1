//! `$MATCH`, `$match[1]` and the other parameters that a pattern sets.
//!
//! A form that is not evaluated here, such as `${(C)MATCH}`, is an error. It cannot be left for the
//! shell to expand, because `MATCH` is not set there.

use std::ops::Range;

use bstr::ByteSlice;

use crate::{
    Budget, Limit, Modifiers,
    dollar::{expression_in, is_in_name, split_brackets, split_modifiers, split_name},
    pattern::Found,
};

/// One of those parameters, with what is written around its name.
#[derive(Debug)]
pub(crate) struct MatchParameter {
    value: Value,
    /// `match` has a value for each group, and `MATCH` one for the whole match.
    is_array: bool,
    subscripts: Vec<Subscript>,
    /// As in `${MATCH:u}`.
    modifiers: Vec<u8>,
    /// `$#MATCH`
    gives_length: bool,
}

#[derive(Clone, Copy, Debug)]
enum Value {
    Text,
    Begin,
    End,
}

/// It counts from 1, or from -1 at the end.
#[derive(Clone, Copy, Debug)]
enum Subscript {
    One(i64),
    Range(i64, i64),
}

/// Whether the name of such a parameter is among the words of `text`.
pub(crate) fn mentions_match(text: &[u8]) -> bool {
    text.split(|byte| !is_in_name(byte)).any(|name| Value::named(name).is_some())
}

impl MatchParameter {
    /// Reads `match[1]`, `#MATCH`, `{MATCH:u}` or `{(U)MATCH}` after a `$`, and gives the rest.
    pub fn after_dollar(text: &[u8]) -> Option<(Self, &[u8])> {
        let braced = text.strip_prefix(b"{");
        let (case, rest): (&[u8], _) = match braced {
            Some([b'(', b'U', b')', rest @ ..]) => (b":u", rest),
            Some([b'(', b'L', b')', rest @ ..]) => (b":l", rest),
            _ => (b"", braced.unwrap_or(text)),
        };
        let counted = rest.strip_prefix(b"#");
        let (parameter, rest) = Self::bare(counted.unwrap_or(rest))?;
        // Only braces allow a second subscript, for the characters of an element.
        let (parameter, rest) =
            if braced.is_some() { parameter.subscripted(rest)? } else { (parameter, rest) };
        let (modifiers, rest) = split_modifiers(rest);
        let rest = match (braced, rest) {
            (Some(_), _) => rest.strip_prefix(b"}")?,
            // zsh would apply these modifiers too.
            (None, [b':', b'a' | b'A' | b'c' | b'P' | b's', ..] | [b':', b'g', b's', ..]) => {
                return None;
            }
            (None, _) => rest,
        };
        let (modifiers, gives_length) = ([modifiers, case].concat(), counted.is_some());
        Some((Self { modifiers, gives_length, ..parameter }, rest))
    }

    /// Reads a name and its subscript, and gives the rest.
    pub fn bare(text: &[u8]) -> Option<(Self, &[u8])> {
        let (name, rest) = split_name(text);
        let (value, is_array) = (Value::named(name)?, name.starts_with(b"m"));
        let (subscripts, modifiers) = (Vec::new(), Vec::new());
        Self { value, is_array, subscripts, modifiers, gives_length: false }.subscripted(rest)
    }

    /// Takes the subscript that `text` may start with.
    fn subscripted(mut self, text: &[u8]) -> Option<(Self, &[u8])> {
        if !text.starts_with(b"[") {
            return Some((self, text));
        }
        let (brackets, rest) = split_brackets(text)?;
        self.subscripts.push(Subscript::new(expression_in(brackets)?)?);
        Some((self, rest))
    }

    /// Its value for what was `found` in `text`.
    pub fn value(&self, text: &[u8], found: &Found, budget: &mut Budget) -> Result<Vec<u8>, Limit> {
        let (mut is_array, mut subscripts) = (self.is_array, &self.subscripts[..]);
        let mut ranges: Vec<_> =
            if is_array { found.groups().collect() } else { Vec::from_iter(found.named_whole()) };
        while is_array && let [subscript, rest @ ..] = subscripts {
            ranges = subscript.of(&ranges).to_vec();
            (is_array, subscripts) = (matches!(subscript, Subscript::Range(..)), rest);
        }
        let values = ranges.into_iter().map(|range| {
            let value = self.value.of(text, range, budget)?;
            Ok(subscripts.iter().fold(value, |value, subscript| subscript.of_characters(&value)))
        });
        let values = values.collect::<Result<Vec<_>, Limit>>()?;
        budget.spend(64 * self.modifiers.len())?;
        let values =
            Modifiers::default().apply_bytes(&self.modifiers, values).map_err(|_| Limit::Length)?;
        Ok(match (self.gives_length, is_array) {
            (false, _) => values.join(&b' '),
            (true, true) => values.len().to_string().into_bytes(),
            (true, false) => values.concat().chars().count().to_string().into_bytes(),
        })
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

impl Subscript {
    fn new(text: &[u8]) -> Option<Self> {
        let number = |text: &[u8]| text.to_str().ok()?.trim().parse().ok();
        Some(match (text, text.split_once_str(",")) {
            (b"*" | b"@", _) => Self::Range(1, -1),
            (_, Some((first, last))) => Self::Range(number(first)?, number(last)?),
            (_, None) => Self::One(number(text)?),
        })
    }

    /// The indexes that it takes among `count` items.
    fn range(self, count: usize) -> Range<usize> {
        let up_to = |place: i64| {
            let distance = usize::try_from(place.unsigned_abs()).unwrap_or(usize::MAX);
            if place < 0 { (count + 1).saturating_sub(distance) } else { distance }
        };
        let (Self::One(first @ last) | Self::Range(first, last)) = self;
        let end = up_to(last).min(count);
        up_to(first).saturating_sub(1).min(end)..end
    }

    fn of<T>(self, items: &[T]) -> &[T] {
        &items[self.range(items.len())]
    }

    fn of_characters(self, text: &[u8]) -> Vec<u8> {
        let range = self.range(text.chars().count());
        let taken = text.char_indices().take(range.end).skip(range.start);
        taken.flat_map(|(start, end, _)| &text[start..end]).copied().collect()
    }
}
