//! Walks a typed line from one reference to the next.

mod cursor;
mod earlier_lines;
mod form;
mod modifiers;
mod readline;
mod reference;

use self::{
    cursor::{Cursor, Tokens},
    form::Form,
    readline::Readline,
};
pub use self::{earlier_lines::EarlierLines, modifiers::modifier_tokens};
use crate::{
    Quotes, Span, Switch, Syntax, Token, TokenKind,
    nesting::Nesting,
    rules::{ByteSet, Protection, Rules},
    search::find_either,
};

/// Under [`Switch::BangAtWordStart`], what a reference of any form may follow.
const BEFORE_A_REFERENCE: ByteSet = ByteSet::of(" \t\n;|(<>");

/// Splits a line into tokens, whose spans add up to the whole of it.
pub fn tokens(line: impl AsRef<[u8]>, syntax: impl Into<Syntax>) -> Vec<Token> {
    let line = line.as_ref();
    let mut lexer = Lexer::new(line, syntax.into());
    let mut all: Vec<Token> = Vec::new();
    loop {
        let reference = lexer.next_reference().unwrap_or_default();
        let text_start = all.last().map_or(0, |token| token.span().end());
        let text_end = reference.first().map_or(line.len(), |token| token.span().start());
        if text_start < text_end {
            all.push(Token::new(TokenKind::Text, Span::new(text_start, text_end)));
        }
        if reference.is_empty() {
            return all;
        }
        all.extend_from_slice(reference);
    }
}

/// Yields one reference at a time, because what a reference becomes may open or close a quote,
/// and so decide whether the next `!` is one. For a line that is not being expanded, [`tokens`] is
/// simpler.
#[derive(Debug)]
pub struct Lexer<'a> {
    line: &'a [u8],
    syntax: Syntax,
    rules: &'static Rules,
    /// Where the search for the next `!` goes on.
    at: usize,
    /// The start of the physical line, if its first character has yet to be looked at.
    fresh_line: Option<usize>,
    /// `None` until there is something for it to read.
    nesting: Option<Nesting>,
    /// How far `nesting` has read. It lags, so that text after the last `!` is never read.
    nested_to: usize,
    readline: Option<Readline>,
    turned_off: bool,
    /// Where the command starts, unless that is on an earlier line.
    command_start: Option<usize>,
    /// The latest reference.
    tokens: Tokens,
    reference_end: usize,
}

impl<'a> Lexer<'a> {
    /// A lexer at the start of `line`.
    #[inline]
    pub fn new(line: &'a [u8], syntax: Syntax) -> Self {
        Self {
            line,
            syntax,
            rules: syntax.rules(),
            at: 0,
            fresh_line: Some(0),
            nesting: None,
            nested_to: 0,
            readline: None,
            turned_off: false,
            command_start: Some(0),
            tokens: Tokens::default(),
            reference_end: 0,
        }
    }

    /// A lexer at the start of a `line` that continues a command.
    pub fn after(earlier: &EarlierLines, line: &'a [u8], syntax: Syntax) -> Self {
        let mut nesting = earlier.nesting.clone();
        let at = if earlier.is_continued { 0 } else { nesting.skip_here_documents(line, 0) };
        Self {
            at,
            fresh_line: Some(at),
            nesting: Some(nesting),
            nested_to: at,
            turned_off: earlier.turned_off,
            command_start: None,
            ..Self::new(line, syntax)
        }
    }

    /// The tokens of the next reference. zsh's `!"`, each `!` after it, and a
    /// [backslash to remove](TokenKind::Escape) come as one token.
    pub fn next_reference(&mut self) -> Option<&[Token]> {
        if self.at == self.line.len() && self.fresh_line.is_none() {
            return None;
        }
        self.tokens.clear();
        let bang = self.syntax.bang()?;
        loop {
            let found = if let Some(start) = self.fresh_line.take() {
                self.start_physical_line(start)
            } else {
                let Some(place) = self.next_bang_or_newline(bang) else {
                    self.at = self.line.len();
                    return None;
                };
                self.at = place + 1;
                if self.line[place] == b'\n' {
                    self.fresh_line = Some(self.at);
                    continue;
                }
                self.read_bang(place)
            };
            if let Some(reference) = found {
                self.skip_reference(reference);
                return Some(&self.tokens);
            }
        }
    }

    /// Tells the lexer what the last reference became.
    #[inline]
    pub fn absorb(&mut self, replacement: &[u8]) {
        if self.at == self.line.len() {
            return;
        }
        self.nesting().advance(replacement, 0, replacement.len());
        if let Some(readline) = &mut self.readline {
            readline.absorb(replacement);
        }
    }

    #[inline]
    fn next_bang_or_newline(&mut self, bang: u8) -> Option<usize> {
        let mut from = self.at;
        if let Some(readline) = &mut self.readline {
            from = from.max(readline.skip_plain(self.line, bang));
            if self.line.get(from) == Some(&bang) {
                return Some(from);
            }
        }
        Some(from + find_either(bang, b'\n', &self.line[from..])?)
    }

    /// Reads the quick form, if the line starts with one.
    #[inline]
    fn start_physical_line(&mut self, start: usize) -> Option<Span> {
        let rules = self.rules;
        let (blanks, mut first) = (&rules.references.blanks_before_quick_form, start);
        while self.line.get(first).is_some_and(|&byte| blanks.contains(byte)) {
            first += 1;
        }
        let quick = self.line.get(first).is_some_and(|&byte| self.syntax.caret() == Some(byte));
        if rules.quoting.protection == Protection::Readline {
            self.readline = self
                .quotes_at(start)
                .map(|quotes| Readline::new(self.syntax, start, quotes, quick));
        }
        if rules.references.only_at_word_start
            && self.command_start == Some(start)
            && matches!(self.line[start..], [b'\\', caret, ..] if self.syntax.caret() == Some(caret))
        {
            return self.take_backslash(start);
        }
        if !quick
            || self.turned_off
            || !self.quotes_at(first).is_some_and(|quotes| self.takes_quick_form(start, quotes))
        {
            return None;
        }
        let mut cursor = Cursor::new(self.line, first, &mut self.tokens);
        reference::quick_form(&mut cursor, &rules.modifiers);
        cursor.taken_since(first)
    }

