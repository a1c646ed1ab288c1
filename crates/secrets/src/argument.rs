//! A program's words as it reads them: flags with their values, and operands.

use std::{iter, mem};

use bstr::ByteSlice;

use crate::{command::Word, programs::Program};

pub enum Argument<'a> {
    Flag(Flag<'a>),
    Operand(Operand<'a>),
}

pub struct Flag<'a> {
    pub index: usize,
    /// The letters that are joined before it, as `s` is in `-su`.
    switches: &'a [u8],
    /// Without its dashes.
    name: &'a [u8],
    /// A word, and the offset in it.
    pub value: Option<(&'a Word<'a>, usize)>,
}

#[derive(Clone, Copy)]
pub struct Operand<'a> {
    pub word: &'a Word<'a>,
    pub index: usize,
    /// It follows a flag of which we do not know whether it takes a value.
    pub may_be_value: bool,
}

/// Whether the word after a flag is its value.
enum NextWord {
    Value,
    Unrelated,
    Unknown,
}

pub fn arguments<'a>(
    program: &'static Program,
    words: &'a [Word<'a>],
) -> impl Iterator<Item = Argument<'a>> {
    let (mut words, mut is_in_doubt) = (words.iter().enumerate().peekable(), false);
    iter::from_fn(move || {
        let (index, word) = words.next()?;
        let may_be_value = mem::take(&mut is_in_doubt);
        if !word.is_flag() {
            return Some(Argument::Operand(Operand { word, index, may_be_value }));
        }
        let (mut flag, next_word) = if program.letters.is_empty() || word.text.starts_with(b"--") {
            Flag::of_word(program, word, index)
        } else {
            Flag::of_letters(program, word, index)
        };
        match next_word {
            NextWord::Value => {
                flag.value = words.next_if(|(_, next)| !next.is_flag()).map(|(_, next)| (next, 0));
            }
            NextWord::Unknown => is_in_doubt = true,
            NextWord::Unrelated => {}
        }
        Some(Argument::Flag(flag))
    })
}

impl<'a> Argument<'a> {
    pub fn as_operand(&self) -> Option<Operand<'a>> {
        match *self {
            Self::Operand(operand) => Some(operand),
            Self::Flag(_) => None,
        }
    }
}

impl<'a> Flag<'a> {
    /// Whether this is the flag that takes the value. Case counts only in a name of one letter.
    pub fn is(&self, wanted: &str) -> bool {
        match wanted.trim_start_matches('-').as_bytes() {
            letter @ [_] => self.name == letter,
            name => self.name.eq_ignore_ascii_case(name),
        }
    }

    /// Whether it is that flag, or is joined to it.
    pub fn includes(&self, wanted: &str) -> bool {
        self.is(wanted)
            || matches!(wanted.as_bytes(), [b'-', letter] if self.switches.contains(letter))
    }

    fn of_word(program: &Program, word: &'a Word<'a>, index: usize) -> (Self, NextWord) {
        let text = word.text.trim_start_with(|it| it == '-');
        if let Some((name, value)) = text.split_once_str("=") {
            let value = Some((word, word.text.len() - value.len()));
            return (Self { index, switches: &[], name, value }, NextWord::Unrelated);
        }
        let flag = Self { index, switches: &[], name: text, value: None };
        let is_list_whole = !program.long_options.is_empty() && !word.text.starts_with(b"--");
        let next_word = if program.long_options.split_ascii_whitespace().any(|it| flag.is(it)) {
            NextWord::Value
        } else if is_list_whole || text.is_empty() {
            NextWord::Unrelated
        } else {
            NextWord::Unknown
        };
        (flag, next_word)
    }

    /// The first letter that takes a value has the rest of the word for it.
    fn of_letters(program: &Program, word: &'a Word<'a>, index: usize) -> (Self, NextWord) {
        let (letters, listed) = (&word.text[1..], program.letters.as_bytes());
        let Some(at) = letters.find_byteset(listed) else {
            return (
                Self { index, switches: letters, name: b"-", value: None },
                NextWord::Unrelated,
            );
        };
        let (switches, name, rest) = (&letters[..at], &letters[at..=at], &letters[at + 1..]);
        let attached = rest.strip_prefix(b"=").unwrap_or(rest);
        let value = (!rest.is_empty()).then_some((word, word.text.len() - attached.len()));
        let needs_value = value.is_none() && !listed.contains_str([name[0], b'?']);
        let next_word = if needs_value { NextWord::Value } else { NextWord::Unrelated };
        (Self { index, switches, name, value }, next_word)
    }
}
