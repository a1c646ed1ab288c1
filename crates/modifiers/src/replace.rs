//! `:s` and `:&`, with a literal left side or a pattern.

use std::borrow::Cow;

use bstr::ByteSlice;
use histx_lexer::{Dialect, first_word_end};
use memchr::memmem;

use crate::{
    Budget, Environment, Limit, Pattern,
    error::Cause,
    template::{Match, Template},
};

/// Which matches are replaced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    First,
    Every,
    /// bash's `G`.
    FirstInEachWord,
}

pub(crate) enum Replacer<'a> {
    Literal { left: &'a [u8], right: &'a [u8] },
    Pattern(Box<(Pattern, Template)>, &'a Environment),
}

impl Replacer<'_> {
    /// `None` if nothing matches.
    pub fn replace(
        &self,
        text: &[u8],
        reach: Reach,
        budget: &mut Budget,
    ) -> Result<Option<Vec<u8>>, Cause> {
        match self {
            Self::Pattern(sides, environment) => {
                replace_pattern(text, sides, environment, reach, budget)
            }
            // Only zsh's `!??` leaves the left side empty, and it stands for the whole text.
            Self::Literal { left: [], right } => Ok(Some(filled_in(right, text)?.into_owned())),
            Self::Literal { left, right } if reach == Reach::FirstInEachWord => {
                replace_in_each_word(text, left, &filled_in(right, left)?, budget)
            }
            Self::Literal { left, right } => {
                replace_literal(text, left, &filled_in(right, left)?, reach)
            }
        }
    }
}

/// The remembered right side with `left` for each `&`.
fn filled_in<'r>(right: &'r [u8], left: &[u8]) -> Result<Cow<'r, [u8]>, Cause> {
    if !right.iter().any(|byte| matches!(byte, b'\\' | b'&')) {
        return Ok(right.into());
    }
    let (mut filled, mut bytes) = (Vec::new(), right.iter());
    while let Some(&byte) = bytes.next() {
        match byte {
            b'\\' => filled.extend(bytes.next()),
            b'&' => filled.extend_from_slice(left),
            _ => filled.push(byte),
        }
        Limit::Length.check(filled.len())?;
    }
    Ok(filled.into())
}

fn replace_literal(
    text: &[u8],
    left: &[u8],
    right: &[u8],
    reach: Reach,
) -> Result<Option<Vec<u8>>, Cause> {
    let Some(first) = memmem::find(text, left) else { return Ok(None) };
    let mut result = Vec::with_capacity(text.len() + right.len());
    result.extend_from_slice(&text[..first]);
    let rest = &text[first + left.len()..];
    let mut push = |kept: &[u8]| {
        result.extend_from_slice(right);
        result.extend_from_slice(kept);
        Limit::Length.check(result.len())
    };
    match reach {
        Reach::Every => rest.split_str(left).try_for_each(push)?,
        _ => push(rest)?,
    }
    Ok(Some(result))
}

/// bash goes on from where the word ended *before* the replacement, so a longer right side is
/// searched again in part, and a shorter one lets the start of the next word slip by.
fn replace_in_each_word(
    text: &[u8],
    left: &[u8],
    right: &[u8],
    budget: &mut Budget,
) -> Result<Option<Vec<u8>>, Cause> {
    let (mut done, mut ahead) = (Vec::with_capacity(text.len()), Ahead::new(text));
    let (mut word_end, mut replaced) = (0, false);
    while ahead.text().len() >= left.len() {
        if done.len() > word_end {
            ahead.pass(ahead.text().find_not_byteset(b" \t\n").unwrap_or(usize::MAX), &mut done);
            word_end = done.len() + first_word_end(ahead.text(), Dialect::Bash.into());
        }
        let mut step = 1;
        if ahead.text().starts_with(left) {
            ahead.replace_start(left.len(), right);
            (step, replaced) = (word_end + 1 - done.len(), true);
            Limit::Length.check(done.len() + ahead.text().len())?;
        }
        budget.spend(1 + left.len() / 8)?;
        ahead.pass(step, &mut done);
    }
    done.extend_from_slice(ahead.text());
    Ok(replaced.then_some(done))
}

/// Text yet to be read, with room before it so that its start can be replaced cheaply.
struct Ahead {
    buffer: Vec<u8>,
    start: usize,
}

impl Ahead {
    fn new(text: &[u8]) -> Self {
        Self { buffer: text.to_vec(), start: 0 }
    }

    fn text(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    fn pass(&mut self, length: usize, done: &mut Vec<u8>) {
        let length = length.min(self.text().len());
        done.extend_from_slice(&self.text()[..length]);
        self.start += length;
    }

    fn replace_start(&mut self, length: usize, new: &[u8]) {
        self.start += length;
        if self.start < new.len() {
            let room = new.len() + self.buffer.len();
            self.buffer.splice(..0, std::iter::repeat_n(0, room));
            self.start += room;
        }
        self.start -= new.len();
        self.buffer[self.start..][..new.len()].copy_from_slice(new);
    }
}

fn replace_pattern(
    text: &[u8],
    (pattern, right): &(Pattern, Template),
    environment: &Environment,
    reach: Reach,
    budget: &mut Budget,
) -> Result<Option<Vec<u8>>, Cause> {
    let mut search = pattern.search(text, budget)?;
    let (mut result, mut copied, mut from) = (None::<Vec<u8>>, 0, 0);
    while let Some(found) = search.find(from, budget)? {
        let whole = found.whole();
        let result = match &mut result {
            // An empty match at the very end counts only if it is the first.
            Some(_) if whole.start == text.len() => break,
            result => result.get_or_insert_default(),
        };
        result.extend_from_slice(&text[copied..whole.start]);
        right.write(&Match { text, found: &found, environment }, result, budget)?;
        copied = whole.end;
        from =
            whole.end + if whole.is_empty() { bstr::decode_utf8(&text[whole.end..]).1 } else { 0 };
        if reach != Reach::Every || from == text.len() {
            break;
        }
    }
    Ok(result.map(|result| [&result, &text[copied..]].concat()))
}
