//! Why a builtin failed.

mod wording;

use std::io;

use bstr::ByteSlice;
use histx_modifiers::PatternError;

use crate::options::{OptionError, Variable};

/// A builtin that failed. `Display` gives the cause in one line, without the builtin's name.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Cause>);

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A bad flag or operand, or a builtin that the dialect does not have.
    Usage,
    /// A setting names nothing that has to do with history. A shell may know it as one of its others.
    UnknownOption,
    /// The range or the pattern selects no event, or none that can be run.
    NoEvents,
    /// No `old=new` applied to any event.
    NoSubstitution,
    /// The pattern of `-m` is misspelt.
    BadPattern,
    /// An argument of `history -p`, or a command to run again, could not be expanded.
    Expansion,
    /// The request needs a live list, a pushed list, or a history file, and there is none.
    NotApplicable,
    /// The editor left no command, or one with `:p`.
    NothingToRun,
    /// The command is longer than a line may be, or keeps rerunning itself.
    LimitExceeded,
    /// The command to edit or run is not UTF-8, and the session deals in `str`.
    NotUtf8,
    /// A history file could not be read or written.
    File,
    /// The host's output or its own history failed.
    Io(io::ErrorKind),
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("{dialect} has no `{name}`; the zsh and bash dialects do")]
    NoSuchBuiltin { dialect: histx_expand::Dialect, name: &'static str },
    #[error("bad option: -{}; the options are -{}", .flag.escape_ascii(), .allowed.replace(':', ""))]
    BadFlag { flag: u8, allowed: &'static str },
    #[error("-{} needs an argument", .0.escape_ascii())]
    MissingValue(u8),
    #[error("use only one of -{0}")]
    Exclusive(&'static str),
    #[error("too many arguments")]
    TooManyArguments,
    #[error("not a number: {:?}", .0.as_bstr())]
    NotANumber(Vec<u8>),
    #[error("not a number: {:?}", .1.as_bstr())]
    BadSize(Variable, Vec<u8>),
    #[error("nothing to replace in {:?}: write old=new", .0.as_bstr())]
    EmptyOld(Vec<u8>),
    #[error("event not found: no command starts with {:?}", .0.as_bstr())]
    NotFound(Vec<u8>),
    #[error("no events in that range")]
    NoEventsInRange,
    #[error("no matching events found")]
    NoMatchingEvents,
    #[error("history position out of range: {:?}", .0.as_bstr())]
    OutOfRange(Vec<u8>),
    #[error("-0 is this very command, which cannot be run again")]
    NoCommand,
    #[error("events cannot be run backwards")]
    Backwards,
    #[error("no such event: the range starts after the previous command")]
    OwnLine,
    #[error("no substitutions performed")]
    NoSubstitution,
    #[error("{0}")]
    Pattern(#[source] PatternError),
    #[error("{0}")]
    Setting(#[source] OptionError),
    #[error("{0}")]
    UnknownOption(#[source] OptionError),
    /// Each word of `history -p` that failed.
    #[error("{}", .0.iter().map(|(_, error)| error.to_string()).collect::<Vec<_>>().join("; "))]
    Expansion(Vec<(Vec<u8>, histx_expand::Error)>),
    /// A reference in a command that was to be run again.
    #[error("{0}")]
    Reference(#[source] histx_expand::Error),
    #[error("not run, because of `:p`: {}", .0.trim_ascii_end().as_bstr())]
    OnlyPrints(Vec<u8>),
    #[error("this shell does not offer {0}")]
    NotOffered(&'static str),
    #[error("no list was pushed with `fc -p`")]
    NothingPushed,
    #[error("the command is empty, so nothing was run")]
    NothingToRun,
    #[error("the command is too long: the limit is {} MiB", histx_expand::LONGEST_LINE >> 20)]
    TooLong,
    #[error("the command only reruns itself, so it was stopped")]
    EndlessRerun,
    #[error("the command or its editor is not UTF-8, so nothing was run")]
    NotUtf8,
    #[cfg(feature = "files")]
    #[error("{0} works only on the history in a running shell's memory, so nothing was changed")]
    NeedsLiveList(&'static str),
    #[cfg(feature = "files")]
    #[error("this list has no history file: name one")]
    NoHistoryFile,
    #[cfg(feature = "files")]
    #[error("the history file is set to hold 0 events, so it was left alone")]
    NeverSaved,
    #[cfg(feature = "files")]
    #[error("{path}: {1} of its lines cannot be read; run `histx check` and `histx repair` on it first", path = .0.display())]
    Unreadable(std::path::PathBuf, u64),
    #[cfg(feature = "files")]
    #[error("{0}")]
    File(#[source] histx_store::Error),
    #[error("{0}")]
    Io(#[source] io::Error),
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        use Cause::*;
        match &*self.0 {
            NoSuchBuiltin { .. }
            | BadFlag { .. }
            | MissingValue(_)
            | Exclusive(_)
            | TooManyArguments
            | NotANumber(_)
            | BadSize(..)
            | Setting(_)
            | EmptyOld(_) => ErrorKind::Usage,
            NotFound(_) | NoEventsInRange | NoMatchingEvents | OutOfRange(_) | Backwards
            | NoCommand | OwnLine => ErrorKind::NoEvents,
            UnknownOption(_) => ErrorKind::UnknownOption,
            NoSubstitution => ErrorKind::NoSubstitution,
            Pattern(_) => ErrorKind::BadPattern,
            Expansion(..) | Reference(_) => ErrorKind::Expansion,
            NotOffered(_) | NothingPushed => ErrorKind::NotApplicable,
            NothingToRun | OnlyPrints(_) => ErrorKind::NothingToRun,
            TooLong | EndlessRerun => ErrorKind::LimitExceeded,
            NotUtf8 => ErrorKind::NotUtf8,
            #[cfg(feature = "files")]
            NeedsLiveList(_) | NoHistoryFile | NeverSaved => ErrorKind::NotApplicable,
            #[cfg(feature = "files")]
            File(_) | Unreadable(..) => ErrorKind::File,
            Io(error) => ErrorKind::Io(error.kind()),
        }
    }
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self(Box::new(cause))
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        #[cfg(feature = "files")]
        let error = match error.downcast() {
            Ok(error) => return Cause::File(error).into(),
            Err(error) => error,
        };
        Cause::Io(error).into()
    }
}

#[cfg(feature = "files")]
impl From<histx_store::Error> for Error {
    fn from(error: histx_store::Error) -> Self {
        Cause::File(error).into()
    }
}

impl From<OptionError> for Error {
    fn from(error: OptionError) -> Self {
        Cause::Setting(error).into()
    }
}

impl From<PatternError> for Error {
    fn from(error: PatternError) -> Self {
        Cause::Pattern(error).into()
    }
}
