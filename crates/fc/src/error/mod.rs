//! Why a builtin failed.

mod wording;

use std::{fmt, io};

use bstr::ByteSlice;
use histx_modifiers::PatternError;

use crate::options::{OptionError, Variable};

/// A builtin that failed. `Display` gives the cause in one line, without the builtin's name.
#[derive(Debug)]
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
    /// The editor left no command, or the user declined to run it.
    NothingToRun,
    /// The command is longer than a line may be, or keeps rerunning itself.
    LimitExceeded,
    /// The command to edit or run is not UTF-8, and the session deals in `str`.
    NotUtf8,
    /// A history file could not be read or written.
    File,
    /// The host failed to write, edit or run.
    Io(io::ErrorKind),
}

#[derive(Debug)]
pub(crate) enum Cause {
    NoSuchBuiltin {
        dialect: histx_expand::Dialect,
        name: &'static str,
    },
    BadFlag {
        flag: u8,
        allowed: &'static str,
    },
    MissingValue(u8),
    Exclusive(&'static str),
    TooManyArguments,
    NotANumber(Vec<u8>),
    BadSize(Variable, Vec<u8>),
    EmptyOld(Vec<u8>),
    NotFound(Vec<u8>),
    NoEventsInRange,
    NoMatchingEvents,
    OutOfRange(Vec<u8>),
    NoCommand,
    Backwards,
    OwnLine,
    NoSubstitution,
    Pattern(PatternError),
    Setting(OptionError),
    UnknownOption(OptionError),
    /// Each word of `history -p` that failed.
    Expansion(Vec<(Vec<u8>, histx_expand::Error)>),
    /// A reference in a command that was to be run again.
    Reference(histx_expand::Error),
    OnlyPrints(Vec<u8>),
    NotOffered(&'static str),
    NothingPushed,
    NothingToRun,
    Declined,
    TooLong,
    EndlessRerun,
    NotUtf8,
    #[cfg(feature = "files")]
    NeedsLiveList(&'static str),
    #[cfg(feature = "files")]
    NoHistoryFile,
    #[cfg(feature = "files")]
    NeverSaved,
    #[cfg(feature = "files")]
    Unreadable(std::path::PathBuf, u64),
    #[cfg(feature = "files")]
    File(histx_store::Error),
    Io(io::Error),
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
            NothingToRun | OnlyPrints(_) | Declined => ErrorKind::NothingToRun,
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

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Cause::*;
        match &*self.0 {
            NoSuchBuiltin { dialect, name } => {
                write!(f, "{dialect} has no `{name}`; the zsh and bash dialects do")
            }
            BadFlag { flag, allowed } => write!(
                f,
                "bad option: -{}; the options are -{}",
                flag.escape_ascii(),
                allowed.replace(':', "")
            ),
            MissingValue(flag) => write!(f, "-{} needs an argument", flag.escape_ascii()),
            Exclusive(flags) => write!(f, "use only one of -{flags}"),
            TooManyArguments => write!(f, "too many arguments"),
            NotANumber(word) | BadSize(_, word) => write!(f, "not a number: {:?}", word.as_bstr()),
            EmptyOld(word) => {
                write!(f, "nothing to replace in {:?}: write old=new", word.as_bstr())
            }
            NotFound(prefix) => {
                write!(f, "event not found: no command starts with {:?}", prefix.as_bstr())
            }
            NoEventsInRange => write!(f, "no events in that range"),
            NoMatchingEvents => write!(f, "no matching events found"),
            OutOfRange(word) => write!(f, "history position out of range: {:?}", word.as_bstr()),
            NoCommand => write!(f, "-0 is this very command, which cannot be run again"),
            Backwards => write!(f, "events cannot be run backwards"),
            OwnLine => write!(f, "no such event: the range starts after the previous command"),
            NoSubstitution => write!(f, "no substitutions performed"),
            Pattern(error) => error.fmt(f),
            Setting(error) | UnknownOption(error) => error.fmt(f),
            Expansion(failures) => {
                let causes: Vec<_> = failures.iter().map(|(_, error)| error.to_string()).collect();
                f.write_str(&causes.join("; "))
            }
            Reference(error) => error.fmt(f),
            OnlyPrints(text) => {
                write!(f, "not run, because of `:p`: {}", text.trim_ascii_end().as_bstr())
            }
            EndlessRerun => write!(f, "the command only reruns itself, so it was stopped"),
            NotUtf8 => write!(f, "the command or its editor is not UTF-8, so nothing was run"),
            NotOffered(what) => write!(f, "this shell does not offer {what}"),
            Declined => write!(f, "nothing was run"),
            #[cfg(feature = "files")]
            NeedsLiveList(what) => write!(
                f,
                "{what} works only on the history in a running shell's memory, so nothing was changed"
            ),
            NothingPushed => write!(f, "no list was pushed with `fc -p`"),
            #[cfg(feature = "files")]
            NeverSaved => {
                write!(f, "the history file is set to hold 0 events, so it was left alone")
            }
            #[cfg(feature = "files")]
            NoHistoryFile => write!(f, "this list has no history file: name one"),
            NothingToRun => write!(f, "the command is empty, so nothing was run"),
            TooLong => write!(
                f,
                "the command is too long: the limit is {} MiB",
                histx_expand::LONGEST_LINE >> 20
            ),
            #[cfg(feature = "files")]
            Unreadable(path, count) => write!(
                f,
                "{}: {count} of its lines cannot be read; run `histx check` and `histx repair` on it first",
                path.display()
            ),
            #[cfg(feature = "files")]
            File(error) => error.fmt(f),
            Io(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match &*self.0 {
            Cause::Pattern(error) => Some(error),
            Cause::Setting(error) | Cause::UnknownOption(error) => Some(error),
            Cause::Reference(error) => Some(error),
            Cause::Expansion(failures) => Some(&failures.last()?.1),
            #[cfg(feature = "files")]
            Cause::File(error) => Some(error),
            Cause::Io(error) => Some(error),
            _ => None,
        }
    }
}
