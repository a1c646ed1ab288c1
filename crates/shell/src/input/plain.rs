//! Lines with no editor.

use std::{
    fs::File,
    io::{self, Read},
    os::fd::AsFd,
};

use histx_expand::LONGEST_LINE;

use super::line::Line;

pub struct Plain(File);

impl Plain {
    pub fn new() -> io::Result<Self> {
        Ok(Self(io::stdin().as_fd().try_clone_to_owned()?.into()))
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
