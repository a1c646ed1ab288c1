//! Reads the inside of a reference, one lexeme at a time.

use std::cell::Cell;

use logos::Logos;
use smallvec::SmallVec;

use crate::{Span, Token, TokenKind};

/// The tokens of one reference.
pub(super) type Tokens = SmallVec<[Token; 12]>;

/// The lexemes of a reference. What one means depends on where it stands.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
pub(super) enum Lexeme {
    #[regex(b"[0-9]+")]
    Digits,
    #[regex(b"[A-Za-z_&]")]
    Letter,
    #[token(b":")]
    Colon,
    #[token(b"^")]
    Caret,
    #[token(b"$")]
    Dollar,
    #[token(b"%")]
    Percent,
    #[token(b"*")]
    Star,
    #[token(b"-")]
    Dash,
    #[token(b"?")]
    Question,
    #[token(b"#")]
    Hash,
    #[token(b"{")]
    OpenBrace,
    #[token(b"}")]
    CloseBrace,
    #[token(b"\\")]
    Backslash,
    #[token(b"\n")]
    End,
    #[regex(br"[\x00-\xff]", priority = 0)]
    Other,
}

pub(super) struct Cursor<'a> {
    line: &'a [u8],
    at: usize,
    rest: &'a [u8],
    /// The lexeme at `at` and its length, once it has been looked at.
    next: Cell<Option<(Lexeme, usize)>>,
    tokens: &'a mut Tokens,
}

impl<'a> Cursor<'a> {
    #[inline]
    pub(super) fn new(line: &'a [u8], at: usize, tokens: &'a mut Tokens) -> Self {
        Self { line, at, rest: &line[at..], next: Cell::new(None), tokens }
    }

    #[inline]
    pub(super) fn before(&self) -> &'a [u8] {
        &self.line[..self.at]
    }

    #[inline]
    pub(super) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// The lexeme `skip` bytes ahead, and its length.
    #[inline]
    pub(super) fn peek_past(&self, skip: usize) -> (Lexeme, usize) {
        if skip > 0 {
            return self.lex(skip);
        }
        let next = self.next.get().unwrap_or_else(|| self.lex(0));
        self.next.set(Some(next));
        next
    }

    #[inline]
    fn lex(&self, skip: usize) -> (Lexeme, usize) {
        match self.rest().get(skip..) {
            None | Some([]) => (Lexeme::End, 0),
            Some(rest) => {
                let mut lexemes = Lexeme::lexer(rest);
                (lexemes.next().and_then(Result::ok).unwrap_or(Lexeme::Other), lexemes.span().end)
            }
        }
    }

    #[inline]
    pub(super) fn peek(&self) -> Lexeme {
        self.peek_past(0).0
    }

    /// The next character, which may be several bytes; empty at the end.
    #[inline]
    pub(super) fn character(&self) -> &'a [u8] {
        let (character, length) = bstr::decode_utf8(self.rest());
        &self.rest()[..if character.is_some() { length } else { length.min(1) }]
    }

    #[inline(always)]
    pub(super) fn take(&mut self, kind: TokenKind, length: usize) {
        self.tokens.push(Token::new(kind, Span::new(self.at, self.at + length)));
        self.at += length;
        self.rest = &self.rest[length..];
        self.next.set(None);
    }

    /// Takes the next lexeme if it is the `wanted` one.
    #[inline]
    pub(super) fn take_if(&mut self, wanted: Lexeme, kind: TokenKind) -> bool {
        let (lexeme, length) = self.peek_past(0);
        if lexeme == wanted {
            self.take(kind, length);
        }
        lexeme == wanted
    }
}
