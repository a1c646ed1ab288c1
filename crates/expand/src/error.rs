//! Why a line could not be expanded, and the wording of it.

use std::{fmt, io, ops::Range};

use histx_lexer::{Quotes, Span, Syntax};
use histx_modifiers::Limit;
use histx_parser::{Diagnostic, SyntaxError};

/// A line that cannot be expanded. `Display` gives it in one line, [`diagnostic`](Self::diagnostic) in full.
#[derive(Debug)]
pub struct Error {
    span: Span,
    details: Box<Details>,
}

#[derive(Debug)]
struct Details {
    cause: Cause,
    shell_message: Option<String>,
    /// Set if the `!` may have been meant as text.
    plain_bang: Option<(Syntax, Quotes)>,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The reference is misspelt.
    Syntax,
    /// The history has no such event.
    EventNotFound,
    /// The event has no such word.
    WordNotFound,
    /// `%` or `!??` with no search to refer to.
    NoPreviousSearch,
    /// A modifier has nothing to work on.
    ModifierFailed,
    /// `:s` did not find its left side.
    SubstitutionFailed,
    /// `:&`, or an empty left side, with no earlier substitution.
    NoPreviousSubstitution,
    /// A pattern is misspelt.
    BadPattern,
    /// The line, its result, or the work to make it is past a limit.
    LimitExceeded,
    /// The result was asked for as a `str`, and is not UTF-8.
    NotUtf8,
    /// The history could not be read.
    Io,
}

impl ErrorKind {
    /// A name that will not change, such as `event-not-found`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::EventNotFound => "event-not-found",
            Self::WordNotFound => "word-not-found",
            Self::NoPreviousSearch => "no-previous-search",
            Self::ModifierFailed => "modifier-failed",
            Self::SubstitutionFailed => "substitution-failed",
            Self::NoPreviousSubstitution => "no-previous-substitution",
            Self::BadPattern => "bad-pattern",
            Self::LimitExceeded => "limit-exceeded",
            Self::NotUtf8 => "not-utf8",
            Self::Io => "io",
        }
    }
}

#[derive(Debug)]
pub(crate) enum Cause {
    Syntax(SyntaxError),
    Modifier(histx_modifiers::Error),
    EventNotFound(Missing),
    NoSuchWord { event: String, count: usize, shown: Vec<String> },
    NoPreviousSearch,
    MatchInAnotherEvent,
    TooManyCurrentLines(usize),
    Limit(Limit),
    NotUtf8,
    Io(io::Error),
}

#[derive(Debug)]
pub(crate) enum Missing {
    Previous,
    Number { number: u64, held: Range<u64> },
    Back { back: u64, held: Range<u64> },
    Prefix(String),
    Substring(String),
}

impl Cause {
    pub fn at(self, span: Span) -> Error {
        Error {
            span,
            details: Box::new(Details { cause: self, shell_message: None, plain_bang: None }),
        }
    }
}

impl From<Limit> for Cause {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<io::Error> for Cause {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<SyntaxError> for Error {
    fn from(error: SyntaxError) -> Self {
        let span = error.span();
        Cause::Syntax(error).at(span)
    }
}

impl From<histx_modifiers::Error> for Error {
    fn from(error: histx_modifiers::Error) -> Self {
        let span = error.span();
        Cause::Modifier(error).at(span)
    }
}

impl Error {
    /// What is wrong.
    pub fn kind(&self) -> ErrorKind {
        use histx_modifiers::ErrorKind as Modifier;
        match self.cause() {
            Cause::Syntax(_) => ErrorKind::Syntax,
            Cause::Modifier(error) => match error.kind() {
                Modifier::SubstitutionFailed => ErrorKind::SubstitutionFailed,
                Modifier::NoPreviousSubstitution => ErrorKind::NoPreviousSubstitution,
                Modifier::BadPattern => ErrorKind::BadPattern,
                Modifier::LimitExceeded => ErrorKind::LimitExceeded,
                _ => ErrorKind::ModifierFailed,
            },
            Cause::EventNotFound(_) => ErrorKind::EventNotFound,
            Cause::NoSuchWord { .. } | Cause::MatchInAnotherEvent => ErrorKind::WordNotFound,
            Cause::NoPreviousSearch => ErrorKind::NoPreviousSearch,
            Cause::TooManyCurrentLines(_) | Cause::Limit(_) => ErrorKind::LimitExceeded,
            Cause::NotUtf8 => ErrorKind::NotUtf8,
            Cause::Io(_) => ErrorKind::Io,
        }
    }

    /// The part of the line that failed.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The message of the dialect's own shell, without the `bash: ` or `zsh: ` before it. A failure
    /// that the shell does not have, such as a limit, is worded as by `Display`.
    ///
    /// Text from the line is given as by [`excerpt`](crate::excerpt).
    ///
    /// ```
    /// use histx_expand::{Dialect, Expander};
    ///
    /// let says = |dialect| Expander::new(dialect).expand("!x", &["ls"]).unwrap_err().shell_message();
    /// assert_eq!(says(Dialect::Bash), "!x: event not found");
    /// assert_eq!(says(Dialect::Zsh), "event not found: x");
    /// assert_eq!(says(Dialect::Tcsh), "x: Event not found.");
    /// ```
    pub fn shell_message(&self) -> String {
        self.details.shell_message.clone().unwrap_or_else(|| self.to_string())
    }

