//! Text as words of a POSIX shell.

use bstr::ByteSlice;

/// `text` as one word, which cannot hold NUL.
pub fn quoted(text: &[u8]) -> Vec<u8> {
    [b"'", &text.replace("'", r"'\''").replace("\0", "")[..], b"'"].concat()
}

/// A line that sets a variable.
pub fn assignment(name: &str, value: &[u8]) -> Vec<u8> {
    [name.as_bytes(), b"=", &quoted(value), b"\n"].concat()
}
