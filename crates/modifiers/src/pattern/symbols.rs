//! A pattern with its quoting taken off: each character is either an operator or plain.

use super::{
    error::{LONGEST, Problem},
    unit::Unit,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// An argument whose shell quotes are already gone. It must match a whole text.
    Argument,
    /// The left side of `:s`: a shell word, so quotes count, and `|` and `)` outside a group are plain.
    Substitution,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symbol {
    /// An unquoted ASCII character, which may be an operator.
    Bare(u8),
    Quoted(Unit),
}

impl Symbol {
    pub fn unit(self) -> Unit {
        match self {
            Self::Bare(byte) => Unit::Character(byte.into()),
            Self::Quoted(unit) => unit,
        }
    }
}

pub(super) fn symbols(mut text: &[u8], origin: Origin) -> Result<Vec<Symbol>, Problem> {
    let (mut symbols, mut quote, mut escaped) = (Vec::new(), None, false);
    while let Some((unit, length)) = Unit::first(text) {
        match (quote, text[0]) {
            _ if symbols.len() > LONGEST => return Err(Problem::TooLarge),
            _ if std::mem::take(&mut escaped) => symbols.push(Symbol::Quoted(unit)),
            (Some(open), byte) if open == byte => quote = None,
            (None, b'\\') if text.len() > 1 => escaped = true,
            (None, byte @ (b'\'' | b'"')) if origin == Origin::Substitution => quote = Some(byte),
            (None, byte) if byte.is_ascii() => symbols.push(Symbol::Bare(byte)),
            _ => symbols.push(Symbol::Quoted(unit)),
        }
        text = &text[length..];
    }
    quote.map_or(Ok(symbols), |quote| Err(Problem::Unclosed(quote.into())))
}

/// The symbols yet to be parsed.
#[derive(Clone, Copy)]
pub(super) struct Symbols<'a>(pub &'a [Symbol]);

impl Symbols<'_> {
    pub fn number(&mut self) -> Option<u64> {
        let digits = self.take_while(|byte| byte.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u64::MAX))
    }

    pub fn at(&self, text: &str) -> bool {
        self.0.iter().copied().take(text.len()).eq(text.bytes().map(Symbol::Bare))
    }

    pub fn take(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            self.0 = &self.0[text.len()..];
        }
        found
    }

    pub fn take_while(&mut self, wanted: fn(u8) -> bool) -> String {
        let taken = self.0.iter().map_while(|symbol| match *symbol {
            Symbol::Bare(byte) if wanted(byte) => Some(char::from(byte)),
            _ => None,
        });
        let taken: String = taken.collect();
        self.0 = &self.0[taken.len()..];
        taken
    }

    pub fn next(&mut self) -> Option<Symbol> {
        self.0.split_off_first().copied()
    }
}
