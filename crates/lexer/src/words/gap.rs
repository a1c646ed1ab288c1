//! What lies between words.

use bstr::ByteSlice;

use crate::Syntax;

/// Skips blanks, escaped newlines and a comment, up to a word or a newline.
pub(super) fn skip(text: &[u8], mut at: usize, syntax: Syntax, comment: Option<u8>) -> usize {
    loop {
        at = match text[at..] {
            [b' ' | b'\t', ..] => at + 1,
            [b'\\', b'\n', ..] if syntax.rules().quoting.backslash_escapes => at + 2,
            [byte, ..] if Some(byte) == comment => return line_end(text, at),
            _ => return at,
        };
    }
}

/// As [`skip`], and past newlines too; `None` if no word is left.
pub(super) fn skip_lines(text: &[u8], mut at: usize, syntax: Syntax) -> Option<usize> {
    loop {
        at = skip(text, at, syntax, syntax.comment());
        if *text.get(at)? != b'\n' {
            return Some(at);
        }
        at += 1;
    }
}

pub(super) fn line_end(text: &[u8], at: usize) -> usize {
    text[at..].find_byte(b'\n').map_or(text.len(), |length| at + length)
}