    /// The long form, which points at the part and helps.
    pub fn diagnostic(&self) -> Diagnostic {
        let diagnostic = self.diagnostic_of_cause();
        match self.details.plain_bang.map(|(syntax, quotes)| syntax.plain_bang_help(quotes)) {
            Some(help) if diagnostic.help().all(|given| given != help) => {
                diagnostic.with_help(help)
            }
            _ => diagnostic,
        }
    }

    pub(crate) fn cause(&self) -> &Cause {
        &self.details.cause
    }

    pub(crate) fn with_wording(
        mut self,
        shell_message: Option<String>,
        plain_bang: Option<(Syntax, Quotes)>,
    ) -> Self {
        (self.details.shell_message, self.details.plain_bang) = (shell_message, plain_bang);
        self
    }

    fn diagnostic_of_cause(&self) -> Diagnostic {
        let labelled = |label: &str| Diagnostic::new(self, self.span, label);
        match self.cause() {
            Cause::Syntax(error) => error.diagnostic(),
            Cause::Modifier(error) => error.diagnostic(),
            Cause::EventNotFound(missing) => {
                missing.help().into_iter().fold(labelled("no such event"), Diagnostic::with_help)
            }
            Cause::NoSuchWord { count: 0, .. } => labelled("no such word"),
            Cause::NoSuchWord { count, shown, .. } => {
                let listed: Vec<_> = shown
                    .iter()
                    .enumerate()
                    .map(|(index, word)| format!("{index} `{word}`"))
                    .collect();
                let more = if *count > shown.len() {
                    format!(", and so on to {}", count - 1)
                } else {
                    String::new()
                };
                labelled("no such word")
                    .with_help(format!("its words are {}{more}", listed.join(", ")))
            }
            Cause::NoPreviousSearch | Cause::MatchInAnotherEvent => labelled("needs a search")
                .with_help("search in the same reference, as in `!?text?:%`"),
            Cause::TooManyCurrentLines(_) | Cause::Limit(_) => labelled("stopped here"),
            Cause::NotUtf8 | Cause::Io(_) => labelled("for this reference"),
        }
    }
}

impl Missing {
    fn help(&self) -> Option<String> {
        match self {
            Self::Number { held, .. } if held.is_empty() => Some("the history is empty".to_owned()),
            Self::Number { held, .. } | Self::Back { held, .. } if !held.is_empty() => {
                Some(format!("the history has events {} to {}", held.start, held.end - 1))
            }
            _ => None,
        }
    }
}

impl fmt::Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let why = match self {
            Self::Back { back: back @ 1..u64::MAX, held }
                if held.end.saturating_sub(held.start) < *back =>
            {
                let (count, plural) =
                    (held.end.saturating_sub(held.start), if *back == 1 { "" } else { "s" });
                return write!(f, "cannot go back {back} command{plural}: the history has {count}");
            }
            Self::Previous => "the history is empty".to_owned(),
            Self::Number { number: u64::MAX, .. } | Self::Back { back: u64::MAX, .. } => {
                "the number is too large".to_owned()
            }
            Self::Number { number, .. } => format!("no command has the number {number}"),
            Self::Back { back: 0, .. } => {
                "count back from 1, which is the previous command".to_owned()
            }
            Self::Back { back, .. } => {
                format!("the command {back} back is no longer in the history")
            }
            Self::Prefix(prefix) if prefix.is_empty() => {
                "the reference names no command".to_owned()
            }
            Self::Prefix(prefix) => format!("no command starts with `{prefix}`"),
            Self::Substring(text) => format!("no command contains `{text}`"),
        };
        write!(f, "event not found: {why}")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause() {
            Cause::Syntax(error) => error.fmt(f),
            Cause::Modifier(error) => error.fmt(f),
            Cause::EventNotFound(missing) => missing.fmt(f),
            Cause::NoSuchWord { event, count: 1, .. } => {
                write!(f, "no such word: `{event}` has only word 0")
            }
            Cause::NoSuchWord { event, count: 0, .. } => {
                write!(f, "no such word: `{event}` has no words")
            }
            Cause::NoSuchWord { event, count, .. } => {
                write!(f, "no such word: `{event}` has words 0 to {}", count - 1)
            }
            Cause::NoPreviousSearch => write!(f, "no previous search"),
            Cause::MatchInAnotherEvent => {
                write!(f, "`%` works only on the command that `!?text?` found")
            }
            Cause::TooManyCurrentLines(most) => {
                write!(f, "too many `!#`: the limit is {most} in a line")
            }
            Cause::Limit(limit) => limit.fmt(f),
            Cause::NotUtf8 => write!(f, "the expanded line is not valid UTF-8"),
            Cause::Io(error) => write!(f, "cannot read the history: {error}"),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self.cause() {
            Cause::Syntax(error) => Some(error),
            Cause::Modifier(error) => Some(error),
            Cause::Limit(limit) => Some(limit),
            Cause::Io(error) => Some(error),
            _ => None,
        }
    }
}
