use histx_lexer::Span;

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
