//! Why a modifier failed, and the wording of it.

use std::fmt;

use histx_parser::{Action, Diagnostic, Span, SyntaxError, excerpt};

use crate::{Limit, PatternError};

/// A modifier that could not be applied. `Display` gives it in one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    span: Span,
    cause: Box<Cause>,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The modifiers are misspelt.
    Syntax,
    /// There is nothing to cut, such as `:h` of a name with no slash.
    ModifierFailed,
    /// `:s` did not find its left side.
    SubstitutionFailed,
    /// `:&`, or an empty left side, with no earlier substitution.
    NoPreviousSubstitution,
    /// A pattern is misspelt.
    BadPattern,
    /// A file name pattern matches nothing.
    NoMatchingFiles,
    /// A relative path, and no [`Environment`](crate::Environment) with a working directory.
    NoWorkingDirectory,
    /// The result was asked for as a `String`, and is not UTF-8.
    NotUtf8,
    /// The result, or the work to make it, is past a limit.
    LimitExceeded,
    /// The right side of `:s` uses the match in a form that histx does not evaluate, or in
    /// arithmetic that has no integer value.
    BadReplacement,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Cause {
    #[error("{0}")]
    Syntax(#[source] SyntaxError),
    #[error("modifier failed: {what} in `{text}`")]
    Lacks { what: &'static str, text: String },
    #[error("substitution failed: no `{left}` in `{text}`")]
    NotFound { left: String, text: String },
    #[error("no previous substitution")]
    NoPreviousSubstitution,
    #[error("{0}")]
    Pattern(#[source] PatternError),
    /// What follows the `$`.
    #[error("cannot evaluate `${0}` in a replacement")]
    NotEvaluated(String),
    /// The expression, with the match put in.
    #[error("cannot calculate `{0}` as an integer")]
    NoValue(String),
    #[error("no file matches `{0}`")]
    NoMatchingFiles(String),
    #[error("the working directory is not known")]
    NoWorkingDirectory,
    #[error("the result is not valid UTF-8")]
    NotUtf8,
    #[error("{0}")]
    Limit(#[source] Limit),
}

impl Cause {
    pub fn lacks(action: Action<'_>, text: &[u8]) -> Self {
        let what = match action {
            Action::Root | Action::Extension => "no extension",
            Action::Command => "no program on PATH",
            _ => "no directory part",
        };
        Self::Lacks { what, text: excerpt(text) }
    }

    pub fn at(self, span: Span) -> Error {
        Error { span, cause: Box::new(self) }
    }
}

impl From<Limit> for Cause {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<PatternError> for Cause {
    fn from(error: PatternError) -> Self {
        Self::Pattern(error)
    }
}

impl From<SyntaxError> for Error {
    fn from(error: SyntaxError) -> Self {
        let span = error.span();
        Cause::Syntax(error).at(span)
    }
}

impl Error {
    /// What is wrong.
    pub fn kind(&self) -> ErrorKind {
        match &*self.cause {
            Cause::Syntax(_) => ErrorKind::Syntax,
            Cause::Lacks { .. } => ErrorKind::ModifierFailed,
            Cause::NotFound { .. } => ErrorKind::SubstitutionFailed,
            Cause::NoPreviousSubstitution => ErrorKind::NoPreviousSubstitution,
            Cause::Pattern(error) if error.is_limit() => ErrorKind::LimitExceeded,
            Cause::Pattern(_) => ErrorKind::BadPattern,
            Cause::NotEvaluated(_) | Cause::NoValue(_) => ErrorKind::BadReplacement,
            Cause::NoMatchingFiles(_) => ErrorKind::NoMatchingFiles,
            Cause::NoWorkingDirectory => ErrorKind::NoWorkingDirectory,
            Cause::NotUtf8 => ErrorKind::NotUtf8,
            Cause::Limit(_) => ErrorKind::LimitExceeded,
        }
    }

    /// The part of the modifiers that failed.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The long form, with help.
    pub fn diagnostic(&self) -> Diagnostic {
        let labelled = |label: &str| Diagnostic::new(self, self.span, label);
        match &*self.cause {
            Cause::Syntax(error) => error.diagnostic(),
            Cause::Lacks { .. } => labelled("finds nothing to change"),
            Cause::NotFound { .. } => labelled("not found"),
            Cause::NoPreviousSubstitution => {
                labelled("nothing to repeat").with_help("spell it out, as in `:s/old/new/`")
            }
            Cause::Pattern(_) => labelled("in this pattern"),
            Cause::NotEvaluated(_) => labelled("in this replacement")
                .with_help("these work: `$MATCH`, `${match[1]}`, `${MATCH:u}`, `${#MATCH}`, `$((MATCH+1))`")
                .with_help("if the form holds a `/`, use another delimiter, as in `:s@old@new@`"),
            Cause::NoValue(_) => labelled("in this replacement")
                .with_help("write integers, variables that are set, and operators such as `+ - * / %`"),
            Cause::NoMatchingFiles(_) | Cause::NotUtf8 => labelled("gives no result"),
            Cause::NoWorkingDirectory => labelled("needs the working directory"),
            Cause::Limit(_) => labelled("stopped here"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cause.fmt(f)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.cause.source()
    }
}
