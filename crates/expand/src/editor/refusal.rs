//! Why a command did nothing.

use std::io;

use crate::Error;

/// Why a command left the buffer as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// There is no such event or word; editors ring the bell.
    #[error("nothing found")]
    Nothing,
    /// The line cannot be expanded.
    #[error(transparent)]
    Expansion(Error),
    /// The history gave an error.
    #[error("cannot read the history: {0}")]
    Unreadable(#[source] io::Error),
}
