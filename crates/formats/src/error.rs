//! Why bytes could not be read or written as a history.

use std::io;

/// Why bytes could not be read or written as a history.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source or the stream failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The bytes are those of an SQLite database. A [`Schema`](crate::spec::Schema) describes its table.
    #[error("this is an SQLite database, which only SQLite can read")]
    Database,
    /// The bytes are something else, which this names.
    #[error("this is {0}, not a history file")]
    NotHistory(&'static str),
    /// The bytes are compressed, or an archive, which this names.
    #[error("this is {0}, not a history file")]
    Packed(&'static str),
    /// The bytes are nushell's `history` as a table, in the form that this names.
    #[error(
        "this is nushell's `history` saved as {0}, which cannot be read; \
         use nushell's own history file, or the output of `history | to json`"
    )]
    Table(&'static str),
    /// A record is longer than this many bytes.
    #[error("an event is too long: the limit is {} MiB", .0 >> 20)]
    RecordTooLong(usize),
    /// The format with this name cannot be written.
    #[error(
        "the {0} format can be read but not written, so nothing was changed; export it to another format"
    )]
    ReadOnly(&'static str),
    /// The bytes break the rules of their format, as this says.
    #[error("{0}")]
    Malformed(String),
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Io(error) => error,
            error => Self::other(error),
        }
    }
}
