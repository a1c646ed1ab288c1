//! Output that a person may be looking at.

use std::io::{self, IsTerminal, Write};

pub use histx_editors::{colour_is_wanted, escape_controls, escape_controls as harmless};

pub fn takes_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && colour_is_wanted()
}

/// Passes exact bytes into a pipe or a file, and spells control characters out for a terminal.
/// Each write must end with a whole character.
pub struct Guarded<W> {
    stream: W,
    is_terminal: bool,
}

impl Guarded<io::StdoutLock<'static>> {
    pub fn stdout() -> Self {
        Self::new(io::stdout().lock())
    }
}

impl<W: Write + IsTerminal> Guarded<W> {
    pub fn new(stream: W) -> Self {
        Self { is_terminal: stream.is_terminal(), stream }
    }

    pub fn write_line(&mut self, text: &[u8]) -> io::Result<()> {
        self.write_all(&[text, b"\n"].concat())
    }
}

impl<W: Write> Write for Guarded<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = if self.is_terminal {
            self.stream.write_all(escape_controls(bytes).as_bytes())
        } else {
            self.stream.write_all(bytes)
        };
        written.map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
