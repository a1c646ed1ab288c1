//! Output that a person may be looking at.

use std::{
    fs::File,
    io::{self, IsTerminal, Write},
    os::fd::AsFd,
};

pub use histx_editors::{colour_is_wanted, escape_controls};
use rustix::fs::{FileType, fstat};

use crate::progress;

pub fn takes_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && colour_is_wanted()
}

/// The terminal that a question is put on: that of stderr, or else that of stdin.
pub fn conversation() -> io::Result<File> {
    progress::stop();
    let (errors, input) = (io::stderr(), io::stdin());
    let terminal = if errors.is_terminal() { errors.as_fd() } else { input.as_fd() };
    Ok(terminal.try_clone_to_owned()?.into())
}

/// Passes exact bytes into a pipe or a file, and spells control characters out for a terminal.
/// Each write must end with a whole character.
pub struct Guarded<W> {
    stream: W,
    is_terminal: bool,
    /// It is no regular file, so what it gets may soon be on the screen.
    may_be_seen: bool,
}

impl Guarded<io::StdoutLock<'static>> {
    pub fn stdout() -> Self {
        Self::new(io::stdout().lock())
    }
}

impl<W: Write + IsTerminal + AsFd> Guarded<W> {
    pub fn new(stream: W) -> Self {
        let is_file = fstat(&stream).is_ok_and(|it| FileType::from_raw_mode(it.st_mode).is_file());
        Self { is_terminal: stream.is_terminal(), may_be_seen: !is_file, stream }
    }
}

impl<W: Write> Guarded<W> {
    /// For text with colours of our own, in which all else is harmless already.
    pub fn write_styled(&mut self, text: &str) -> io::Result<()> {
        progress::stop();
        self.stream.write_all(text.as_bytes())
    }

    pub fn write_line(&mut self, text: &[u8]) -> io::Result<()> {
        self.write_all(&[text, b"\n"].concat())
    }
}

impl<W: Write> Write for Guarded<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.may_be_seen {
            progress::stop();
        }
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
