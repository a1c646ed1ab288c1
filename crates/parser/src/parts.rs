//! Drives the lexer and the grammar along a line.

use histx_lexer::{EarlierLines, Lexer, Span, Syntax, TokenKind};

use crate::{Reference, grammar};

/// The references in `line`, from left to right.
pub fn references<T: AsRef<[u8]> + ?Sized>(
    line: &T,
    syntax: impl Into<Syntax>,
) -> impl Iterator<Item = Reference<'_>> {
    let mut parts = Parts::new(line.as_ref(), syntax.into());
    std::iter::from_fn(move || {
        loop {
            if let Part::Reference(_) = parts.next_part()? {
                return Some(parts.latest.clone());
            }
        }
    })
}

/// Something in a line that expansion rewrites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part<'a> {
    /// A reference.
    Reference(&'a Reference<'a>),
    /// A mark that stops expansion, and is removed: zsh's `!"`, or a `\` in the `plain` dialect.
    Off(Span),
    /// A `!` after zsh's `!"`, which gets a backslash.
    Disarmed(Span),
}

impl Part<'_> {
    /// Where it is.
    #[inline]
    pub fn span(&self) -> Span {
        match self {
            Self::Reference(reference) => reference.span(),
            Self::Off(span) | Self::Disarmed(span) => *span,
        }
    }
}

/// The [`Part`]s of a line, for an evaluator. To only look at a line, use [`references`].
#[derive(Debug)]
pub struct Parts<'a> {
    line: &'a [u8],
    syntax: Syntax,
    lexer: Lexer<'a>,
    latest: Reference<'a>,
}

impl<'a> Parts<'a> {
    /// Starts on `line`.
    pub fn new(line: &'a [u8], syntax: Syntax) -> Self {
        Self { line, syntax, lexer: Lexer::new(line, syntax), latest: Reference::empty() }
    }

    /// Starts on a `line` that continues a command.
    pub fn after(earlier: &EarlierLines, line: &'a [u8], syntax: Syntax) -> Self {
        Self {
            line,
            syntax,
            lexer: Lexer::after(earlier, line, syntax),
            latest: Reference::empty(),
        }
    }

    /// The next one, from left to right.
    #[inline]
    pub fn next_part(&mut self) -> Option<Part<'_>> {
        let tokens = self.lexer.next_reference()?;
        let first = tokens.first()?;
        Some(match first.kind() {
            TokenKind::Off | TokenKind::Escape => Part::Off(first.span()),
            TokenKind::Disarmed => Part::Disarmed(first.span()),
            _ => {
                grammar::parse_reference(self.line, tokens, self.syntax, &mut self.latest);
                Part::Reference(&self.latest)
            }
        })
    }

    /// Says what the last reference became, since quotes in that text count.
    #[inline]
    pub fn absorb(&mut self, replacement: &[u8]) {
        self.lexer.absorb(replacement);
    }
}
