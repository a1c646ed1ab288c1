//! Output that a person may be looking at.

use std::{
    env,
    fmt::Write as _,
    io::{self, IsTerminal, Write},
};

pub fn takes_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// `bytes` with control characters and invalid UTF-8 spelled out, so that a terminal obeys none
/// of them. Newlines and tabs stay.
pub fn harmless(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' | '\t' => text.push(character),
                _ if character.is_control() => text.extend(character.escape_default()),
                _ => text.push(character),
            }
        }
        chunk.invalid().iter().for_each(|byte| _ = write!(text, "\\x{byte:02x}"));
    }
    text
}

/// Writes `text` and a newline: the exact bytes into a pipe, and their harmless form to a terminal.
pub fn write_line(stream: &mut (impl Write + IsTerminal), text: &[u8]) -> io::Result<()> {
    if stream.is_terminal() {
        return writeln!(stream, "{}", harmless(text));
    }
    stream.write_all(&[text, b"\n"].concat())
}
