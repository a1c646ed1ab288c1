//! The user's editor.

use std::{
    ffi::OsStr,
    fs,
    io::{self, Write},
    os::unix::ffi::OsStrExt,
    process::Command,
};

use bstr::ByteSlice;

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

/// `editor` is a command line. The file's name is passed to it as an argument, never as code.
pub fn edit(editor: &[u8], text: &[u8], prepare: impl FnOnce(&mut Command)) -> io::Result<Vec<u8>> {
    let folder = system::scratch_folder()?;
    let mut file =
        tempfile::Builder::new().prefix("histx-fc-").suffix(".sh").tempfile_in(folder)?;
    file.write_all(text)?;
    let mut command = system::run_script(OsStr::from_bytes(&[editor, b" \"$1\""].concat()));
    prepare(command.arg("sh").arg(file.path()));
    let status = command.status()?;
    if !status.success() {
        let editor = editor.as_bstr();
        return Err(io::Error::other(format!(
            "the editor `{editor}` failed ({status}), so nothing was run"
        )));
    }
    // By name, since many editors replace the file.
    fs::read(file.path())
}
