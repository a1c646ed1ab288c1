//! nushell's words: a list, a record, a block and a subexpression are one word each.

use super::gap;
use crate::{Span, Syntax, nesting::skip_nested};

pub(super) fn next_word(text: &[u8], at: usize, syntax: Syntax) -> Option<Span> {
    let start = gap::skip_lines(text, at, syntax)?;
    Some(Span::new(start, word_end(text, start, syntax)))
}

fn word_end(text: &[u8], start: usize, syntax: Syntax) -> usize {
    let mut at = start;
    loop {
        at = match text[at..] {
            // As in `e>|`.
            [b'>', b'|', ..] => return at + 2,
            [b';' | b'|', ..] if at == start => return at + 1,
            [] | [b' ' | b'\t' | b'\n' | b';' | b'|', ..] => return at,
            _ => skip_nested(text, at, syntax),
        };
    }
}
