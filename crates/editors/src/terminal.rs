//! What may be sent to a terminal.

use std::{
    fmt::Write as _,
    io::{self, IsTerminal, Write},
};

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

/// Passes exact bytes into a pipe or a file, and [spells control characters out](escape_controls) for a
/// terminal. Each write must end with a whole character.
#[derive(Debug)]
pub struct Escaping<W> {
    stream: W,
    is_terminal: bool,
}

impl<W: Write + IsTerminal> Escaping<W> {
    /// Asks once whether `stream` is a terminal.
    pub fn new(stream: W) -> Self {
        Self { is_terminal: stream.is_terminal(), stream }
    }
}

impl<W> Escaping<W> {
    /// The stream itself, for text with colours of your own.
    pub fn inner_mut(&mut self) -> &mut W {
        &mut self.stream
    }
}

impl<W: Write> Write for Escaping<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.is_terminal {
            true => self.stream.write_all(escape_controls(bytes).as_bytes())?,
            false => self.stream.write_all(bytes)?,
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
