//! What the steps of an evaluation share.

use std::borrow::Cow;

use histx_history::History;
use histx_lexer::{Span, Syntax, nesting_depth, rules::Rules};
use histx_modifiers::{Budget, Limit, Modifiers};

use crate::{Step, memory::Matched, referred::Referred};

/// What an expander keeps from one line to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct ExpanderState {
    pub modifiers: Modifiers,
    pub matched: Option<Matched>,
    // These two are about the latest line.
    pub budget: Budget,
    pub referred: Vec<Referred>,
}

/// The state of one line.
pub(crate) struct Evaluator<'a> {
    pub state: &'a mut ExpanderState,
    pub history: &'a dyn History,
    pub syntax: Syntax,
    pub rules: &'static Rules,
    pub line: &'a [u8],
    /// The lines of the command before this one, expanded.
    pub earlier: &'a [u8],
    pub output: Vec<u8>,
    /// The event of the reference before this one.
    pub last_source: Option<Source<'a>>,
    pub current_lines: usize,
    pub lookups: usize,
    pub trace: Option<&'a mut Vec<Step>>,
    pub print_only: bool,
    pub turned_off: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Source<'a> {
    Past(Cow<'a, [u8]>),
    CurrentLine,
}

impl Source<'_> {
    pub fn into_owned(self) -> Source<'static> {
        match self {
            Self::Past(event) => Source::Past(event.into_owned().into()),
            Self::CurrentLine => Source::CurrentLine,
        }
    }
}

/// Text with fewer bytes than the limit cannot nest too deep, so only longer text is scanned.
pub(crate) fn check_nesting(text: &[u8], syntax: Syntax) -> Result<(), Limit> {
    Limit::Nesting.check(text.len()).or_else(|limit| limit.check(nesting_depth(text, syntax)))
}

/// Whether a [`Part::Off`](histx_parser::Part::Off) stops one reference, and not all that follow.
pub(crate) fn is_backslash(line: &[u8], mark: Span) -> bool {
    line[mark.range()] == *b"\\"
}
