//! The bytes of a file or a stream, as the formats want them.

use std::{
    fs::File,
    io::{self, Read},
    sync::Arc,
};

use histx_formats::text::{ReadAt, Source};

use crate::{
    error::{Cause, Error},
    interrupt::Interrupt,
    os,
};

/// A pipe is copied before it is read, and may never end.
const LONGEST_STREAM: u64 = 256 << 20;
/// A longer copy goes to a temporary file.
const LONGEST_IN_MEMORY: usize = 1 << 20;

/// `file` is shared and never duplicated: closing any descriptor of a file drops its `fcntl` lock.
pub(crate) fn of_file(file: Arc<File>, interrupt: &Interrupt) -> Result<Source, Error> {
    let metadata = file.metadata()?;
    if metadata.is_file() {
        let file = OpenFile { file, interrupt: interrupt.clone() };
        Ok(Source::new(file, metadata.len()).decoded()?)
    } else if os::is_stream(&metadata) {
        of_stream(&mut InterruptiblePipe { pipe: &file, interrupt }, interrupt)
    } else if os::is_null_device(&metadata) {
        Ok(Source::default())
    } else {
        let what = if metadata.is_dir() { "a directory" } else { "a device" };
        Err(histx_formats::Error::NotHistory(what).into())
    }
}

pub(crate) fn of_stream(stream: &mut dyn Read, interrupt: &Interrupt) -> Result<Source, Error> {
    let mut copy = tempfile::spooled_tempfile(LONGEST_IN_MEMORY);
    if io::copy(&mut stream.take(LONGEST_STREAM + 1), &mut copy)? > LONGEST_STREAM {
        return Err(Cause::StreamTooLong(LONGEST_STREAM).into());
    }
    match copy.into_inner() {
        tempfile::SpooledData::InMemory(it) => Ok(Source::of_bytes(it.into_inner()).decoded()?),
        tempfile::SpooledData::OnDisk(file) => of_file(file.into(), interrupt),
    }
}

#[derive(Debug)]
struct OpenFile {
    file: Arc<File>,
    interrupt: Interrupt,
}

impl ReadAt for OpenFile {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.interrupt.check()?;
        self.interrupt.note_read(buffer.len() as u64);
        os::read_exact_at(&self.file, buffer, offset).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => Error::from(Cause::Changed).into(),
            _ => error,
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
