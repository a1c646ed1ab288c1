//! The byte order marks that `cat` leaves inside a file. Only one that starts with a mark is searched.

use memchr::memmem;

use super::source::Source;
use crate::error::Error;

pub(crate) const MARK: &[u8] = b"\xef\xbb\xbf";

impl Source {
    /// Whether there is a mark after the first.
    pub fn has_later_mark(&self) -> Result<bool, Error> {
        let (mut window, mut is_found) = (Vec::new(), false);
        self.for_each_chunk(|_, chunk| {
            window.drain(..window.len().saturating_sub(MARK.len() - 1));
            window.extend_from_slice(chunk);
            is_found |= memmem::find(&window, MARK).is_some();
            Ok(())
        })?;
        Ok(is_found)
    }

    /// Drops those that start a line. Any other may be part of a command.
    pub(super) fn without_later_marks(self) -> Result<Self, Error> {
        if !self.has_later_mark()? {
            return Ok(self);
        }
        let mut bytes = Vec::new();
        for mut line in self.all()?.split_inclusive(|&byte| byte == b'\n') {
            while let Some(rest) = line.strip_prefix(MARK) {
                line = rest;
            }
            bytes.extend_from_slice(line);
        }
        let mut copy = Self::of_bytes(bytes);
        (copy.encoding, copy.interrupt) = (self.encoding, self.interrupt);
        Ok(copy)
    }
}
