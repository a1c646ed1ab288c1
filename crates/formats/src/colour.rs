//! The colours in output that was meant for a terminal.

/// What follows the escape sequence for a colour, if `text` starts with one.
pub(crate) fn after_colour(text: &[u8]) -> Option<&[u8]> {
    // `tput sgr0` also picks the character set.
    text.strip_prefix(b"\x1b(B").or_else(|| {
        let codes = text.strip_prefix(b"\x1b[")?;
        let length = codes.iter().position(|byte| !matches!(byte, b'0'..=b'9' | b';'))?;
        codes[length..].strip_prefix(b"m")
    })
}
