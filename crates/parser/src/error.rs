//! Mistakes in the spelling of a reference, and their wording.

use std::fmt;

use histx_lexer::{Quotes, Span};

use crate::{Diagnostic, context::Context, excerpt};

/// A mistake in the spelling of a reference. `Display` gives it in one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    kind: SyntaxErrorKind,
    span: Span,
    found: String,
    context: Context,
    /// Set if the `!` was probably not meant as a reference.
    literal_in: Option<Quotes>,
}

/// What a [`SyntaxError`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SyntaxErrorKind {
    /// A letter that is no modifier in this dialect.
    UnknownModifier,
    /// A modifier that exists only in history, or only for parameters and file names.
    WrongContext,
    /// A `:` with no modifier after it.
    MissingModifier,
    /// zsh's `g` before something other than `s` or `&`.
    PrefixNeedsSubstitution,
    /// `:s` with no delimiter, or with one that the dialect forbids.
    BadDelimiter,
    /// The argument of `:s`, `:F` or `:W` is not closed.
    MissingDelimiter,
    /// The argument of `:F` is not an integer expression.
    BadExpression,
    /// `!{` is not closed.
    MissingBrace,
    /// Text where a modifier should start.
    StrayText,
}

impl SyntaxError {
    pub(crate) fn new(kind: SyntaxErrorKind, span: Span, line: &[u8], context: Context) -> Self {
        Self { kind, span, found: excerpt(&line[span.range()]), context, literal_in: None }
    }

    pub(crate) fn may_be_literal(&mut self, quotes: Quotes) {
        self.literal_in = Some(quotes);
    }

    /// What is wrong.
    pub fn kind(&self) -> SyntaxErrorKind {
        self.kind
    }

    /// Where.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The long form, with help.
    pub fn diagnostic(&self) -> Diagnostic {
        use SyntaxErrorKind::*;
        let (label, help) = match self.kind {
            UnknownModifier => ("not a modifier", self.known_modifiers()),
            MissingModifier => ("a modifier should follow", self.known_modifiers()),
            WrongContext if matches!(self.context, Context::History(_)) => {
                ("not for history", self.known_modifiers())
            }
            WrongContext => ("only for history", self.known_modifiers()),
            PrefixNeedsSubstitution => {
                ("not a substitution", "write `:gs/old/new/` or `:g&`".to_owned())
            }
            BadDelimiter => (
                "a delimiter should follow",
                "write `:s/old/new/`, with `/` or other punctuation".to_owned(),
            ),
            MissingDelimiter => {
                ("not closed", "write `:s/old/new/`, `:F:3:h` or `:W:,:h`".to_owned())
            }
            BadExpression => (
                "has no integer value",
                "write integers, variables that are set, and operators such as `+ - * / %`"
                    .to_owned(),
            ),
            MissingBrace => {
                ("not closed", "put `}` right after the reference, as in `!{vi:1}.bak`".to_owned())
            }
            StrayText => (
                "a `:` should come first",
                "each modifier starts with a colon, as in `:h:t`".to_owned(),
            ),
        };
        let diagnostic = Diagnostic::new(self, self.span, label);
        match (self.context, self.literal_in) {
            (Context::History(syntax), Some(quotes)) => {
                diagnostic.with_help(syntax.plain_bang_help(quotes))
            }
            _ => diagnostic.with_help(help),
        }
    }

    fn known_modifiers(&self) -> String {
        let rules = self.context.rules();
        let spaced = |letters: &mut dyn Iterator<Item = u8>| {
            letters.map(|letter| char::from(letter).to_string()).collect::<Vec<_>>().join(" ")
        };
        let letters = spaced(&mut rules.letters.iter().copied());
        let prefixes = spaced(&mut rules.prefixes.iter().map(|&(letter, _)| letter));
        let place = match self.context {
            Context::History(syntax) => format!("in {}", syntax.dialect()),
            Context::Variable(_) => "here".to_owned(),
        };
        format!("the modifiers {place} are `{letters}`, and the prefixes `{prefixes}`")
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use SyntaxErrorKind::*;
        let found = &self.found;
        match self.kind {
            UnknownModifier if found == " " => write!(f, "no modifier after `:`"),
            UnknownModifier => write!(f, "unknown modifier `{found}`"),
            WrongContext if matches!(self.context, Context::History(_)) => {
                write!(f, "`{found}` works only on parameters and file names, not in history")
            }
            WrongContext => {
                write!(f, "`{found}` works only in history, not on parameters and file names")
            }
            MissingModifier => write!(f, "no modifier after `{found}`"),
            PrefixNeedsSubstitution => write!(f, "`g` needs `s` or `&` after it, in `{found}`"),
            BadDelimiter => write!(f, "no delimiter after `{found}`"),
            MissingDelimiter => write!(f, "missing delimiter after `{found}`"),
            BadExpression => write!(f, "bad integer expression `{found}`"),
            MissingBrace => write!(f, "missing `}}` after `{found}`"),
            StrayText => write!(f, "expected a modifier, found `{found}`"),
        }
    }
}

impl std::error::Error for SyntaxError {}
