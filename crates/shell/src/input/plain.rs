//! Lines with no editor.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    os::fd::AsFd,
};

use bstr::ByteSlice;
use histx_expand::LONGEST_LINE;

use super::line::Line;

pub struct Plain(File);

impl Plain {
    pub fn new() -> io::Result<Self> {
        Ok(Self(io::stdin().as_fd().try_clone_to_owned()?.into()))
    }

    /// Takes no byte past the newline, as the rest is the input of the command.
    pub fn read(&mut self) -> io::Result<Line> {
        let (stdin, mut line, mut chunk) = (&mut self.0, Vec::new(), [0; 4096]);
        let step = if stdin.metadata()?.is_file() { chunk.len() } else { 1 };
        while line.len() <= LONGEST_LINE {
            let length = stdin.read(&mut chunk[..step])?;
            match chunk[..length].find_byte(b'\n') {
                None if length == 0 && line.is_empty() => return Ok(Line::End),
                None if length == 0 => return Ok(Line::Text(line)),
                None => line.extend_from_slice(&chunk[..length]),
                Some(end) => {
                    line.extend_from_slice(&chunk[..end]);
                    if end + 1 < length {
                        stdin.seek(SeekFrom::Current((end + 1) as i64 - length as i64))?;
                    }
                    return Ok(Line::Text(line));
                }
            }
        }
        Err(io::Error::other(format!(
            "the line is too long: the limit is {} MiB",
            LONGEST_LINE >> 20
        )))
    }
}
