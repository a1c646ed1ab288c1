//! Output that a person may be looking at.

use std::{
    fs::File,
    io::{self, IsTerminal, Write},
    os::fd::AsFd,
};

use histx_editors::Escaping;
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

/// An [`Escaping`] stream that first takes the progress line away.
pub struct Guarded<W> {
    stream: Escaping<W>,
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
        Self { may_be_seen: !is_file, stream: Escaping::new(stream) }
    }
}

impl<W: Write> Guarded<W> {
    /// For text with colours of our own, in which all else is harmless already.
    pub fn write_styled(&mut self, text: &str) -> io::Result<()> {
        progress::stop();
        self.stream.inner_mut().write_all(text.as_bytes())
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
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
