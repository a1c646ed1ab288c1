//! Why a command did nothing.

use std::{fmt, io};

use crate::Error;

/// Why a command left the buffer as it was.
#[derive(Debug)]
#[non_exhaustive]
pub enum Refusal {
    /// There is no such event or word; editors ring the bell.
    Nothing,
    /// The line cannot be expanded.
    Expansion(Error),
    /// The history gave an error.
    Unreadable(io::Error),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nothing => write!(f, "nothing found"),
            Self::Expansion(error) => error.fmt(f),
            Self::Unreadable(error) => write!(f, "cannot read the history: {error}"),
        }
    }
}

impl std::error::Error for Refusal {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Nothing => None,
            Self::Expansion(error) => error.source(),
            Self::Unreadable(error) => Some(error),
        }
    }
}
