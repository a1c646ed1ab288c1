use arrayvec::ArrayVec;

use crate::{Span, Token, TokenKind};

/// The tokens of one reference. A `SmallVec` would do, but asks at every step where its items are.
#[derive(Debug, Default)]
pub(super) struct Tokens {
    first: ArrayVec<Token, 12>,
    /// Empty until there are more than `first` holds.
    all: Vec<Token>,
}

impl Tokens {
    #[inline(always)]
    pub(super) fn push(&mut self, kind: TokenKind, span: Span) {
        if self.first.try_push(Token::new(kind, span)).is_err() {
            self.push_another(kind, span);
        }
    }

    #[cold]
    fn push_another(&mut self, kind: TokenKind, span: Span) {
        if self.all.is_empty() {
            self.all.extend_from_slice(&self.first);
        }
        self.all.push(Token::new(kind, span));
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.first.clear();
        self.all.clear();
    }

    #[inline]
    pub(super) fn as_slice(&self) -> &[Token] {
        if self.all.is_empty() { &self.first } else { &self.all }
    }
}
