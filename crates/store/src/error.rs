//! Why a file could not be read or written.

use std::{
    fmt, io,
    path::{Path, PathBuf},
    time::Duration,
};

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

#[derive(Debug)]
pub(crate) enum Cause {
    Io(io::Error),
    /// What the file is instead.
    NotHistory(&'static str),
    /// The form that it was saved in.
    Table(&'static str),
    Locked {
        lock: String,
        waited: Duration,
    },
    /// The limit, in bytes.
    RecordTooLong(usize),
    StreamTooLong(u64),
    Changed,
    /// What was done to its text.
    Recoded(&'static str),
    Unreadable(u64),
    OtherFormat(&'static str),
    WouldOverwrite,
    Interrupted,
    /// The format's name.
    ReadOnly(&'static str),
    Stream,
    /// What the file plainly is.
    Foreign(&'static str),
    /// What it seems to be, unless the caller knows better.
    SeemsForeign(&'static str),
    /// The names of formats.
    NotInFormat {
        given: &'static str,
        found: &'static str,
    },
    NotForShell {
        own: &'static str,
        asked: &'static str,
    },
    IsOutput,
    /// What saves the history of a running shell.
    Emptied(Option<&'static str>),
    /// A change in several steps failed after the first.
    #[cfg(feature = "sqlite")]
    Unfinished(Box<Error>),
    Malformed(String),
    NotReadBack,
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        match &self.cause {
            Cause::Io(error) => ErrorKind::Io(error.kind()),
            Cause::NotHistory(_)
            | Cause::Table(_)
            | Cause::OtherFormat(_)
            | Cause::Foreign(_)
            | Cause::SeemsForeign(_)
            | Cause::NotInFormat { .. }
            | Cause::NotForShell { .. } => ErrorKind::NotHistory,
            #[cfg(feature = "sqlite")]
            Cause::Unfinished(error) => error.kind(),
            Cause::ReadOnly(_) | Cause::Stream => ErrorKind::ReadOnly,
            Cause::Malformed(_) => ErrorKind::Corrupt,
            Cause::NotReadBack => ErrorKind::NotReadBack,
            Cause::Locked { .. } => ErrorKind::Locked,
            Cause::RecordTooLong(_) | Cause::StreamTooLong(_) => ErrorKind::TooLong,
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
        matches!(self.cause, Cause::NotHistory(_))
    }

    /// Whether the file is compressed, or an archive.
    pub fn is_about_compression(&self) -> bool {
        matches!(self.cause, Cause::NotHistory(what) if what.contains("compressed") || what.contains("archive"))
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
        error.downcast().unwrap_or_else(|error| Cause::Io(error).into())
    }
}

#[cfg(unix)]
impl From<rustix::io::Errno> for Error {
    fn from(errno: rustix::io::Errno) -> Self {
        Cause::Io(errno.into()).into()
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
        match &self.cause {
            Cause::Io(error) => error.fmt(f),
            Cause::NotHistory(what) => {
                write!(f, "this is {what}, not a history file")
            }
            Cause::Table(form) => write!(
                f,
                "this is nushell's `history` saved as {form}, which cannot be read; \
                 use nushell's own history file, or the output of `history | to json`"
            ),
            Cause::Locked { lock, waited } => {
                write!(f, "gave up after {} s of waiting for {lock}", waited.as_secs())
            }
            Cause::RecordTooLong(most) => {
                write!(f, "an event is too long: the limit is {} MiB", most >> 20)
            }
            Cause::StreamTooLong(most) => write!(
                f,
                "the stream is too long: the limit is {} MiB; use a regular file",
                most >> 20
            ),
            Cause::Changed => {
                write!(f, "another process changed the file at the same time; try again")
            }
            Cause::OtherFormat(format) => write!(
                f,
                "most of its lines are not in the {format} format, so nothing was changed"
            ),
            Cause::Recoded(how) => {
                write!(f, "the file {how}, which no shell reads; run `histx repair` on it first")
            }
            Cause::Unreadable(count) => write!(
                f,
                "{count} of its lines cannot be read, and would be lost; run `histx check` and `histx repair` on it first"
            ),
            Cause::WouldOverwrite => write!(
                f,
                "the file exists and is not empty; to add to it, use merge and name it as an input too; to replace it, remove it first"
            ),
            Cause::ReadOnly(format) => write!(
                f,
                "the {format} format can be read but not written, so nothing was changed; export it to another format"
            ),
            Cause::Stream => write!(f, "a stream can be read but not changed; name a file"),
            Cause::Foreign(what) => {
                write!(f, "this is {what}, not a history file; nothing was changed")
            }
            Cause::SeemsForeign(what) => write!(
                f,
                "this looks like {what}, so nothing was changed; if it is a history file, name its format"
            ),
            Cause::NotInFormat { given, found } => write!(
                f,
                "this file is in the {found} format, not {given}, so nothing was changed; \
                 a named format applies to every file, so try without naming one"
            ),
            Cause::NotForShell { own, asked } => write!(
                f,
                "the shell that owns this file reads the {own} format, not {asked}, \
                 so nothing was changed; write to another file"
            ),
            Cause::IsOutput => write!(
                f,
                "the output goes to this file, which is also an input; nothing was written"
            ),
            Cause::Emptied(saving) => {
                writeln!(
                    f,
                    "the output goes to this file, which is also an input, and `>` has just emptied it"
                )?;
                match saving {
                    Some(saving) => write!(
                        f,
                        "a shell that is still running has the history in memory, so do not close it\n\
                         to save the history, type in that shell: {saving} ~/saved_history"
                    ),
                    None => write!(
                        f,
                        "restore it from a backup, or from a program that still has it in memory"
                    ),
                }
            }
            #[cfg(feature = "sqlite")]
            Cause::Unfinished(error) => {
                match error.kind() {
                    ErrorKind::Interrupted => f.write_str("interrupted")?,
                    _ => error.fmt(f)?,
                }
                write!(f, "; only a part of the change was made, so run it again")
            }
            Cause::Malformed(cause) => f.write_str(cause),
            Cause::NotReadBack => {
                write!(f, "the new content did not read back correctly, so nothing was changed")
            }
            Cause::Interrupted => write!(f, "interrupted; nothing was changed"),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match &self.cause {
            Cause::Io(error) => Some(error),
            _ => None,
        }
    }
}
