//! Splits a past command into the words that designators count.

mod bash;
mod fish;
mod nu;
mod tcsh;
mod zsh;

use bstr::ByteSlice;
use logos::Logos;

pub use self::bash::word_end as readline_word_end;
pub(crate) use self::zsh::is_assignment;
use crate::{Span, Syntax, here_document::Pending, rules::WordSplitting};

/// The words of `event`, as its shell numbers them. Operators are words; comments are not.
pub fn words<T: AsRef<[u8]> + ?Sized>(event: &T, syntax: impl Into<Syntax>) -> Words<'_> {
    let (text, syntax) = (event.as_ref(), syntax.into());
    Words {
        text,
        at: 0,
        syntax,
        zsh: zsh::Splitter::default(),
        here_documents: Pending::default(),
        comment_is_word: false,
    }
}

/// The iterator that [`words`] returns.
#[derive(Debug)]
pub struct Words<'a> {
    text: &'a [u8],
    at: usize,
    syntax: Syntax,
    zsh: zsh::Splitter,
    here_documents: Pending,
    comment_is_word: bool,
}

impl Iterator for Words<'_> {
    type Item = Span;

    fn next(&mut self) -> Option<Span> {
        let (text, syntax) = (self.text, self.syntax);
        let splitting = syntax.rules().words;
        let start = loop {
            match text[self.at..] {
                [] => return None,
                [b' ' | b'\t', ..] => self.at += 1,
                [b'\\', b'\n', ..]
                    if !matches!(splitting, WordSplitting::Readline | WordSplitting::Nu) =>
                {
                    self.at += 2
                }
                [b'\n', ..] => {
                    if let Some(bodies) = self.after_newline() {
                        return Some(bodies);
                    }
                }
                [b'#', ..] if self.comment_is_word => {
                    let start = self.at;
                    self.at =
                        text[start..].find_byte(b'\n').map_or(text.len(), |length| start + length);
                    return Some(Span::new(start, self.at));
                }
                [byte, ..] if Some(byte) == syntax.comment() => {
                    let line_end = text[self.at..]
                        .find_byte(b'\n')
                        .filter(|_| splitting != WordSplitting::Readline);
                    self.at = line_end.map_or(text.len(), |length| self.at + length);
                }
                _ => break self.at,
            }
        };
        let end = match splitting {
            WordSplitting::Zsh => self.zsh.word_end(text, start, syntax),
            WordSplitting::Readline => bash::word_end(text, start),
            WordSplitting::Tcsh => tcsh::word_end(text, start, syntax, &mut self.here_documents),
            WordSplitting::Fish => fish::word_end(text, start, syntax),
            WordSplitting::Nu => nu::word_end(text, start, syntax),
        };
        self.at = end.clamp(start + 1, text.len());
        Some(Span::new(start, self.at))
    }
}

impl Words<'_> {
    /// For an event that was loaded, not typed. zsh then takes a comment as one word, whatever its options.
    #[must_use]
    pub fn of_loaded_event(self) -> Self {
        Self { comment_is_word: self.syntax.rules().words == WordSplitting::Zsh, ..self }
    }

    /// Steps over a newline. The bodies of here-documents that it starts count as one word.
    fn after_newline(&mut self) -> Option<Span> {
        self.zsh.start_command();
        let start = self.at + 1;
        self.at = self.here_documents.skip_bodies(self.text, start);
        if self.at == start {
            return None;
        }
        self.at -= usize::from(self.text[self.at - 1] == b'\n');
        (start < self.at).then(|| Span::new(start, self.at))
    }
}

/// The words with one blank between them. A newline that ends a command stays.
pub fn rebuilt_from_words(line: &[u8], syntax: Syntax) -> Vec<u8> {
    let (mut rebuilt, mut copied) = (Vec::with_capacity(line.len()), 0);
    for word in words(line, syntax) {
        let gap = &line[copied..word.start()];
        let ends_command =
            (0..gap.len()).any(|index| gap[index] == b'\n' && !gap[..index].ends_with(b"\\"));
        if copied > 0 {
            rebuilt.push(if ends_command { b'\n' } else { b' ' });
        }
        rebuilt.extend_from_slice(&line[word.range()]);
        copied = word.end();
    }
    rebuilt
}

/// The first lexeme at `at`, and where it ends.
#[inline]
pub(crate) fn lexeme<'a, L>(text: &'a [u8], at: usize) -> Option<(L, usize)>
where
    L: Logos<'a, Source = [u8], Extras = ()>,
{
    let mut lexemes = L::lexer(text.get(at..)?);
    Some((lexemes.next()?.ok()?, at + lexemes.span().end))
}
