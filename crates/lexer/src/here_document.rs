//! Here-documents: their bodies are neither expanded nor searched for quotes.

use bstr::ByteSlice;

use crate::rules::{ByteSet, HereDocuments};

const ENDS_DELIMITER: ByteSet = ByteSet::of(" \t\n;&|<>()");

/// The here-documents whose bodies start after the next newline.
#[derive(Debug, Default)]
pub(crate) struct Pending(Vec<HereDocument>);

#[derive(Debug)]
struct HereDocument {
    last_line: Vec<u8>,
    strips_tabs: bool,
}

impl Pending {
    /// Notes the here-document whose `<<` comes just before `rest`.
    pub(crate) fn push(&mut self, rest: &[u8], style: HereDocuments) {
        let strips_tabs = style == HereDocuments::EndUnquoted && rest.starts_with(b"-");
        let word =
            rest[usize::from(strips_tabs)..].iter().skip_while(|byte| matches!(byte, b' ' | b'\t'));
        let (mut last_line, mut quote) = (Vec::new(), None);
        for &byte in word {
            match (quote, byte) {
                (_, b'\n') => break,
                (None, _) if ENDS_DELIMITER.contains(byte) => break,
                (None, b'\'' | b'"') => quote = Some(byte),
                (Some(open), _) if open == byte => quote = None,
                (None, b'\\') => {}
                _ => {
                    last_line.push(byte);
                    continue;
                }
            }
            if style == HereDocuments::EndAsWritten {
                last_line.push(byte);
            }
        }
        if style != HereDocuments::None && !last_line.is_empty() {
            self.0.push(HereDocument { last_line, strips_tabs });
        }
    }

    /// Skips the bodies that start at `at`, up to the start of the line after them.
    pub(crate) fn skip_bodies(&mut self, text: &[u8], mut at: usize) -> usize {
        for document in self.0.drain(..) {
            for line in text[at..].lines_with_terminator() {
                at += line.len();
                let indent =
                    line.iter().take_while(|&&byte| document.strips_tabs && byte == b'\t').count();
                if line[indent..].strip_suffix(b"\n").unwrap_or(&line[indent..])
                    == document.last_line
                {
                    break;
                }
            }
        }
        at
    }
}
