//! Why the prompt could not go on.

use std::io;

/// Why the prompt, or a builtin of it, could not go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The shell, the terminal or the input failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The history file could not be read or saved.
    #[error(transparent)]
    History(#[from] histx_fc::Error),
}
