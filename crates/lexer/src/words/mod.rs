//! Splits a past command into the words that designators count.

mod bash;
mod fish;
mod nu;
mod tcsh;
mod zsh;

use bstr::ByteSlice;
use logos::Logos;

pub(crate) use self::zsh::is_assignment;
use crate::{Span, Switch, Syntax, here_document::Pending, rules::WordSplitting};

/// The words of `event`, as its shell numbers them. Operators are words, and so is a newline in zsh.
/// Comments are not.
pub fn words<T: AsRef<[u8]> + ?Sized>(event: &T, syntax: impl Into<Syntax>) -> Words<'_> {
    let (text, syntax) = (event.as_ref(), syntax.into());
    Words {
        text,
        at: 0,
        syntax,
        zsh: zsh::Splitter::default(),
        here_documents: Pending::default(),
        is_loaded: false,
        last: Last::Word,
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
    /// In zsh, the event comes from a file.
    is_loaded: bool,
    last: Last,
}

/// What the latest word was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Last {
    Word,
    Newline,
    HereDocument,
}

impl Iterator for Words<'_> {
    type Item = Span;

    fn next(&mut self) -> Option<Span> {
        let (text, syntax) = (self.text, self.syntax);
        let splitting = syntax.rules().words;
        if splitting == WordSplitting::Zsh {
            if self.is_loaded && !syntax.is_on(Switch::HistLexWords) {
                return self.next_between_blanks();
            } else if let Some(bodies) = self.zsh_here_documents() {
                return Some(bodies);
            }
        }
        let is_readline = matches!(splitting, WordSplitting::Readline { .. });
        let start = loop {
            match text[self.at..] {
                [] => return None,
                [b' ' | b'\t', ..] => self.at += 1,
                [b'\\', b'\n', ..] if !is_readline && splitting != WordSplitting::Nu => {
                    self.at += 2
                }
                [b'\n', ..] if splitting == WordSplitting::Zsh && !self.is_loaded => {
                    self.zsh.start_command();
                    (self.at, self.last) = (self.at + 1, Last::Newline);
                    return Some(Span::new(self.at - 1, self.at));
                }
                [b'\n', ..] => {
                    if let Some(bodies) = self.after_newline() {
                        return Some(bodies);
                    }
                }
                [b'#', ..] if self.is_loaded => {
                    let start = self.at;
                    self.at =
                        text[start..].find_byte(b'\n').map_or(text.len(), |length| start + length);
                    return Some(Span::new(start, self.at));
                }
                [byte, ..] if Some(byte) == syntax.comment() => {
                    let line_end = text[self.at..].find_byte(b'\n').filter(|_| !is_readline);
                    self.at = line_end.map_or(text.len(), |length| self.at + length);
                }
                _ => break self.at,
            }
        };
        Some(self.word_at(start))
    }
}

impl Words<'_> {
    #[inline]
    fn word_at(&mut self, start: usize) -> Span {
        let (text, syntax) = (self.text, self.syntax);
        let end = match syntax.rules().words {
            WordSplitting::Zsh => {
                let end = self.zsh.word_end(text, start, syntax);
                if !self.is_loaded
                    && matches!(text[start..end], [.., b'<', b'<'] | [.., b'<', b'<', b'-'])
                {
                    self.note_here_document(start, end);
                }
                end
            }
            WordSplitting::Readline { skips_group_start } => {
                bash::word_end(text, start, skips_group_start)
            }
            WordSplitting::Tcsh => tcsh::word_end(text, start, syntax, &mut self.here_documents),
            WordSplitting::Fish => fish::word_end(text, start, syntax),
            WordSplitting::Nu => nu::word_end(text, start, syntax),
        };
        self.at = end.clamp(start + 1, text.len());
        Span::new(start, self.at)
    }

    /// For an event that was loaded, not typed. zsh then takes a comment as one word, whatever its
    /// options, and a newline as none. See also [`Switch::HistLexWords`].
    #[must_use]
    pub fn of_loaded_event(self) -> Self {
        Self { is_loaded: self.syntax.rules().words == WordSplitting::Zsh, ..self }
    }

    /// Whether [`of_loaded_event`](Self::of_loaded_event) can make a difference to this event. If
    /// not, there is no need to find out where the event came from.
    #[inline]
    pub fn depend_on_origin(&self) -> bool {
        self.syntax.rules().words == WordSplitting::Zsh
            && (!self.syntax.is_on(Switch::HistLexWords)
                || memchr::memchr2(b'#', b'\n', self.text).is_some())
    }

    pub(crate) fn gave_here_document(&self) -> bool {
        self.last == Last::HereDocument
    }

    pub(crate) fn is_in_condition(&self) -> bool {
        self.zsh.is_in_condition()
    }

    /// For a word that ends in `<<` or `<<-`.
    fn note_here_document(&mut self, start: usize, end: usize) {
        let operator = self.text[start..end].trim_start_with(|c| c.is_ascii_digit());
        if matches!(operator, b"<<" | b"<<-") {
            let rest = &self.text[end + 2 - operator.len()..];
            self.here_documents.push(rest, self.syntax.rules().quoting.here_documents);
        }
    }

    /// In zsh the bodies are a word after the newline, with the newline that ends them.
    #[inline]
    fn zsh_here_documents(&mut self) -> Option<Span> {
        let start = self.at;
        if std::mem::replace(&mut self.last, Last::Word) == Last::Newline {
            self.at = self.here_documents.skip_bodies(self.text, start);
        }
        (start < self.at).then(|| {
            self.last = Last::HereDocument;
            Span::new(start, self.at)
        })
    }

    fn next_between_blanks(&mut self) -> Option<Span> {
        let start = self.at + self.text[self.at..].find_not_byteset(b" \t\n")?;
        let length = self.text[start..].find_byteset(b" \t\n");
        self.at = length.map_or(self.text.len(), |length| start + length);
        Some(Span::new(start, self.at))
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

/// The length of the word that `text` starts with, even if that word would start a comment.
pub fn word_length(text: &[u8], syntax: Syntax) -> usize {
    if text.is_empty() { 0 } else { words(text, syntax).word_at(0).end() }
}

/// The words with one blank between them, as tcsh shows and saves an event. A newline that ends a command stays.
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
