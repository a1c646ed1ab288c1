//! What becomes of a line that was entered, and how the user is told.

use std::{
    fmt::Write as _,
    io::{self, IsTerminal, Write},
};

use histx_expand::Error;

/// The result of [`Assistant::accept`](crate::Assistant::accept).
#[derive(Debug)]
#[must_use]
#[non_exhaustive]
pub enum Verdict {
    /// It had no reference: run it.
    Unchanged(Vec<u8>),
    /// Echo this and run it.
    Expanded(Vec<u8>),
    /// It had `:p`: echo this and record it, but do not run it.
    Print(Vec<u8>),
    /// Under `histverify`, its expansion is the start of the next line.
    PutBack,
    /// It cannot be expanded. Under `histreedit` it is the start of the next line.
    Failed(Error),
}

impl Verdict {
    /// Writes the echo or the error to stderr. `typed` is the line that was accepted.
    pub fn report(&self, typed: &[u8]) {
        let is_terminal = io::stderr().is_terminal();
        let message = match self {
            Self::Unchanged(_) | Self::PutBack => return,
            Self::Expanded(text) | Self::Print(text) if is_terminal => {
                format!("{}\n", harmless(text)).into_bytes()
            }
            Self::Expanded(text) | Self::Print(text) => [text, &b"\n"[..]].concat(),
            Self::Failed(error) => {
                let diagnostic = error.diagnostic().with_colour(is_terminal && colour_is_wanted());
                diagnostic.render(typed).into_bytes()
            }
        };
        // With stderr closed there is nowhere left to tell.
        _ = io::stderr().write_all(&message);
    }

    /// What goes into an editor's store.
    pub(crate) fn recorded(&self) -> Option<String> {
        let (Self::Unchanged(text) | Self::Expanded(text) | Self::Print(text)) = self else {
            return None;
        };
        String::from_utf8(text.clone()).ok()
    }

    pub(crate) fn to_run(&self) -> Option<String> {
        self.recorded().filter(|_| !matches!(self, Self::Print(_)))
    }
}

/// Whether `NO_COLOR` allows colour.
pub fn colour_is_wanted() -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

pub fn is_harmful(character: char) -> bool {
    character.is_control() && !matches!(character, '\n' | '\t')
}

/// `bytes` with control characters and invalid UTF-8 spelled out, so that a terminal obeys none
/// of them. Newlines and tabs stay.
///
/// ```
/// assert_eq!(histx_editors::harmless(b"ls\x1b[2J \xff"), r"ls\u{1b}[2J \xff");
/// ```
pub fn harmless(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if is_harmful(character) {
                text.extend(character.escape_default())
            } else {
                text.push(character)
            }
        }
        chunk.invalid().iter().for_each(|byte| _ = write!(text, "\\x{byte:02x}"));
    }
    text
}
