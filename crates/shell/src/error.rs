//! Why the prompt could not go on.

use std::{io, path::PathBuf};

use histx_store::Format;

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
    /// The history file is that of fish, nushell or tcsh.
    #[error("{} is {format}'s history, and {format} cannot run the lines of sh", path.display())]
    OtherShellsFile {
        /// The file.
        path: PathBuf,
        /// The shell's format.
        format: Format,
    },
}
