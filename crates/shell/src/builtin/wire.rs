//! What the client and the server say to each other.

use std::{
    io::{self, BufRead, BufReader, Read, Write},
    os::unix::net::UnixStream,
};

use serde::{Deserialize, Serialize, de::DeserializeOwned};

#[derive(Serialize, Deserialize)]
pub struct Call {
    /// The id of the shell, or the subshell, that has started the client.
    pub parent: i32,
    /// How many functions deep it is.
    pub depth: usize,
    /// Whether it comes from a hook or a trap, and not from the line that was typed.
    pub is_in_hook: bool,
    pub words: Vec<Vec<u8>>,
    /// The words of a [`Snapshot`](crate::snapshot::Snapshot).
    pub state: Vec<Vec<u8>>,
}

/// What the server has the client do.
#[derive(Serialize, Deserialize)]
pub enum Task {
    /// The client answers with [`Edited`].
    Edit { editor: Vec<u8>, text: Vec<u8> },
    /// The client answers with the content of this file.
    Read { name: Vec<u8> },
    /// The client appends to this file.
    Write { name: Vec<u8>, content: Vec<u8> },
    /// The output follows, as it is.
    Done { status: u8, messages: Vec<String>, echo: Option<Vec<u8>> },
}

#[derive(Serialize, Deserialize)]
pub struct Edited {
    pub text: Vec<u8>,
    pub is_in_foreground: bool,
}

pub struct Channel(BufReader<UnixStream>);

impl Channel {
    pub fn new(stream: UnixStream) -> Self {
        Self(BufReader::new(stream))
    }

    pub fn send(&mut self, message: &impl Serialize) -> io::Result<()> {
        self.send_bytes(&[serde_json::to_vec(message)?, b"\n".to_vec()].concat())
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.get_mut().write_all(bytes)
    }

    pub fn receive<T: DeserializeOwned>(&mut self) -> io::Result<T> {
        let mut line = Vec::new();
        self.0.read_until(b'\n', &mut line)?;
        Ok(serde_json::from_slice(&line)?)
    }

    /// Has the client do a task, which may fail with a message.
    pub fn ask<T: DeserializeOwned>(&mut self, task: &Task) -> io::Result<Result<T, String>> {
        self.send(task).and_then(|()| self.receive())
    }

    pub fn receive_rest(&mut self) -> io::Result<Vec<u8>> {
        let mut rest = Vec::new();
        self.0.read_to_end(&mut rest).map(|_| rest)
    }
}
