//! Here-documents: their bodies are neither expanded nor searched for quotes.

use bstr::ByteSlice;

use crate::{
    layered::Layered,
    rules::{ByteSet, HereDocuments},
};

/// Past this length a delimiter ends at the next `<<`, even in quotes. The caller may see those quotes
/// otherwise, and would then have the rest of the line read again for each `<<`.
const LONG_DELIMITER: usize = 256;

/// The here-documents whose bodies start after the next newline.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pending {
    documents: Layered<HereDocument, [HereDocument; 0]>,
    /// How many of those have been read to their end.
    ended: usize,
    is_in_joined_line: bool,
}

#[derive(Clone, Debug)]
struct HereDocument {
    last_line: Vec<u8>,
    strips_tabs: bool,
    /// A backslash at the end of a line joins the next one to it.
    joins_lines: bool,
}

impl Pending {
    /// Notes the here-document whose `<<` comes just before `rest`.
    pub(crate) fn push(&mut self, rest: &[u8], style: HereDocuments) {
        let strips_tabs = style == HereDocuments::EndUnquoted && rest.starts_with(b"-");
        let word = rest[usize::from(strips_tabs)..].trim_start_with(|c| matches!(c, ' ' | '\t'));
        let (mut unquoted, mut quote, mut escaped, mut length) = (Vec::new(), None, false, 0);
        for &byte in word {
            match (quote, byte) {
                (_, b'\n') => break,
                (_, b'<') if length >= LONG_DELIMITER && word[length..].starts_with(b"<<") => break,
                _ if std::mem::take(&mut escaped) => unquoted.push(byte),
                (None, _) if ByteSet::METACHARACTERS.contains(byte) => break,
                (None, b'\'' | b'"') => quote = Some(byte),
                (Some(open), _) if open == byte => quote = None,
                (None, b'\\') => escaped = true,
                _ => unquoted.push(byte),
            }
            length += 1;
        }
        let (last_line, joins_lines) = match style {
            _ if length == 0 => return,
            HereDocuments::None => return,
            HereDocuments::EndAsWritten => (word[..length].to_vec(), false),
            HereDocuments::EndUnquoted => {
                let has_no_quotes = unquoted.len() == length;
                (unquoted, has_no_quotes)
            }
        };
        self.documents.push(HereDocument { last_line, strips_tabs, joins_lines });
    }

    pub(crate) fn share(&mut self) {
        self.documents.share();
    }

    #[cfg(test)]
    pub(crate) fn unshared(&self) -> usize {
        self.documents.unshared()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.documents.len() == 0
    }

    /// Reads a line of the first body. Inside `$(...)`, bash lets the last line go on with the
    /// closing parenthesis: then this tells where the commands go on.
    pub(crate) fn read_body_line(&mut self, line: &[u8], in_substitution: bool) -> Option<usize> {
        let document = self.documents.get(self.ended)?;
        let backslashes = line.iter().rev().take_while(|&&byte| byte == b'\\').count();
        let joins_next = document.joins_lines && backslashes % 2 == 1;
        if std::mem::replace(&mut self.is_in_joined_line, joins_next) {
            return None;
        }
        let rest = line
            .trim_start_with(|c| document.strips_tabs && c == '\t')
            .strip_prefix(&document.last_line[..])
            .filter(|rest| rest.is_empty() || (in_substitution && rest.contains(&b')')))?;
        (self.ended, self.is_in_joined_line) = (self.ended + 1, false);
        if self.ended == self.documents.len() {
            *self = Self::default();
        }
        (!rest.is_empty()).then_some(line.len() - rest.len())
    }

    /// Skips the bodies that start at `at`, up to the start of the line after them.
    pub(crate) fn skip_bodies(&mut self, text: &[u8], mut at: usize) -> usize {
        while !self.is_empty() && at < text.len() {
            let end = text[at..].find_byte(b'\n').map_or(text.len(), |length| at + length);
            self.read_body_line(&text[at..end], false);
            at = text.len().min(end + 1);
        }
        at
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_delimiter_does_not_take_in_all_the_later_ones() {
        let last_line = |rest: &str| {
            let mut pending = Pending::default();
            pending.push(rest.as_bytes(), HereDocuments::EndUnquoted);
            pending.documents.last().map(|document| document.last_line.len())
        };
        assert!(last_line(&r#""\"'"<<"#.repeat(1_000)) <= Some(LONG_DELIMITER));
        assert_eq!(last_line("'a<<b'"), Some(4));
        assert_eq!(last_line(&"E".repeat(1_000)), Some(1_000));
    }
}
