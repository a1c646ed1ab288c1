//! The last substitution and search, and how the two sides of `:s` are read into them.

use std::borrow::Cow;

use histx_lexer::rules::{self, Backslash, EmptyLeft};
use histx_parser::Substitution;

use crate::{
    Budget, Environment, Limit,
    error::Cause,
    variables::{self, Reading},
};

/// What an empty left side and `:&` stand for. With the `serde` feature it can be saved.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
pub struct Memory {
    /// What to find.
    left: Option<Vec<u8>>,
    /// What to put in: `&` is the left side, and a backslash quotes the byte after it.
    right: Option<Vec<u8>>,
    /// What `!??` looks for.
    search: Option<Vec<u8>>,
    /// The substitution was a `:S`.
    pub(crate) is_pattern: bool,
}

/// What a substitution is read with.
pub(crate) struct Context<'a> {
    pub is_pattern: bool,
    /// Set where variables are read.
    pub environment: Option<&'a Environment>,
    pub budget: &'a mut Budget,
}

impl Context<'_> {
    #[inline]
    fn with_variables<'t>(
        &mut self,
        side: &'t [u8],
        reading: Reading,
    ) -> Result<Cow<'t, [u8]>, Limit> {
        match self.environment {
            Some(environment) => variables::put_in(side, environment, reading, self.budget),
            None => Ok(side.into()),
        }
    }
}

impl Memory {
    /// What `!??` looks for, in a dialect where it repeats a search.
    pub fn search(&self) -> Option<&[u8]> {
        self.search.as_deref()
    }

    /// Notes a `!?str`, and whether it `found` an event.
    pub fn note_search(&mut self, text: &[u8], found: bool, rule: EmptyLeft) {
        match rule {
            EmptyLeft::Latest => emptied(&mut self.left).extend_from_slice(text),
            EmptyLeft::LeftBeforeSearch if !found => {}
            EmptyLeft::LeftBeforeSearch | EmptyLeft::LatestName => {
                emptied(&mut self.search).extend_from_slice(text)
            }
        }
    }

    /// Notes the `str` of a `!str`, or the digits of a `!n`.
    #[inline]
    pub fn note_name(&mut self, name: &[u8], rule: EmptyLeft) {
        if rule == EmptyLeft::LatestName {
            emptied(&mut self.search).extend_from_slice(name);
        }
    }

    /// Notes a `:&`.
    pub(crate) fn note_repeat(&mut self, rule: EmptyLeft) {
        if self.left.is_some() && rule != EmptyLeft::Latest {
            self.right.get_or_insert_default();
            if rule == EmptyLeft::LatestName {
                self.search.clone_from(&self.left);
            }
        }
    }

    /// Notes a modifier that is no substitution.
    pub(crate) fn note_other_modifier(&mut self, rule: EmptyLeft) {
        if rule == EmptyLeft::LatestName {
            self.left.clone_from(&self.search);
        }
    }

    /// The left and the right side of the last substitution.
    pub(crate) fn sides(&self) -> Option<(&[u8], &[u8])> {
        self.left.as_deref().zip(self.right.as_deref())
    }

    pub(crate) fn remember(
        &mut self,
        sides: Substitution<'_>,
        rules: &rules::Substitution,
        mut context: Context<'_>,
    ) -> Result<(), Cause> {
        self.is_pattern = sides.is_pattern();
        if rules.is_verbatim {
            self.remember_verbatim(sides);
            return Ok(());
        }
        let is_word = context.is_pattern;
        if !sides.left().is_empty() {
            let reading = Reading { unquotings: 1, is_word, calculates: is_word };
            let left = context.with_variables(sides.left(), reading)?;
            read_left(&left, sides.delimiter(), rules.backslash, emptied(&mut self.left));
            if rules.empty_left == EmptyLeft::LatestName {
                self.search.clone_from(&self.left);
            }
        } else if rules.empty_left == EmptyLeft::LatestName || self.left.is_none() {
            self.left.clone_from(&self.search);
        }
        let left = self.left.as_deref().ok_or(Cause::NoPreviousSubstitution)?;
        // A literal right side has its backslashes taken off once more when it is used.
        let unquotings = u32::from(rules.backslash == Backslash::QuotesTwice) + u32::from(!is_word);
        let right = context
            .with_variables(sides.right(), Reading { unquotings, is_word, calculates: true })?;
        Ok(read_right(&right, sides.delimiter(), left, rules, emptied(&mut self.right))?)
    }

    fn remember_verbatim(&mut self, sides: Substitution<'_>) {
        drop_backslashes(sides.left(), |_| true, emptied(&mut self.left));
        let (mut text, right) = (Vec::new(), emptied(&mut self.right));
        drop_backslashes(sides.right(), |_| true, &mut text);
        push_quoted(&text, right);
        // An empty left side takes the whole word, so this puts the word back after the new text.
        right.extend(sides.left().is_empty().then_some(b'&'));
    }
}

/// The slot's buffer, kept for its capacity.
fn emptied(slot: &mut Option<Vec<u8>>) -> &mut Vec<u8> {
    let buffer = slot.get_or_insert_default();
    buffer.clear();
    buffer
}

fn read_left(typed: &[u8], delimiter: &[u8], style: Backslash, left: &mut Vec<u8>) {
    let is_quoted = |after: &[u8]| match style {
        Backslash::QuotesTwice | Backslash::QuotesOnce => true,
        Backslash::Delimiter => after.starts_with(delimiter),
        Backslash::Pairs => after.starts_with(delimiter) || after.starts_with(b"\\"),
    };
    drop_backslashes(typed, is_quoted, left);
}

fn read_right(
    typed: &[u8],
    delimiter: &[u8],
    left: &[u8],
    rules: &rules::Substitution,
    right: &mut Vec<u8>,
) -> Result<(), Limit> {
    match rules.backslash {
        _ if !typed.iter().any(|byte| matches!(byte, b'\\' | b'&')) => {
            right.extend_from_slice(typed)
        }
        Backslash::QuotesTwice => drop_backslashes(typed, |_| true, right),
        Backslash::QuotesOnce => right.extend_from_slice(typed),
        Backslash::Delimiter | Backslash::Pairs => {
            let mut unquoted = Vec::new();
            drop_backslashes(typed, |after| after.starts_with(delimiter), &mut unquoted);
            let mut bytes = unquoted.into_iter().peekable();
            while let Some(byte) = bytes.next() {
                match byte {
                    b'\\' => push_quoted(&[bytes.next_if_eq(&b'&').unwrap_or(byte)], right),
                    b'&' if rules.ampersand_binds_early => push_quoted(left, right),
                    _ => right.push(byte),
                }
                Limit::Length.check(right.len())?;
            }
        }
    }
    Ok(())
}

/// Copies `text` without each backslash that `is_quoted` says quotes what follows it.
fn drop_backslashes(mut text: &[u8], is_quoted: impl Fn(&[u8]) -> bool, result: &mut Vec<u8>) {
    while let [byte, after @ ..] = text {
        let skip = usize::from(*byte == b'\\' && !after.is_empty() && is_quoted(after));
        result.push(text[skip]);
        text = &after[skip..];
    }
}

fn push_quoted(text: &[u8], right: &mut Vec<u8>) {
    for &byte in text {
        if matches!(byte, b'\\' | b'&') {
            right.push(b'\\');
        }
        right.push(byte);
    }
}
