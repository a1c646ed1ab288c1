//! The editor and the shell that `fc` starts.

use std::{
    env,
    ffi::OsStr,
    io::{self, Write},
    os::unix::{ffi::OsStrExt, process::ExitStatusExt},
    path::PathBuf,
    process::{Command, ExitStatus, Stdio},
};

use histx_editors::ExternalEditor;
use histx_hooks::Caller;
use tempfile::NamedTempFile;

use crate::{hooked, signals};

/// Counts the reruns that this process is inside of. A command can reach `histx r` again through
/// an alias or a script, which no look at its text would show.
const DEPTH: &str = "HISTX_RERUN_DEPTH";
const DEEPEST_RERUN: u32 = 4;
/// The kernel takes no longer argument.
const LONGEST_ARGUMENT: usize = 128_000;

pub fn edit(editor: &[u8], text: &[u8], output: Stdio) -> io::Result<Vec<u8>> {
    ExternalEditor::default().edit(editor, text, |command| wait_for(command.stdout(output)))
}

pub fn run(command: &[u8]) -> io::Result<u8> {
    let depth = env::var(DEPTH).ok().and_then(|depth| depth.parse::<u32>().ok()).unwrap_or(0);
    if depth >= DEEPEST_RERUN {
        return Err(io::Error::other("the command only reruns itself, so it was stopped"));
    }
    let mut shell = Command::new(users_shell());
    let fits = command.len() <= LONGEST_ARGUMENT
        && !command.contains(&0)
        && !matches!(command, [b'-' | b'+', ..]);
    let script = (!fits).then(|| private_file(&[command, b"\n"].concat())).transpose()?;
    match &script {
        Some(script) => shell.arg(script.path()),
        None => shell.arg("-c").arg(OsStr::from_bytes(command)),
    };
    wait_for(shell.env(DEPTH, (depth + 1).to_string())).map(status_code)
}

/// `$SHELL`, unless the hook of another shell has called.
fn users_shell() -> PathBuf {
    let default = env::var_os("SHELL").filter(|shell| !shell.is_empty()).map(PathBuf::from);
    match hooked::caller().map(|caller| caller.dialect().name()) {
        Some(name) => default.filter(|shell| shell.ends_with(name)).unwrap_or_else(|| name.into()),
        None => default.unwrap_or_else(|| "/bin/sh".into()),
    }
}

/// As a shell reports it.
fn status_code(status: ExitStatus) -> u8 {
    status
        .code()
        .or(status.signal().map(|signal| 128 + signal))
        .and_then(|code| code.try_into().ok())
        .unwrap_or(1)
}

fn wait_for(command: &mut Command) -> io::Result<ExitStatus> {
    Caller::VARIABLES.into_iter().fold(&mut *command, Command::env_remove);
    let status = signals::while_waiting(|| command.status());
    status.map_err(|error| {
        io::Error::new(
            error.kind(),
            format!("cannot start {}: {error}", command.get_program().display()),
        )
    })
}

fn private_file(text: &[u8]) -> io::Result<NamedTempFile> {
    let mut file = tempfile::Builder::new().prefix("histx-fc-").suffix(".sh").tempfile()?;
    file.write_all(text)?;
    Ok(file)
}
