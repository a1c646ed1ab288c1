//! What zsh makes of newlines, here-documents and comments. That depends on where the event is from.

use bstr::ByteSlice;

use super::{gap, zsh::Splitter};
use crate::{Span, Switch, Syntax, here_document::Pending};

#[derive(Debug, Default)]
pub(super) struct Lines {
    pub splitter: Splitter,
    pub is_loaded: bool,
    pub last: Last,
    here_documents: Pending,
}

/// What the latest word was.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Last {
    #[default]
    Word,
    Newline,
    HereDocument,
}

impl Lines {
    pub fn next_word(&mut self, text: &[u8], at: usize, syntax: Syntax) -> Option<Span> {
        match self.is_loaded {
            false => self.next_typed(text, at, syntax),
            true if syntax.is_on(Switch::HistLexWords) => self.next_loaded(text, at, syntax),
            true => {
                let start = at + text[at..].find_not_byteset(b" \t\n")?;
                let length = text[start..].find_byteset(b" \t\n");
                Some(Span::new(start, length.map_or(text.len(), |length| start + length)))
            }
        }
    }

    /// A newline is a word, and so are the bodies of the here-documents that it starts.
    fn next_typed(&mut self, text: &[u8], at: usize, syntax: Syntax) -> Option<Span> {
        if std::mem::take(&mut self.last) == Last::Newline {
            let end = self.here_documents.skip_bodies(text, at);
            if end > at {
                self.last = Last::HereDocument;
                return Some(Span::new(at, end));
            }
        }
        let start = gap::skip(text, at, syntax, syntax.comment());
        if *text.get(start)? == b'\n' {
            self.splitter.start_command();
            self.last = Last::Newline;
            return Some(Span::new(start, start + 1));
        }
        let end = self.splitter.word_end(text, start, syntax);
        let operator = &text[start + usize::from(text[start].is_ascii_digit())..end.max(start + 1)];
        if matches!(operator, b"<<" | b"<<-") {
            let rest = &text[end + 2 - operator.len()..];
            self.here_documents.push(rest, syntax.rules().quoting.here_documents);
        }
        Some(Span::new(start, end))
    }

    /// A comment is a word, whatever the options.
    fn next_loaded(&mut self, text: &[u8], mut at: usize, syntax: Syntax) -> Option<Span> {
        loop {
            at = gap::skip(text, at, syntax, syntax.comment().filter(|&mark| mark != b'#'));
            match text.get(at)? {
                b'\n' => self.splitter.start_command(),
                b'#' => return Some(Span::new(at, gap::line_end(text, at))),
                _ => return Some(Span::new(at, self.splitter.word_end(text, at, syntax))),
            }
            at += 1;
        }
    }
}
