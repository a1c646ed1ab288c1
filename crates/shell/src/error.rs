//! Why the prompt could not go on.

use std::{fmt, io};

/// Why the prompt, or a builtin of it, could not go on.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The shell, the terminal or the input failed.
    Io(io::Error),
    /// The history file could not be read or saved.
    History(histx_fc::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::History(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Io(error) => error.source(),
            Self::History(error) => error.source(),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<histx_fc::Error> for Error {
    fn from(error: histx_fc::Error) -> Self {
        Self::History(error)
    }
}
