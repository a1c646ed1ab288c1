//! The bytes of a file, readable at any offset and in an encoding that the formats understand.

use std::{
    fmt,
    io::{self, Read},
    ops::Range,
    panic::RefUnwindSafe,
    sync::Arc,
};

use encoding_rs_io::DecodeReaderBytes;
use memchr::{memchr, memchr2};

use crate::{error::Error, scan::last_line_first};

/// UTF-8's byte order mark.
pub const MARK: &[u8] = b"\xef\xbb\xbf";

/// Bytes that can be read at any offset, such as those of a file.
pub trait ReadAt: fmt::Debug + Send + Sync + RefUnwindSafe {
    /// Fills all of `buffer` with the bytes from `offset` on.
    ///
    /// # Errors
    /// If they cannot be read.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()>;
}

impl ReadAt for Vec<u8> {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.get(offset as usize..).unwrap_or_default().read_exact(buffer)
    }
}

/// `first` up to the offset `seam`, and `second` from there on.
#[derive(Debug)]
struct Joined {
    first: Arc<dyn ReadAt>,
    seam: u64,
    second: Vec<u8>,
}

impl ReadAt for Joined {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let in_first = self.seam.saturating_sub(offset).min(buffer.len() as u64);
        let (first, second) = buffer.split_at_mut(in_first as usize);
        self.first.read_at(offset, first)?;
        self.second.read_at(offset.saturating_sub(self.seam), second)
    }
}

/// How a text was saved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    /// As a shell saves it.
    #[default]
    Bytes,
    /// With UTF-8's byte order mark.
    Utf8WithMark,
    /// In UTF-16.
    Utf16,
    /// Lines end in CR alone.
    Returns,
}

/// The bytes of a history, in an encoding that the formats understand.
#[derive(Clone, Debug)]
pub struct Source {
    content: Arc<dyn ReadAt>,
    /// What is read: all but the byte order mark, as long as the file was when it was opened.
    pub range: Range<u64>,
    /// What they were in.
    pub encoding: Encoding,
    /// CRLF is part of the format, so cleaning leaves it.
    pub keeps_returns: bool,
}

impl Default for Source {
    fn default() -> Self {
        Self::of_bytes(Vec::new())
    }
}

impl Source {
    /// The first `length` bytes of `content`, as they are. Mostly [`decoded`](Self::decoded) follows.
    pub fn new(content: impl ReadAt + 'static, length: u64) -> Self {
        let (content, range) = (Arc::new(content), 0..length);
        Self { content, range, encoding: Encoding::Bytes, keeps_returns: false }
    }

    /// These bytes, as they are.
    pub fn of_bytes(bytes: Vec<u8>) -> Self {
        let length = bytes.len() as u64;
        Self::new(bytes, length)
    }

    /// As if `more` had been appended.
    #[must_use]
    pub fn followed_by(self, more: &[u8]) -> Self {
        if more.is_empty() {
            return self;
        }
        let range = self.range.start..self.range.end + more.len() as u64;
        let content = Joined { first: self.content, seam: self.range.end, second: more.to_vec() };
        Self { content: Arc::new(content), range, ..self }
    }

    /// A copy with the last line first.
    pub(crate) fn turned(&self) -> Result<Self, Error> {
        let Self { content, range, .. } = Self::of_bytes(last_line_first(&self.all()?));
        Ok(Self { content, range, ..self.clone() })
    }

    /// Enough to tell any magic bytes.
    pub(crate) fn start(&self) -> Result<Vec<u8>, Error> {
        let mut start = Vec::new();
        self.read(0..self.range.end.min(16), &mut start)?;
        Ok(start)
    }

    /// Enough to hold the last few commands, as they are stored.
    pub fn end(&self) -> Result<Vec<u8>, Error> {
        let (mut end, from) = (Vec::new(), self.range.end.saturating_sub(4 << 10));
        self.read(from.max(self.range.start)..self.range.end, &mut end)?;
        Ok(end)
    }

    /// All the bytes.
    pub fn all(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.read(self.range.clone(), &mut bytes)?;
        Ok(bytes)
    }

    /// Finds out how the text was saved, and undoes that.
    pub fn decoded(self) -> Result<Self, Error> {
        match encoding_rs::Encoding::for_bom(&self.start()?) {
            None => self.with_newlines(),
            // It needs no copy, so it can still be read from its end and appended to.
            Some((encoding, mark)) if encoding == encoding_rs::UTF_8 => Ok(Self {
                range: mark as u64..self.range.end,
                encoding: Encoding::Utf8WithMark,
                ..self
            }),
            Some(_) => {
                let mut text = Vec::new();
                DecodeReaderBytes::new(&self.all()?[..]).read_to_end(&mut text)?;
                Ok(Self { encoding: Encoding::Utf16, ..Self::of_bytes(text) })
            }
        }
    }

    /// Read as it stands, a file whose lines end in CR would be one command.
    fn with_newlines(self) -> Result<Self, Error> {
        let mut head = Vec::new();
        self.read(0..self.range.end.min(4 << 10), &mut head)?;
        if memchr(b'\n', &head).is_some() || head.iter().filter(|&&byte| byte == b'\r').count() < 2
        {
            return Ok(self);
        }
        let mut bytes = self.all()?;
        if memchr2(b'\n', 0, &bytes).is_some() {
            return Ok(self);
        }
        bytes.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
        Ok(Self { encoding: Encoding::Returns, ..Self::of_bytes(bytes) })
    }

    /// Fills `buffer` with the bytes in `range`, which lies within `self.range`.
    pub fn read(&self, range: Range<u64>, buffer: &mut Vec<u8>) -> Result<(), Error> {
        buffer.resize((range.end - range.start) as usize, 0);
        Ok(self.content.read_at(range.start, buffer)?)
    }

    /// Lends the bytes, unchanged, a piece at a time with its offset.
    pub(crate) fn for_each_chunk(
        &self,
        mut visit: impl FnMut(u64, &[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        const CHUNK: usize = 128 << 10;
        let mut chunk = Vec::new();
        self.range.clone().step_by(CHUNK).try_for_each(|start| {
            self.read(start..self.range.end.min(start + CHUNK as u64), &mut chunk)?;
            visit(start, &chunk)
        })
    }
}
