//! Why a file could not be read or written.

use std::{
    fmt, io,
    path::{Path, PathBuf},
    time::Duration,
};

use histx_formats::Error as Bytes;

/// A failure, and the file that it is about. Unless its message says otherwise, the history file is
/// as it was before the call.
#[derive(Debug)]
pub struct Error {
    path: Option<PathBuf>,
    cause: Cause,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The operating system refused.
    Io(io::ErrorKind),
    /// The file is a folder, a script, some binary, or not the kind of history that it was taken for.
    NotHistory,
    /// The file is compressed, or an archive.
    Compressed,
    /// Another process kept a lock for too long.
    Locked,
    /// An event, or a stream, is past its limit.
    TooLong,
    /// A process that takes no lock changed the file meanwhile.
    Changed,
    /// The file has damage that writing would make worse.
    NeedsRepair,
    /// The file to be created holds something already, or the output goes to an input.
    WouldOverwrite,
    /// The flag given to [`HistoryFile::with_interrupt`](crate::HistoryFile::with_interrupt) was set.
    Interrupted,
    /// The format can be read but not written, or the events came from a stream.
    ReadOnly,
    /// A database or a JSON document is broken.
    Corrupt,
    /// The new content would not have read back as it was written.
    NotReadBack,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error(transparent)]
    Format(histx_formats::Error),
    #[error("gave up after {} s of waiting for {lock}", waited.as_secs())]
    Locked { lock: String, waited: Duration },
    #[error("the stream is too long: the limit is {} MiB; use a regular file", .0 >> 20)]
    StreamTooLong(u64),
    #[error("another process changed the file at the same time; try again")]
    Changed,
    #[error("the file {0}, which no shell reads; run `histx repair` on it first")]
    Recoded(&'static str),
    #[error(
        "{0} of its lines cannot be read, and would be lost; run `histx check` and `histx repair` on it first"
    )]
    Unreadable(u64),
    #[error("most of its lines are not in the {0} format, so nothing was changed")]
    OtherFormat(&'static str),
    #[error(
        "the file exists and is not empty; to add to it, use merge and name it as an input too; \
         to replace it, remove it first"
    )]
    WouldOverwrite,
    #[error("interrupted; nothing was changed")]
    Interrupted,
    #[error("a stream can be read but not changed; name a file")]
    Stream,
    #[error("this is {0}, not a history file; nothing was changed")]
    Foreign(&'static str),
    #[error(
        "this looks like {0}, so nothing was changed; if it is a history file, name its format"
    )]
    SeemsForeign(&'static str),
    #[error(
        "this file is in the {found} format, not {given}, so nothing was changed; \
         a named format applies to every file, so try without naming one"
    )]
    NotInFormat { given: &'static str, found: &'static str },
    #[error(
        "the shell that owns this file reads the {own} format, not {asked}, \
         so nothing was changed; write to another file"
    )]
    NotForShell { own: &'static str, asked: &'static str },
    #[error("the output goes to this file, which is also an input; nothing was written")]
    IsOutput,
    /// With what saves the history of a running shell.
    #[error(
        "the output goes to this file, which is also an input, and `>` has just emptied it\n{}",
        rescue(*.0)
    )]
    Emptied(Option<&'static str>),
    /// A change in several steps failed after the first.
    #[cfg(feature = "sqlite")]
    #[error("{}; only a part of the change was made, so run it again", .0.without_outcome())]
    Unfinished(Box<Error>),
    #[error("the new content did not read back correctly, so nothing was changed")]
    NotReadBack,
}

fn rescue(saving: Option<&str>) -> String {
    match saving {
        Some(saving) => format!(
            "a shell that is still running has the history in memory, so do not close it\n\
             to save the history, type in that shell: {saving} ~/saved_history"
        ),
        None => "restore it from a backup, or from a program that still has it in memory".into(),
    }
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        match &self.cause {
            Cause::Format(Bytes::Io(error)) => ErrorKind::Io(error.kind()),
            Cause::Format(Bytes::ReadOnly(_)) | Cause::Stream => ErrorKind::ReadOnly,
            Cause::Format(Bytes::Packed(_)) => ErrorKind::Compressed,
            Cause::Format(Bytes::Malformed(_)) => ErrorKind::Corrupt,
            Cause::Format(Bytes::RecordTooLong(_)) | Cause::StreamTooLong(_) => ErrorKind::TooLong,
            Cause::Format(_)
            | Cause::OtherFormat(_)
            | Cause::Foreign(_)
            | Cause::SeemsForeign(_)
            | Cause::NotInFormat { .. }
            | Cause::NotForShell { .. } => ErrorKind::NotHistory,
            #[cfg(feature = "sqlite")]
            Cause::Unfinished(error) => error.kind(),
            Cause::NotReadBack => ErrorKind::NotReadBack,
            Cause::Locked { .. } => ErrorKind::Locked,
            Cause::Changed => ErrorKind::Changed,
            Cause::Recoded(_) | Cause::Unreadable(_) => ErrorKind::NeedsRepair,
            Cause::WouldOverwrite | Cause::IsOutput | Cause::Emptied(_) => {
                ErrorKind::WouldOverwrite
            }
            Cause::Interrupted => ErrorKind::Interrupted,
        }
    }

    /// The file; `None` for the stream of a [`Writer`](crate::Writer).
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Whether only the look of its bytes speaks against the file, which naming a format overrules.
    pub(crate) fn is_about_bytes(&self) -> bool {
        matches!(self.cause, Cause::Format(Bytes::NotHistory(_) | Bytes::Packed(_)))
    }

    #[cfg(feature = "sqlite")]
    fn without_outcome(&self) -> String {
        if self.kind() == ErrorKind::Interrupted { "interrupted".into() } else { self.to_string() }
    }

    /// Names the file, unless one is named already.
    pub(crate) fn about(self, path: &Path) -> Self {
        Self { path: self.path.or_else(|| Some(path.to_owned())), ..self }
    }
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self { path: None, cause }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| Cause::Format(error.into()).into())
    }
}

impl From<Bytes> for Error {
    fn from(error: Bytes) -> Self {
        match error {
            Bytes::Io(error) => error.into(),
            error => Cause::Format(error).into(),
        }
    }
}

#[cfg(unix)]
impl From<rustix::io::Errno> for Error {
    fn from(errno: rustix::io::Errno) -> Self {
        io::Error::from(errno).into()
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = if let ErrorKind::Io(kind) = error.kind() { kind } else { io::ErrorKind::Other };
        Self::new(kind, error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        self.cause.fmt(f)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match &self.cause {
            Cause::Format(Bytes::Io(error)) => Some(error),
            _ => None,
        }
    }
}
