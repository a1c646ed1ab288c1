//! The process that the shell starts for a builtin.

use std::{
    ffi::OsString,
    io,
    os::unix::{ffi::OsStrExt, net::UnixStream},
};

use super::wire::{Call, Channel, Edited, Reply};
use crate::{
    Error,
    edit::edit,
    message::{show, warn},
    signals,
};

/// Runs a builtin for a [`Shell`](crate::Shell), in the process that its shell has started for that.
///
/// `words` are the program's arguments, after those that were given to [`Shell::new`](crate::Shell::new).
/// Gives the status to exit with.
///
/// # Errors
///
/// If the prompt has gone, or the output cannot be written.
pub fn run_builtin(words: &[OsString]) -> Result<u8, Error> {
    let (socket, call) = parse(words)
        .ok_or_else(|| io::Error::other("only the prompt's own shell can call this"))?;
    let mut channel = Channel::new(UnixStream::connect(socket)?);
    channel.send(&call)?;
    loop {
        match channel.receive()? {
            Reply::Edit { editor, text } => {
                signals::outlive_interruptions()?;
                let edited: Edited = edit(&editor, &text).map_err(|error| error.to_string());
                channel.send(&edited)?;
            }
            Reply::Done { status, messages, echo } => {
                show(io::stdout(), &channel.receive_rest()?)?;
                messages.iter().for_each(warn);
                if let Some(command) = echo {
                    show(io::stderr(), &[&command[..], b"\n"].concat())?;
                }
                return Ok(status);
            }
        }
    }
}

/// As `__histx_builtin` lays them out.
fn parse(words: &[OsString]) -> Option<(&OsString, Call)> {
    let [socket, depth, count, rest @ ..] = words else { return None };
    let number = |word: &OsString| word.to_str()?.parse().ok();
    let bytes = |words: &[OsString]| words.iter().map(|word| word.as_bytes().to_vec()).collect();
    let (words, state) = rest.split_at_checked(number(count)?)?;
    Some((
        socket,
        Call { depth: number(depth).unwrap_or(0), words: bytes(words), state: bytes(state) },
    ))
}
