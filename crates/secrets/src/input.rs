//! Secrets that are piped to a program, as in `echo SECRET | sudo -S`.

use std::ops::Range;

use bstr::ByteSlice;

use crate::{
    Kind,
    command::{Finding, Word},
    value::Demand,
};

/// What a program reads on each line of its input.
#[derive(Clone, Copy, PartialEq)]
pub enum Lines {
    Passwords,
    /// Passwords if it asks for one, and else any text.
    PasswordsOrText,
    /// `user:password`.
    Logins,
}

impl Lines {
    /// The secret on each line of `word`, where `\n` ends a line too.
    pub fn find<'a>(self, word: &'a Word<'a>, findings: &mut Vec<Finding<'a>>) {
        let mut start = 0;
        for escaped_line in word.text.split_str(r"\n") {
            for line in escaped_line.split_str("\n") {
                let range = self.secret_in(&word.text, start..start + line.len());
                findings.extend(range.map(|range| Finding { word, range, kind: Kind::INPUT }));
                start += line.len() + 1;
            }
            start += 1;
        }
    }

    fn secret_in(self, text: &[u8], line: Range<usize>) -> Option<Range<usize>> {
        match self {
            Self::Passwords => Demand::Password.secret_in(text, line),
            Self::PasswordsOrText => Demand::Unusual.secret_in(text, line),
            Self::Logins => {
                let is_in_name = |it: &u8| it.is_ascii_alphanumeric() || b"._-@".contains(it);
                let end = line.clone().find(|&at| !is_in_name(&text[at]))?;
                (text[end] == b':').then(|| Demand::Password.secret_in(text, end + 1..line.end))?
            }
        }
    }
}
