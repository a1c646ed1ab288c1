//! The words of a language that we do not know: what stands between blanks, with strings kept whole.

use crate::{Span, Syntax, nesting::skip_nested};

/// `text` without the `;` that ends a statement, which belongs to no word.
pub(super) fn without_terminator(text: &[u8]) -> &[u8] {
    let last = text.iter().rposition(|&byte| byte != b';' && !byte.is_ascii_whitespace());
    &text[..last.map_or(0, |last| last + 1)]
}

pub(super) fn next_word(text: &[u8], at: usize, syntax: Syntax) -> Option<Span> {
    let start = at + text[at..].iter().position(|byte| !byte.is_ascii_whitespace())?;
    let mut end = start;
    loop {
        end = match text[end..] {
            [] => break,
            [byte, ..] if byte.is_ascii_whitespace() => break,
            [b'\\', b'\\' | b'\'' | b'"' | b'`', ..] => end + 2,
            // A quote with no partner, as in `-- don't`, starts no string.
            [quote @ (b'\'' | b'"' | b'`'), ..] => Some(skip_nested(text, end, syntax))
                .filter(|&string_end| text[string_end - 1] == quote)
                .unwrap_or(end + 1),
            _ => end + 1,
        };
    }
    Some(Span::new(start, end))
}
