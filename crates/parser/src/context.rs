use histx_lexer::{Syntax, rules::Modifiers};

/// What a chain of modifiers follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Context {
    History(Syntax),
    /// A parameter or a file name.
    Variable(Syntax),
}

impl Context {
    pub fn rules(self) -> &'static Modifiers {
        match self {
            Self::History(syntax) => &syntax.rules().modifiers,
            Self::Variable(syntax) => syntax.variable_modifiers(),
        }
    }
}
