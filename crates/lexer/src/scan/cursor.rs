//! Reads the inside of a reference, one lexeme at a time.

use logos::Logos;
use smallvec::SmallVec;

use crate::{Span, Token, TokenKind};

/// The tokens of one reference.
pub(super) type Tokens = SmallVec<[Token; 12]>;

/// The lexemes of a reference, a byte each. What one means depends on where it stands.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
pub(super) enum Lexeme {
    #[regex(b"[0-9]")]
    Digit,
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
    tokens: &'a mut Tokens,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(line: &'a [u8], at: usize, tokens: &'a mut Tokens) -> Self {
        Self { line, at, rest: &line[at..], tokens }
    }

    pub(super) fn before(&self) -> &'a [u8] {
        &self.line[..self.at]
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// What it has taken since `start`, if anything.
    pub(super) fn taken_since(&self, start: usize) -> Option<Span> {
        (self.at > start).then(|| Span::new(start, self.at))
    }

    /// The lexeme `skip` bytes ahead.
    #[inline]
    pub(super) fn peek_past(&self, skip: usize) -> Lexeme {
        let Some(byte) = self.rest.get(skip) else { return Lexeme::End };
        let mut lexemes = Lexeme::lexer(std::slice::from_ref(byte));
        lexemes.next().and_then(Result::ok).unwrap_or(Lexeme::Other)
    }

    pub(super) fn peek(&self) -> Lexeme {
        self.peek_past(0)
    }

    /// How many digits stand in a row, `skip` bytes ahead.
    pub(super) fn digits_past(&self, skip: usize) -> usize {
        self.rest.iter().skip(skip).take_while(|byte| byte.is_ascii_digit()).count()
    }

    /// The next character, which may be several bytes; empty at the end.
    #[inline]
    pub(super) fn character(&self) -> &'a [u8] {
        let (character, length) = bstr::decode_utf8(self.rest());
        &self.rest()[..if character.is_some() { length } else { length.min(1) }]
    }

    #[inline]
    pub(super) fn take(&mut self, kind: TokenKind, length: usize) {
        self.tokens.push(Token::new(kind, Span::of_length(self.at, length)));
        self.at += length;
        self.rest = &self.rest[length..];
    }

    /// Takes the next lexeme if it is the `wanted` one.
    #[inline]
    pub(super) fn take_if(&mut self, wanted: Lexeme, kind: TokenKind) -> bool {
        let is_there = self.peek() == wanted;
        if is_there {
            self.take(kind, 1);
        }
        is_there
    }
}
