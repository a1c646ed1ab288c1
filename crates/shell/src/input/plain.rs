//! Lines with no editor.

use std::{
    fs::File,
    io::{self, Read, Write},
    os::{fd::AsFd, unix::net::UnixStream},
};

use histx_expand::LONGEST_LINE;
use rustix::{
    event::{PollFd, PollFlags, poll},
    io::Errno,
};
use signal_hook::{consts::SIGINT, low_level};

use super::line::Line;

pub struct Plain(File);

impl Plain {
    pub fn new() -> io::Result<Self> {
        Ok(Self(io::stdin().as_fd().try_clone_to_owned()?.into()))
    }

    /// Shows a prompt and reads from a terminal, where Ctrl-C drops the line.
    pub fn read_typed(&mut self, prompt: &[u8]) -> io::Result<Line> {
        let (interrupts, writer) = UnixStream::pair()?;
        let handler = low_level::pipe::register(SIGINT, writer)?;
        _ = io::stdout().write_all(prompt).and_then(|()| io::stdout().flush());
        let mut sources =
            [PollFd::new(&interrupts, PollFlags::IN), PollFd::new(&self.0, PollFlags::IN)];
        while poll(&mut sources, None) == Err(Errno::INTR) {}
        low_level::unregister(handler);
        match sources[0].revents().contains(PollFlags::IN) {
            true => io::stdout().write_all(b"\n").map(|()| Line::Interrupted),
            false => self.read(),
        }
    }

    #[expect(clippy::unbuffered_bytes, reason = "what follows the newline is the command's input")]
    pub fn read(&mut self) -> io::Result<Line> {
        let mut line = Vec::new();
        for byte in (&self.0).bytes() {
            match byte? {
                b'\n' => return Ok(Line::Text(line)),
                byte if line.len() <= LONGEST_LINE => line.push(byte),
                _ => {
                    let message =
                        format!("the line is too long: the limit is {} MiB", LONGEST_LINE >> 20);
                    return Err(io::Error::other(message));
                }
            }
        }
        Ok(if line.is_empty() { Line::End } else { Line::Text(line) })
    }
}
