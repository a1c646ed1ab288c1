//! The user's text editor, as `fc` and Ctrl-X Ctrl-E start it.

use std::{
    env,
    ffi::OsStr,
    fs,
    io::{self, Write},
    os::unix::ffi::OsStrExt,
    path::PathBuf,
    process::{Command, ExitStatus},
};

/// Opens a text in the user's editor, through a private temporary file.
///
/// ```
/// use std::process::Command;
///
/// let edited = histx_editors::ExternalEditor::default().edit(b"echo ls >>", b"cd\n", Command::status)?;
/// assert_eq!(edited, b"cd\nls\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct ExternalEditor {
    /// The POSIX shell that reads the editor's command line: by default `/bin/sh`.
    pub shell: Command,
    /// Where the file goes: by default the folder for temporary files.
    pub folder: PathBuf,
}

impl Default for ExternalEditor {
    fn default() -> Self {
        Self { shell: Command::new("/bin/sh"), folder: env::temp_dir() }
    }
}

impl ExternalEditor {
    /// Gives what `editor`, a command line such as `code -w`, makes of `text`. The file's name is passed
    /// to it as an argument, never as code. `run` gives the process its terminal, and waits for it.
    ///
    /// # Errors
    ///
    /// If the editor cannot be started, or fails.
    pub fn edit(
        mut self,
        editor: &[u8],
        text: &[u8],
        run: impl FnOnce(&mut Command) -> io::Result<ExitStatus>,
    ) -> io::Result<Vec<u8>> {
        let mut file =
            tempfile::Builder::new().prefix("histx-fc-").suffix(".sh").tempfile_in(self.folder)?;
        file.write_all(text)?;
        let script = [editor, b" \"$1\""].concat();
        let status =
            run(self.shell.arg("-c").arg(OsStr::from_bytes(&script)).arg("sh").arg(file.path()))?;
        if !status.success() {
            let editor = String::from_utf8_lossy(editor);
            return Err(io::Error::other(format!(
                "the editor `{editor}` failed ({status}), so nothing was run"
            )));
        }
        // By name, since many editors replace the file.
        fs::read(file.path())
    }
}
