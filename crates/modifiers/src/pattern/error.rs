//! What can be wrong with a pattern.

use crate::Limit;

/// Parsing, compiling and matching all recurse on groups.
pub(super) const DEEPEST: usize = 100;
/// `(#cN)` is written out N times, so the size needs a bound.
pub(super) const LONGEST: usize = 100_000;

/// A pattern that is misspelt, or too large to match.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{problem}", .pattern.as_ref().map(|it| format!("bad pattern `{it}`: ")).unwrap_or_default())]
pub struct PatternError {
    pub(super) problem: Problem,
    pub(super) pattern: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Problem {
    #[error("a `{0}` is not closed")]
    Unclosed(char),
    #[error("a `)` has no `(` before it")]
    StrayParenthesis,
    #[error("a `#` needs something before it to repeat")]
    NothingToRepeat,
    #[error("unknown flag: use (#i) (#l) (#I) (#b) (#B) (#m) (#M) (#s) (#e) or (#cN,M)")]
    UnknownFlag,
    #[error("write a count as (#cN), (#cN,M), (#cN,) or (#c,M)")]
    BadCount,
    #[error("it is nested too deep: the limit is {DEEPEST} levels")]
    TooDeep,
    #[error("it is too large: the limit is {LONGEST} steps")]
    TooLarge,
    #[error("{}", Limit::Work)]
    TooMuchWork,
}

impl PatternError {
    pub(crate) fn is_limit(&self) -> bool {
        matches!(self.problem, Problem::TooDeep | Problem::TooLarge | Problem::TooMuchWork)
    }
}
