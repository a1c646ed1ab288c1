//! The bytes of a file, readable at any offset and in an encoding that the formats understand.

use std::{
    fs::File,
    io::{self, Read, Write},
    ops::Range,
    os::unix::fs::{FileExt, FileTypeExt},
    path::Path,
    sync::Arc,
};

use rustix::fs::{Mode, OFlags};

use super::utf16::Decoder;
use crate::{Error, detect::refuse_known_binaries, error::Cause};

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
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    content: Content,
    /// What is read: all but the byte order mark, as long as the file was when it was opened.
    pub range: Range<u64>,
    pub encoding: Encoding,
}

#[derive(Clone, Debug)]
enum Content {
    /// Shared and never duplicated: closing any descriptor of a file drops its `fcntl` lock.
    File(Arc<File>),
    Memory(Vec<u8>),
}

impl Default for Content {
    fn default() -> Self {
        Self::Memory(Vec::new())
    }
}

/// Opens without waiting for the other end of a named pipe.
pub(crate) fn open_file(path: &Path, access: OFlags) -> Result<File, Error> {
    let flags = access | OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
    let file =
        rustix::fs::open(path, flags, Mode::RUSR | Mode::WUSR).map_err(|errno| match errno {
            rustix::io::Errno::ISDIR => Cause::NotHistory("a directory").into(),
            errno => Error::from(errno),
        })?;
    rustix::fs::fcntl_setfl(&file, access & OFlags::APPEND)?;
    Ok(file.into())
}

impl Source {
    pub fn new(file: Arc<File>) -> Result<Self, Error> {
        let metadata = file.metadata()?;
        let kind = metadata.file_type();
        let source = if kind.is_file() {
            Self {
                content: Content::File(file),
                range: 0..metadata.len(),
                encoding: Encoding::Bytes,
            }
        } else if kind.is_dir() {
            return Err(Cause::NotHistory("a directory").into());
        } else if kind.is_fifo() || kind.is_socket() {
            Self::copy_of(|copy| match io::copy(&mut (&*file).take(LONGEST_STREAM + 1), copy)? {
                ..=LONGEST_STREAM => Ok(()),
                _ => Err(Cause::StreamTooLong(LONGEST_STREAM).into()),
            })?
        } else if is_null_device(&metadata) {
            Self::default()
        } else {
            return Err(Cause::NotHistory("a device").into());
        };
        source.decoded()
    }

    fn decoded(self) -> Result<Self, Error> {
        let mut start = Vec::new();
        self.read(0..self.range.end.min(16), &mut start)?;
        refuse_known_binaries(&start)?;
        let big_endian = match start[..] {
            [0xef, 0xbb, 0xbf, ..] => {
                return Ok(Self {
                    range: 3..self.range.end,
                    encoding: Encoding::Utf8WithMark,
                    ..self
                });
            }
            [0xff, 0xfe, ..] => false,
            [0xfe, 0xff, ..] => true,
            _ => return Ok(self),
        };
        let (units, mut decoder) =
            (Self { range: 2..self.range.end, ..self }, Decoder::new(big_endian));
        let copy = Self::copy_of(|copy| {
            units.for_each_chunk(|_, chunk| Ok(copy.write_all(decoder.decode(chunk).as_bytes())?))
        })?;
        Ok(Self { encoding: Encoding::Utf16, ..copy })
    }

    fn copy_of(fill: impl FnOnce(&mut dyn Write) -> Result<(), Error>) -> Result<Self, Error> {
        let mut copy = tempfile::spooled_tempfile(LONGEST_IN_MEMORY);
        fill(&mut copy)?;
        let (length, content) = match copy.into_inner() {
            tempfile::SpooledData::InMemory(bytes) => {
                (bytes.get_ref().len() as u64, Content::Memory(bytes.into_inner()))
            }
            tempfile::SpooledData::OnDisk(file) => {
                (file.metadata()?.len(), Content::File(file.into()))
            }
        };
        Ok(Self { content, range: 0..length, encoding: Encoding::Bytes })
    }

    /// Fills `buffer` with the bytes in `range`, which lies within `self.range`.
    pub fn read(&self, range: Range<u64>, buffer: &mut Vec<u8>) -> Result<(), Error> {
        buffer.resize((range.end - range.start) as usize, 0);
        match &self.content {
            Content::Memory(bytes) => {
                buffer.copy_from_slice(&bytes[range.start as usize..range.end as usize])
            }
            Content::File(file) => {
                file.read_exact_at(buffer, range.start).map_err(|error| match error.kind() {
                    io::ErrorKind::UnexpectedEof => Cause::Changed.into(),
                    _ => Error::from(error),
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

/// `HISTFILE=/dev/null` is the usual way to keep no history.
fn is_null_device(metadata: &std::fs::Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    metadata.file_type().is_char_device()
        && std::fs::metadata("/dev/null").is_ok_and(|null| null.rdev() == metadata.rdev())
}
