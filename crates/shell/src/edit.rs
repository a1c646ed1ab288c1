//! The user's editor.

use std::{ffi::OsStr, io, os::unix::ffi::OsStrExt, process::Command};

use bstr::ByteSlice;
use histx_editors::ExternalEditor;

use crate::{link::Link, system};

/// Edits `text` with the stopped shell's editor, in its folder and with its environment.
pub fn as_in_shell(link: &mut Link, text: &[u8]) -> io::Result<Vec<u8>> {
    let seen = link.shared.lock().seen.clone();
    let mut named = ["VISUAL", "EDITOR"].iter().filter_map(|name| seen.get(name));
    let editor = named.find(|name| !name.is_empty()).unwrap_or(b"vi");
    let printed = link.shell.ask(b"__histx_client environment")?;
    let variables = printed.split_str("\0").filter_map(|pair| pair.split_once_str("="));
    edit(editor, text, |command| {
        command.env_clear();
        command.envs(
            variables.map(|(name, value)| (OsStr::from_bytes(name), OsStr::from_bytes(value))),
        );
        // The shell may be in a folder that has been removed.
        if let Ok(folder) = seen.locate(b".").canonicalize() {
            command.current_dir(folder);
        }
    })
}

pub fn edit(editor: &[u8], text: &[u8], prepare: impl FnOnce(&mut Command)) -> io::Result<Vec<u8>> {
    let mut shell = system::sh();
    prepare(&mut shell);
    ExternalEditor { shell, folder: system::scratch_folder()? }.edit(editor, text, Command::status)
}
