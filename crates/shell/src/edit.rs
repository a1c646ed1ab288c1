//! The user's editor.

use std::{
    ffi::OsStr,
    fs,
    io::{self, Write},
    os::unix::ffi::OsStrExt,
    path::Path,
};

use bstr::ByteSlice;

use crate::{link::Link, quote::quoted, system};

/// Edits `text` in a child of this process. `editor` is a command line.
pub fn here(editor: &[u8], text: &[u8]) -> io::Result<Vec<u8>> {
    edit(editor, text, |file| {
        let script = [editor, b" \"$1\""].concat();
        let status = system::run_script(OsStr::from_bytes(&script)).arg("sh").arg(file).status()?;
        Ok((!status.success()).then(|| status.to_string()))
    })
}

/// Has the stopped shell start its editor, which so gets the shell's folder and environment.
pub fn in_shell(link: &mut Link, text: &[u8]) -> io::Result<Vec<u8>> {
    let seen = link.shared.lock().seen.clone();
    let mut named = ["VISUAL", "EDITOR"].iter().filter_map(|name| seen.get(name));
    let editor = named.find(|name| !name.is_empty()).unwrap_or(b"vi");
    edit(editor, text, |file| {
        let words = [&b"__histx_edit"[..], &quoted(editor), &quoted(file.as_os_str().as_bytes())];
        let status = link.shell.ask_on_terminal(&words.join(&b' '))?;
        let status = status.trim_ascii().as_bstr();
        Ok((status != "0").then(|| format!("exit status: {status}")))
    })
}

/// `run` passes the file's name to the editor as an argument, never as code, and says how that failed.
fn edit(
    editor: &[u8],
    text: &[u8],
    run: impl FnOnce(&Path) -> io::Result<Option<String>>,
) -> io::Result<Vec<u8>> {
    let mut file = tempfile::Builder::new()
        .prefix("histx-fc-")
        .suffix(".sh")
        .tempfile_in(system::scratch_folder()?)?;
    file.write_all(text)?;
    if let Some(status) = run(file.path())? {
        let editor = editor.as_bstr();
        return Err(io::Error::other(format!(
            "the editor `{editor}` failed ({status}), so nothing was run"
        )));
    }
    // By name, since many editors replace the file.
    fs::read(file.path())
}