    fn takes_quick_form(&self, line_start: usize, quotes: Quotes) -> bool {
        match self.rules.quoting.protection {
            Protection::SingleQuotes | Protection::Readline => quotes != Quotes::Single,
            // On a later line, `^x` may well be an argument.
            Protection::Backslash | Protection::AllQuotes => self.command_start == Some(line_start),
        }
    }

    fn read_bang(&mut self, place: usize) -> Option<Span> {
        if self.syntax.is_on(Switch::BangAtWordStart) && !self.starts_word(place) {
            return None;
        }
        let start = match self.rules.references.only_at_word_start {
            true => self.start_of_word_with_reference(place)?,
            false => place,
        };
        let quotes = self.exposed_quotes(start)?;
        if start < place {
            return self.take_backslash(start);
        }
        let mut cursor = Cursor::new(self.line, place, &mut self.tokens);
        if self.turned_off {
            cursor.take(TokenKind::Disarmed, 1);
        } else if self.rules.references.off_switch
            && !self.syntax.is_on(Switch::PosixCommands)
            && self.line.get(place + 1) == Some(&b'"')
        {
            self.turned_off = true;
            cursor.take(TokenKind::Off, 2);
        } else {
            reference::after_bang(&mut cursor, self.syntax, quotes);
        }
        cursor.taken_since(place)
    }

    /// Where the word starts, if the `!` at `place` opens it with a form that may stand there. A
    /// backslash may come first.
    fn start_of_word_with_reference(&self, place: usize) -> Option<usize> {
        let start = place - usize::from(self.line[self.reference_end..place].ends_with(b"\\"));
        let is_allowed = match Form::of(&self.line[place..]) {
            Form::Symbol | Form::Number => {
                self.line[..start].last().is_none_or(u8::is_ascii_whitespace)
            }
            Form::Other => {
                self.command_start == Some(start)
                    && !self.rules.references.literal_before.contains(*self.line.get(place + 1)?)
            }
            Form::CurrentLine | Form::Incomplete => false,
        };
        is_allowed.then_some(start)
    }

    fn take_backslash(&mut self, place: usize) -> Option<Span> {
        let mut cursor = Cursor::new(self.line, place, &mut self.tokens);
        cursor.take(TokenKind::Escape, 1);
        cursor.taken_since(place)
    }

    fn starts_word(&mut self, place: usize) -> bool {
        let mut before = &self.line[..place];
        if self.quotes_at(place) == Some(Quotes::Double) {
            before = before.strip_suffix(b"\"").unwrap_or(before);
        }
        match before {
            _ if before.len() == self.reference_end => true,
            [.., b'\\', b' '] => false,
            [] | [.., b'&', b'&'] => true,
            // `dir/!$` is a reference, and sed's `/keep/!d` is not.
            [.., b'/' | b'='] => {
                matches!(Form::of(&self.line[place..]), Form::Symbol | Form::CurrentLine)
            }
            [.., last] => BEFORE_A_REFERENCE.contains(*last),
        }
    }

    /// The quotes around the `!` at `place`; `None` if something protects it.
    fn exposed_quotes(&mut self, place: usize) -> Option<Quotes> {
        let after_backslash = || self.line[..place].ends_with(b"\\");
        match self.rules.quoting.protection {
            Protection::Readline => self.readline.as_mut()?.exposed_quotes(self.line, place),
            Protection::Backslash => self.quotes_at(place),
            Protection::AllQuotes => self.quotes_at(place).filter(|&quotes| {
                quotes == Quotes::None
                    || (quotes == Quotes::Double && self.syntax.is_on(Switch::BangInDoubleQuotes))
            }),
            // Once expansion is off, a backslash is no longer taken for the quoting of a `!`.
            Protection::SingleQuotes if self.turned_off => self
                .quotes_at(place - usize::from(after_backslash()))
                .filter(|&quotes| quotes != Quotes::Single),
            Protection::SingleQuotes if after_backslash() => None,
            Protection::SingleQuotes => {
                self.quotes_at(place).filter(|&quotes| quotes != Quotes::Single)
            }
        }
    }

    /// `None` in a comment or a here-document, and after an escaping backslash.
    #[inline]
    fn quotes_at(&mut self, place: usize) -> Option<Quotes> {
        if self.nesting.is_none() && self.nested_to == place {
            return Some(Quotes::None);
        }
        self.read_up_to(place)
    }

    fn read_up_to(&mut self, place: usize) -> Option<Quotes> {
        let (line, start) = (self.line, self.nested_to);
        self.nested_to = self.nesting().advance(line, start, place);
        (self.nested_to == place).then(|| self.nesting().quotes())
    }

    fn nesting(&mut self) -> &mut Nesting {
        self.nesting.get_or_insert_with(|| Nesting::new(self.syntax))
    }

    /// A quote or a bracket inside a reference opens nothing, since the shell never sees it.
    fn skip_reference(&mut self, reference: Span) {
        if reference.end() < self.line.len() {
            self.quotes_at(reference.start());
        }
        (self.at, self.reference_end) = (reference.end(), reference.end());
        self.nested_to = self.nested_to.max(self.at);
        if let Some(readline) = &mut self.readline {
            readline.skip_reference(self.at);
        }
    }
}
