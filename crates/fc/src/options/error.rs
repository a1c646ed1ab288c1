//! Why a setting was refused.

use histx_expand::Dialect;
use histx_lexer::BadHistchars;
use histx_modifiers::PatternError;

use super::names::{Variable, near};

/// A setting that was refused. `Display` gives the cause in one line.
#[derive(Clone, Debug, thiserror::Error)]
#[error(transparent)]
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

#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum Refusal {
    #[error("unknown option {0}{advice}", advice = near(.0).map(|near| format!(": did you mean {near}?")).unwrap_or_default())]
    Unknown(String),
    #[error("{0} has no option {1}")]
    OtherDialect(Dialect, &'static str),
    #[error("{0} needs a value: {0}=VALUE")]
    NeedsValue(String),
    #[error("{0} takes no value: write {0} or no{0}")]
    TakesNoValue(String),
    #[error("{name} must be {1}, not {2:?}", name = .0.name())]
    BadValue(Variable, &'static str, String),
    #[error("only a shell can evaluate {0}: write the value itself")]
    NeedsShell(String),
    #[error(transparent)]
    Histchars(BadHistchars),
    #[error("{name}: {1}", name = .0.name())]
    Pattern(Variable, #[source] PatternError),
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
