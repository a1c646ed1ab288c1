//! Any bytes as text that is safe on a terminal.

use std::fmt::Write;

use bstr::ByteSlice;

const LONGEST_EXCERPT: usize = 80;

/// `bytes` on one line, with control characters and invalid UTF-8 spelled out.
fn shown(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for (start, end, _) in bytes.char_indices() {
        show_character(&bytes[start..end], &mut text);
    }
    text
}

/// `bytes` on one line and safe on a terminal, for a message or a preview. Control characters and
/// invalid UTF-8 are spelled out, and after 80 characters it ends in `…`.
pub fn excerpt(bytes: &[u8]) -> String {
    match bytes.char_indices().nth(LONGEST_EXCERPT) {
        Some((cut, ..)) => shown(&bytes[..cut]) + "…",
        None => shown(bytes),
    }
}

/// Appends one character, or one run of bytes that is none.
pub(crate) fn show_character(bytes: &[u8], text: &mut String) {
    match bstr::decode_utf8(bytes).0 {
        // The last two are line and paragraph separators.
        Some(character)
            if character.is_control() || matches!(character, '\u{2028}' | '\u{2029}') =>
        {
            text.extend(character.escape_default());
        }
        Some(character) => text.push(character),
        None => bytes.iter().for_each(|byte| _ = write!(text, "\\x{byte:02x}")),
    }
}
