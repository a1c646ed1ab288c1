//! Why a setting was refused.

use std::fmt;

use histx_expand::Dialect;
use histx_lexer::BadHistchars;
use histx_modifiers::PatternError;

use super::names::{Variable, near};

/// A setting that was refused. `Display` gives the cause in one line.
#[derive(Clone, Debug)]
pub struct OptionError(pub(super) Refusal);

/// What an [`OptionError`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OptionErrorKind {
    /// The name has nothing to do with history. A shell may know it as one of its other options.
    Unknown,
    /// The option would change how another shell reads a line, and this dialect has no such rule.
    OtherDialect,
    /// The value is missing, not wanted, or not one that the variable takes.
    BadValue,
}

#[derive(Clone, Debug)]
pub(super) enum Refusal {
    Unknown(String),
    OtherDialect(Dialect, &'static str),
    NeedsValue(String),
    TakesNoValue(String),
    /// With what the variable does take.
    BadValue(Variable, &'static str, String),
    NeedsShell(String),
    Histchars(BadHistchars),
    Pattern(Variable, PatternError),
}

impl OptionError {
    /// What went wrong.
    pub fn kind(&self) -> OptionErrorKind {
        match self.0 {
            Refusal::Unknown(_) => OptionErrorKind::Unknown,
            Refusal::OtherDialect(..) => OptionErrorKind::OtherDialect,
            _ => OptionErrorKind::BadValue,
        }
    }
}

impl From<Refusal> for OptionError {
    fn from(refusal: Refusal) -> Self {
        Self(refusal)
    }
}

impl fmt::Display for OptionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Refusal::Unknown(name) => match near(name) {
                Some(near) => write!(f, "unknown option {name}: did you mean {near}?"),
                None => write!(f, "unknown option {name}"),
            },
            Refusal::OtherDialect(dialect, name) => write!(f, "{dialect} has no option {name}"),
            Refusal::NeedsValue(name) => write!(f, "{name} needs a value: {name}=VALUE"),
            Refusal::TakesNoValue(name) => {
                write!(f, "{name} takes no value: write {name} or no{name}")
            }
            Refusal::BadValue(variable, wanted, value) => {
                write!(f, "{} must be {wanted}, not {value:?}", variable.name())
            }
            Refusal::NeedsShell(word) => {
                write!(f, "only a shell can evaluate {word}: write the value itself")
            }
            Refusal::Histchars(error) => error.fmt(f),
            Refusal::Pattern(variable, error) => write!(f, "{}: {error}", variable.name()),
        }
    }
}

impl std::error::Error for OptionError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match &self.0 {
            Refusal::Histchars(error) => Some(error),
            Refusal::Pattern(_, error) => Some(error),
            _ => None,
        }
    }
}
