//! The user's editor.

use std::{
    ffi::OsStr,
    fs,
    io::{self, Write},
    os::unix::ffi::OsStrExt,
    process::Command,
};

use bstr::ByteSlice;

/// `editor` is a command line. The file's name is passed to it as an argument, never as code.
pub fn edit(editor: &[u8], text: &[u8]) -> io::Result<Vec<u8>> {
    let mut file = tempfile::Builder::new().prefix("histx-fc-").suffix(".sh").tempfile()?;
    file.write_all(text)?;
    let script = [editor, b" \"$1\""].concat();
    let mut shell = Command::new("/bin/sh");
    let status =
        shell.arg("-c").arg(OsStr::from_bytes(&script)).arg("sh").arg(file.path()).status()?;
    if !status.success() {
        let editor = editor.as_bstr();
        return Err(io::Error::other(format!(
            "the editor `{editor}` failed ({status}), so nothing was run"
        )));
    }
    // By name, since many editors replace the file.
    fs::read(file.path())
}
