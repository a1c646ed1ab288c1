use crate::Span;

/// A piece of a typed line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    kind: TokenKind,
    span: Span,
}

impl Token {
    pub(crate) fn new(kind: TokenKind, span: Span) -> Self {
        Self { kind, span }
    }

    /// What the piece is.
    pub fn kind(self) -> TokenKind {
        self.kind
    }

    /// Where it is. Empty for a part that was left out, such as the right side of `^a^`.
    pub fn span(self) -> Span {
        self.span
    }
}

/// What a [`Token`] is. The examples use the default `histchars`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    /// Text outside any reference.
    Text,
    /// zsh's `!"`, which turns expansion off for the rest of the line.
    Off,
    /// A `!` after [`Off`](Self::Off).
    Disarmed,
    /// The `!` that starts a reference.
    Bang(Quotes),
    /// The `^` that starts a quick substitution.
    Quick,
    /// The `{` of `!{...}`.
    OpenBrace,
    /// The `}` of `!{...}`.
    CloseBrace,

    /// The second `!` of `!!`.
    Previous,
    /// The `#` of `!#`.
    CurrentLine,
    /// The `3` of `!3`.
    EventNumber,
    /// The `-3` of `!-3`.
    EventOffset,
    /// The `str` of `!str`.
    Prefix,
    /// Either `?` of `!?str?`.
    Question,
    /// The `str` of `!?str?`.
    Substring,

    /// The `:` before words.
    WordColon,
    /// The number of a word, or the count in `:h2`.
    Number,
    /// The word `^`.
    FirstArgument,
    /// The word `$`.
    LastWord,
    /// The word `%`.
    MatchedWord,
    /// The `*` of a word range.
    Star,
    /// The `-` of a word range.
    Dash,

    /// The `:` before a modifier.
    Colon,
    /// A letter that changes how the modifier after it applies, such as the `g` of `:gs`.
    ModifierPrefix(u8),
    /// The character that names a modifier, valid or not; its first byte.
    Modifier(u8),
    /// A delimiter of `:s`, `:F` or `:W`.
    Delimiter,
    /// Text between delimiters, with its backslashes.
    Argument,
    /// zsh's `:G` after a substitution.
    GlobalSuffix,

    /// In the `plain` dialect, a backslash that stops a reference. Expansion removes it.
    Escape,
}

/// The quotes around a reference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quotes {
    /// None.
    #[default]
    None,
    /// `'...'`, where only tcsh expands.
    Single,
    /// `"..."`.
    Double,
}
