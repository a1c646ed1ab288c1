//! What can be wrong with a pattern.

use std::fmt;

use crate::Limit;

/// Parsing, compiling and matching all recurse on groups.
pub(super) const DEEPEST: usize = 100;
/// `(#cN)` is written out N times, so the size needs a bound.
pub(super) const LONGEST: usize = 100_000;

/// A pattern that is misspelt, or too large to match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternError {
    pub(super) problem: Problem,
    pub(super) pattern: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Problem {
    Unclosed(char),
    StrayParenthesis,
    NothingToRepeat,
    UnknownFlag,
    BadCount,
    TooDeep,
    TooLarge,
    TooMuchWork,
}

impl PatternError {
    pub(crate) fn is_limit(&self) -> bool {
        matches!(self.problem, Problem::TooDeep | Problem::TooLarge | Problem::TooMuchWork)
    }
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(pattern) = &self.pattern {
            write!(f, "bad pattern `{pattern}`: ")?;
        }
        match self.problem {
            Problem::Unclosed(opener) => write!(f, "a `{opener}` is not closed"),
            Problem::StrayParenthesis => write!(f, "a `)` has no `(` before it"),
            Problem::NothingToRepeat => write!(f, "a `#` needs something before it to repeat"),
            Problem::UnknownFlag => {
                write!(
                    f,
                    "unknown flag: use (#i) (#l) (#I) (#b) (#B) (#m) (#M) (#s) (#e) or (#cN,M)"
                )
            }
            Problem::BadCount => write!(f, "write a count as (#cN), (#cN,M), (#cN,) or (#c,M)"),
            Problem::TooDeep => {
                write!(f, "it is nested too deep: the limit is {} levels", DEEPEST)
            }
            Problem::TooLarge => {
                write!(f, "it is too large: the limit is {} steps", LONGEST)
            }
            Problem::TooMuchWork => Limit::Work.fmt(f),
        }
    }
}

impl std::error::Error for PatternError {}
