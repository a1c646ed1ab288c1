//! What may be sent to a terminal.

use std::fmt::Write;

/// Whether `NO_COLOR` allows colour.
pub fn colour_is_wanted() -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Whether a terminal might obey it.
pub fn is_control(character: char) -> bool {
    character.is_control() && !matches!(character, '\n' | '\t')
}

/// `bytes` with control characters and invalid UTF-8 spelled out, so that a terminal obeys none
/// of them. Newlines and tabs stay.
///
/// ```
/// assert_eq!(histx_editors::escape_controls(b"ls\x1b[2J \xff"), r"ls\u{1b}[2J \xff");
/// ```
pub fn escape_controls(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if is_control(character) {
                text.extend(character.escape_default())
            } else {
                text.push(character)
            }
        }
        chunk.invalid().iter().for_each(|byte| _ = write!(text, "\\x{byte:02x}"));
    }
    text
}

/// The earlier name of [`escape_controls`].
#[deprecated = "use `escape_controls`"]
#[doc(hidden)]
pub fn harmless(bytes: &[u8]) -> String {
    escape_controls(bytes)
}
