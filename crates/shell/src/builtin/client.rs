//! The process that the shell starts for a builtin.

use std::{
    env,
    ffi::{OsStr, OsString},
    fs::{self, File},
    io::{self, Write},
    os::unix::{ffi::OsStrExt, net::UnixStream, process::parent_id},
    path::Path,
};

use rustix::{process::getpgrp, termios::tcgetpgrp};

use super::wire::{Call, Channel, Edited, Task};
use crate::{
    Error,
    edit::edit,
    message::{echo, show, warn},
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
    // The prompt asks for this, to start an editor as the shell would.
    if matches!(words, [_, word] if word == "environment") {
        let pairs =
            env::vars_os().map(|(name, value)| [name.as_bytes(), b"=", value.as_bytes()].concat());
        return Ok(io::stdout().write_all(&bstr::join("\0", pairs)).map(|()| 0)?);
    }
    let (socket, call) = parse(words)
        .ok_or_else(|| io::Error::other("only the prompt's own shell can call this"))?;
    let mut channel = Channel::new(UnixStream::connect(socket)?);
    channel.send(&call)?;
    loop {
        match channel.receive()? {
            Task::Edit { editor, text } => {
                signals::outlive_interruptions()?;
                let edited = edit(&editor, &text, |_| {}).map_err(|error| error.to_string());
                let is_in_foreground = tcgetpgrp(io::stdin()) == Ok(getpgrp());
                channel.send(&edited.map(|text| Edited { text, is_in_foreground }))?;
            }
            Task::Read { name } => channel.send(&with_file(&name, read))?,
            Task::Write { name, content } => channel.send(&with_file(&name, |path| {
                show(File::options().append(true).open(path)?, &content)
            }))?,
            Task::Done { status, messages, echo: command } => {
                show(io::stdout(), &channel.receive_rest()?)?;
                messages.iter().for_each(warn);
                command.iter().for_each(|command| echo(command));
                return Ok(status);
            }
        }
    }
}

/// As `__histx_builtin` lays them out.
fn parse(words: &[OsString]) -> Option<(&OsString, Call)> {
    let [socket, depth, in_hook, count, rest @ ..] = words else { return None };
    let number = |word: &OsString| word.to_str()?.parse().ok();
    let bytes = |words: &[OsString]| words.iter().map(|word| word.as_bytes().to_vec()).collect();
    let (words, state) = rest.split_at_checked(number(count)?)?;
    let call = Call {
        parent: parent_id().cast_signed(),
        depth: number(depth).unwrap_or(0),
        is_in_hook: !in_hook.is_empty(),
        words: bytes(words),
        state: bytes(state),
    };
    Some((socket, call))
}

fn with_file<T>(name: &[u8], work: impl FnOnce(&Path) -> io::Result<T>) -> Result<T, String> {
    let path = Path::new(OsStr::from_bytes(name));
    work(path).map_err(|error| format!("{}: {error}", path.display()))
}

/// Neither bash nor zsh reads a history from a pipe or a terminal.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    match fs::metadata(path)?.is_file() {
        true => fs::read(path),
        false => Err(io::Error::other("not a regular file, so nothing was read")),
    }
}
