//! The bytes of a file, readable at any offset and in an encoding that the formats understand.

use std::{
    fs::File,
    io::{self, Read, Write},
    ops::Range,
    sync::Arc,
};

use memchr::{memchr, memchr2};

use super::utf16::Decoder;
use crate::{
    error::{Cause, Error},
    interrupt::Interrupt,
    os,
    scan::last_line_first,
};

/// A pipe is copied before it is read, and may never end.
const LONGEST_STREAM: u64 = 256 << 20;
/// A longer copy goes to a temporary file.
const LONGEST_IN_MEMORY: usize = 1 << 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    #[default]
    Bytes,
    Utf8WithMark,
    Utf16,
    /// Lines end in CR alone.
    Returns,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    content: Content,
    /// What is read: all but the byte order mark, as long as the file was when it was opened.
    pub range: Range<u64>,
    pub encoding: Encoding,
    /// CRLF is part of the format, so cleaning leaves it.
    pub keeps_returns: bool,
    pub interrupt: Interrupt,
}

#[derive(Clone, Debug)]
enum Content {
    /// Shared and never duplicated: closing any descriptor of a file drops its `fcntl` lock.
    File(Arc<File>),
    Copy(Arc<File>),
    Memory(Arc<[u8]>),
}

impl Default for Content {
    fn default() -> Self {
        Self::Memory(Arc::default())
    }
}

impl Source {
    pub fn new(file: Arc<File>, interrupt: Interrupt) -> Result<Self, Error> {
        let metadata = file.metadata()?;
        let source = if metadata.is_file() {
            Self { content: Content::File(file), range: 0..metadata.len(), ..Self::default() }
        } else if os::is_stream(&metadata) {
            Self::copy_of_stream(&mut InterruptiblePipe { pipe: &file, interrupt: &interrupt })?
        } else if os::is_null_device(&metadata) {
            Self::default()
        } else {
            let what = if metadata.is_dir() { "a directory" } else { "a device" };
            return Err(Cause::NotHistory(what).into());
        };
        Self { interrupt, ..source }.decoded()
    }

    pub fn of_stream(stream: &mut dyn Read) -> Result<Self, Error> {
        Self::copy_of_stream(stream)?.decoded()
    }

    pub fn of_bytes(bytes: Vec<u8>) -> Self {
        Self {
            range: 0..bytes.len() as u64,
            content: Content::Memory(bytes.into()),
            ..Self::default()
        }
    }

    /// A copy with the last line first.
    pub fn turned(&self) -> Result<Self, Error> {
        let Self { content, range, .. } = Self::of_bytes(last_line_first(&self.all()?));
        Ok(Self { content, range, ..self.clone() })
    }

    /// Whether it is not the file itself.
    pub fn is_copy(&self) -> bool {
        !matches!(self.content, Content::File(_))
    }

    /// Enough to tell any magic bytes.
    pub fn start(&self) -> Result<Vec<u8>, Error> {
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

    pub fn all(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.read(self.range.clone(), &mut bytes)?;
        Ok(bytes)
    }

    fn decoded(self) -> Result<Self, Error> {
        let big_endian = match self.start()?[..] {
            [0xef, 0xbb, 0xbf, ..] => {
                let (range, encoding) = (3..self.range.end, Encoding::Utf8WithMark);
                return Ok(Self { range, encoding, ..self });
            }
            [0xff, 0xfe, ..] => false,
            [0xfe, 0xff, ..] => true,
            _ => return self.with_newlines(),
        };
        let (units, mut decoder) =
            (Self { range: 2..self.range.end, ..self }, Decoder::new(big_endian));
        let copy = Self::copy_of(|copy| {
            units.for_each_chunk(|_, chunk| Ok(copy.write_all(decoder.decode(chunk).as_bytes())?))
        })?;
        Ok(Self { encoding: Encoding::Utf16, interrupt: units.interrupt, ..copy })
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
        Ok(Self { encoding: Encoding::Returns, interrupt: self.interrupt, ..Self::of_bytes(bytes) })
    }

    fn copy_of_stream(stream: &mut dyn Read) -> Result<Self, Error> {
        Self::copy_of(|copy| match io::copy(&mut stream.take(LONGEST_STREAM + 1), copy)? {
            ..=LONGEST_STREAM => Ok(()),
            _ => Err(Cause::StreamTooLong(LONGEST_STREAM).into()),
        })
    }

    fn copy_of(fill: impl FnOnce(&mut dyn Write) -> Result<(), Error>) -> Result<Self, Error> {
        let mut copy = tempfile::spooled_tempfile(LONGEST_IN_MEMORY);
        fill(&mut copy)?;
        Ok(match copy.into_inner() {
            tempfile::SpooledData::InMemory(bytes) => Self::of_bytes(bytes.into_inner()),
            tempfile::SpooledData::OnDisk(file) => Self {
                range: 0..file.metadata()?.len(),
                content: Content::Copy(file.into()),
                ..Self::default()
            },
        })
    }

    /// Fills `buffer` with the bytes in `range`, which lies within `self.range`.
    pub fn read(&self, range: Range<u64>, buffer: &mut Vec<u8>) -> Result<(), Error> {
        self.interrupt.check()?;
        self.interrupt.note_read(range.end - range.start);
        buffer.resize((range.end - range.start) as usize, 0);
        match &self.content {
            Content::Memory(bytes) => {
                buffer.copy_from_slice(&bytes[range.start as usize..range.end as usize])
            }
            Content::File(file) | Content::Copy(file) => {
                os::read_exact_at(file, buffer, range.start).map_err(|error| {
                    match error.kind() {
                        io::ErrorKind::UnexpectedEof => Cause::Changed.into(),
                        _ => Error::from(error),
                    }
                })?
            }
        }
        Ok(())
    }

    /// Lends the bytes, unchanged, a piece at a time with its offset.
    pub fn for_each_chunk(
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

/// Waits for the input of a non-blocking pipe, and gives up on an interrupt.
struct InterruptiblePipe<'a> {
    pipe: &'a File,
    interrupt: &'a Interrupt,
}

impl Read for InterruptiblePipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            self.interrupt.check()?;
            match self.pipe.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    os::wait_for_input(self.pipe)
                }
                result => return result,
            }
        }
    }
}
