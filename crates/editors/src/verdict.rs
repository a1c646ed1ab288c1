//! What becomes of a line that was entered, and how the user is told.

use std::io::{self, IsTerminal, Write};

use histx_expand::Error;

use crate::{Escaping, colour_is_wanted};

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
        let mut errors = io::stderr();
        // With stderr closed there is nowhere left to tell.
        _ = match self {
            Self::Unchanged(_) | Self::PutBack => Ok(()),
            Self::Expanded(text) | Self::Print(text) => {
                Escaping::new(errors).write_all(&[text, &b"\n"[..]].concat())
            }
            Self::Failed(error) => {
                let has_colour = errors.is_terminal() && colour_is_wanted();
                errors
                    .write_all(error.diagnostic().with_colour(has_colour).render(typed).as_bytes())
            }
        };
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
