//! Splits a past command into the words that designators count.

mod bash;
mod blanks;
mod fish;
mod gap;
mod nu;
mod tcsh;
mod zsh;
mod zsh_lines;

pub(crate) use self::zsh::is_assignment;
use self::zsh_lines::{Last, Lines};
use crate::{Span, Switch, Syntax, here_document::Pending, rules::WordSplitting};

/// The words of `event`, as its shell numbers them. Operators are words, and so is a newline in zsh.
/// Comments are not.
#[inline]
pub fn words<T: AsRef<[u8]> + ?Sized>(event: &T, syntax: impl Into<Syntax>) -> Words<'_> {
    let (mut text, syntax) = (event.as_ref(), syntax.into());
    let splitter = match syntax.rules().words {
        WordSplitting::Zsh => Splitter::Zsh(Lines::default()),
        WordSplitting::Readline { skips_group_start } => {
            Splitter::Readline { skips_group_start, comment: syntax.comment() }
        }
        WordSplitting::Tcsh => Splitter::Tcsh(Pending::default()),
        WordSplitting::Fish => Splitter::Fish,
        WordSplitting::Nu => Splitter::Nu,
        WordSplitting::Blanks => {
            text = blanks::without_terminator(text);
            Splitter::Blanks
        }
    };
    Words { text, at: 0, syntax, splitter }
}

/// The iterator that [`words`] returns.
#[derive(Debug)]
pub struct Words<'a> {
    text: &'a [u8],
    at: usize,
    syntax: Syntax,
    splitter: Splitter,
}

#[derive(Debug)]
enum Splitter {
    Zsh(Lines),
    Readline { skips_group_start: bool, comment: Option<u8> },
    Tcsh(Pending),
    Fish,
    Nu,
    Blanks,
}

impl Iterator for Words<'_> {
    type Item = Span;

    // A call for each word makes `cd !$:h` take a tenth longer.
    #[inline(always)]
    fn next(&mut self) -> Option<Span> {
        let (text, at, syntax) = (self.text, self.at, self.syntax);
        let word = match &mut self.splitter {
            Splitter::Zsh(lines) => lines.next_word(text, at, syntax),
            Splitter::Readline { skips_group_start, comment } => {
                bash::next_word(text, at, *comment, *skips_group_start)
            }
            Splitter::Tcsh(here_documents) => tcsh::next_word(text, at, syntax, here_documents),
            Splitter::Fish => fish::next_word(text, at, syntax),
            Splitter::Nu => nu::next_word(text, at, syntax),
            Splitter::Blanks => blanks::next_word(text, at, syntax),
        }?;
        self.at = word.end().max(word.start() + 1).min(text.len());
        Some(Span::new(word.start(), self.at))
    }
}

impl Words<'_> {
    /// For an event that was loaded, not typed. zsh then takes a comment as one word, whatever its
    /// options, and a newline as none. See also [`Switch::HistLexWords`].
    #[must_use]
    pub fn of_loaded_event(mut self) -> Self {
        if let Splitter::Zsh(lines) = &mut self.splitter {
            lines.is_loaded = true;
        }
        self
    }

    /// Whether [`of_loaded_event`](Self::of_loaded_event) can make a difference to this event. If
    /// not, there is no need to find out where the event came from.
    #[inline]
    pub fn depend_on_origin(&self) -> bool {
        matches!(self.splitter, Splitter::Zsh(_))
            && (!self.syntax.is_on(Switch::HistLexWords)
                || memchr::memchr2(b'#', b'\n', self.text).is_some())
    }

    pub(crate) fn gave_here_document(&self) -> bool {
        matches!(&self.splitter, Splitter::Zsh(lines) if lines.last == Last::HereDocument)
    }

    pub(crate) fn is_in_condition(&self) -> bool {
        matches!(&self.splitter, Splitter::Zsh(lines) if lines.splitter.is_in_condition())
    }
}

/// Where the first word of `text` ends, even if that word would start a comment.
pub fn first_word_end(text: &[u8], syntax: Syntax) -> usize {
    words(text, syntax.without_comments()).next().map_or(0, Span::end)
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
