//! The client, as the host of a builtin.

use std::{
    fs,
    io::{self, Write},
    os::unix::fs::FileTypeExt,
    path::PathBuf,
};

use histx_fc::{Host, Request};
use tempfile::NamedTempFile;

use super::wire::{Channel, Reply};
use crate::snapshot::Snapshot;

pub struct Caller {
    pub channel: Channel,
    pub seen: Snapshot,
    pub depth: usize,
    pub output: Vec<u8>,
    pub messages: Vec<String>,
    /// Whether the shell has hooks that must see a command before it is recorded.
    pub vets: bool,
    /// A command that was held back for them.
    pub to_vet: Option<Vec<u8>>,
    /// What the builtin gets in place of a file that only the client can open.
    pub stand_in: Option<NamedTempFile>,
}

impl Caller {
    /// Sets up a stand-in if the request names a stream. Gives the reason if that cannot be read.
    pub fn open_stream(&mut self, request: &Request) -> io::Result<Option<String>> {
        let name = request.file_to_read().or(request.file_to_write());
        let Some(name) = name.filter(|name| self.is_stream(name)) else { return Ok(None) };
        let stand_in = self.stand_in.insert(NamedTempFile::new()?);
        if request.file_to_read().is_none() {
            return Ok(None);
        }
        self.channel.send(&Reply::Read { name: name.to_vec() })?;
        match self.channel.receive::<Result<Vec<u8>, String>>()? {
            Ok(content) => stand_in.write_all(&content).map(|()| None),
            Err(reason) => Ok(Some(reason)),
        }
    }

    /// Has the client pass on what the request has written to a stand-in.
    pub fn close_stream(&mut self, request: &Request) -> io::Result<Result<(), String>> {
        let Some((stand_in, name)) = self.stand_in.take().zip(request.file_to_write()) else {
            return Ok(Ok(()));
        };
        let content = fs::read(stand_in.path())?;
        self.channel.send(&Reply::Write { name: name.to_vec(), content })?;
        self.channel.receive()
    }

    /// In histx's process, `/dev/stdout` and `/dev/fd/63` are other files, and a pipe would block it.
    fn is_stream(&self, name: &[u8]) -> bool {
        let path = self.seen.locate(name);
        let is_pipe = fs::metadata(&path).is_ok_and(|file| file.file_type().is_fifo());
        let descriptors =
            ["/dev/fd", "/dev/stderr", "/dev/stdin", "/dev/stdout", "/dev/tty", "/proc/self"];
        is_pipe || descriptors.iter().any(|start| path.starts_with(start))
    }
}

impl Host for Caller {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.output
    }

    fn variable(&self, name: &str) -> Option<Vec<u8>> {
        self.seen.get(name).filter(|value| !value.is_empty()).map(<[u8]>::to_vec)
    }

    fn confirm(&mut self, command: &[u8]) -> io::Result<bool> {
        self.to_vet = self.vets.then(|| command.to_vec());
        Ok(!self.vets)
    }

    fn warn(&mut self, message: &str) {
        self.messages.push(message.to_owned());
    }

    fn locate(&self, name: &[u8]) -> PathBuf {
        self.stand_in.as_ref().map_or_else(|| self.seen.locate(name), |file| file.path().into())
    }

    fn scope(&self) -> usize {
        self.depth
    }
}
