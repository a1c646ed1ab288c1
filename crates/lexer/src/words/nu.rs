//! nushell's words: a list, a record, a block and a subexpression are one word each.

use crate::{Syntax, nesting::skip_nested};

pub(super) fn word_end(text: &[u8], start: usize, syntax: Syntax) -> usize {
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
