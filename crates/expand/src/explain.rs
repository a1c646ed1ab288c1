//! An expansion told step by step.

use histx_lexer::Span;

use crate::{Error, Outcome};

/// The result of [`Expander::explain`](crate::Expander::explain).
#[derive(Debug)]
pub struct Explanation<'a> {
    pub(crate) steps: Vec<Step>,
    pub(crate) result: Result<Outcome<'a, [u8]>, Error>,
}

impl<'a> Explanation<'a> {
    /// The steps that succeeded, in order. Those of each reference start with its event.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// What expanding the line gives.
    ///
    /// # Errors
    ///
    /// Those of [`Expander::expand`](crate::Expander::expand).
    pub fn result(&self) -> Result<&Outcome<'a, [u8]>, &Error> {
        self.result.as_ref()
    }
}

/// One part of a reference, and the text after it has acted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub(crate) kind: StepKind,
    pub(crate) span: Span,
    pub(crate) description: String,
    pub(crate) text: Vec<u8>,
}

/// Which part of a reference a [`Step`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepKind {
    /// The event designator, or the `!` if there is none.
    Event,
    /// The word designator.
    Words,
    /// A modifier.
    Modifier,
    /// zsh's `!"`, a `!` after it, or a backslash that the `plain` dialect removes.
    Off,
}

impl Step {
    /// Which part it is.
    pub fn kind(&self) -> StepKind {
        self.kind
    }

    /// Where it is in the line.
    pub fn span(&self) -> Span {
        self.span
    }

    /// What it means, in a few words of English.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// The text after it.
    pub fn text(&self) -> &[u8] {
        &self.text
    }
}
