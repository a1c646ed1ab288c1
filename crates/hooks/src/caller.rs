//! What the `histx` function of zsh or bash tells the program, in `HISTX_*` variables.
//!
//! These shells save their commands late. For reading, the function hands over the unsaved ones,
//! and the file is not touched. Before writing, the program has the shell save them itself, since
//! only then does the shell know that they are saved.

use std::{
    env, fs,
    io::{self, Write},
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
    sync::Arc,
    time::SystemTime,
};

use bstr::ByteSlice;
use histx_fc::Dialect;
use histx_store::HistoryFile;
use rustix::{process::getpgrp, termios::tcgetpgrp};

const SAVE_AND_CALL_AGAIN: u8 = 75;
const CALL_AGAIN: u8 = 76;

/// The zsh or bash whose hook has started this process.
#[derive(Clone, Debug)]
pub struct Caller {
    dialect: Dialect,
    histfile: Option<PathBuf>,
    /// As the shell would append them. `None` if it is set to save nothing.
    unsaved: Option<Arc<[u8]>>,
    previous: Option<Vec<u8>>,
}

impl Caller {
    /// What the hook sets for this process alone. A command that it runs must not inherit them.
    pub const VARIABLES: [&str; 5] =
        ["HISTX_SHELL", "HISTX_HISTFILE", "HISTX_STATE", "HISTX_UNSAVED", "HISTX_PREVIOUS"];

    /// `None` if no hook has started it. Call it once: the unsaved commands may come through a pipe.
    pub fn of_process() -> Option<Self> {
        let read = |variable| fs::read(path_in(variable)?).ok();
        Some(Self {
            dialect: env::var("HISTX_SHELL").ok()?.parse().ok()?,
            histfile: path_in("HISTX_HISTFILE"),
            unsaved: read("HISTX_UNSAVED").map(Arc::from),
            previous: read("HISTX_PREVIOUS"),
        })
    }

    /// Which shell it is.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Its `HISTFILE`, exported or not.
    pub fn histfile(&self) -> Option<&Path> {
        self.histfile.as_deref()
    }

    /// The command that its own `r` or `fc -s` would take, without the blanks around it.
    /// It is known once the shell has saved its list.
    pub fn previous(&self) -> Option<&[u8]> {
        self.previous.as_deref().map(<[u8]>::trim_ascii)
    }

    /// Whether the shell saves its commands in `file`, and reads it again when it is rewritten.
    pub fn follows(&self, file: &HistoryFile) -> bool {
        let is_file = |path| file.is_same_file(&file.sibling(path));
        self.unsaved.is_some() && self.histfile().is_some_and(is_file)
    }

    /// If `file` is the shell's own, the same [with its unsaved commands](HistoryFile::with_unsaved).
    pub fn complete(&self, file: HistoryFile) -> HistoryFile {
        match self.unsaved() {
            Some(unsaved) if self.follows(&file) => file.with_unsaved(Arc::clone(unsaved)),
            _ => file,
        }
    }

    /// The status with which a program that is about to write must exit instead. It is then called again.
    pub fn status_before_writing(&self) -> Option<u8> {
        self.unsaved()?;
        // A job in the background has a copy of the list, which the shell may have saved since.
        let foreground = fs::File::open("/dev/tty").ok().and_then(|tty| tcgetpgrp(tty).ok());
        let is_in_background = foreground.is_some_and(|group| group != getpgrp());
        Some(if is_in_background { CALL_AGAIN } else { SAVE_AND_CALL_AGAIN })
    }

    fn unsaved(&self) -> Option<&Arc<[u8]>> {
        self.unsaved.as_ref().filter(|unsaved| !unsaved.is_empty())
    }
}

/// Tells each hooked zsh and bash that the file at `path` has been written anew.
///
/// They read `histx/rewritten` in the folder for state, which has a line for each file: the time of
/// its last rewrite in microseconds, a blank, and its path. Where no hook has made that folder, this
/// does nothing.
///
/// # Errors
///
/// If the note cannot be written.
pub fn announce_rewrite(path: &Path) -> io::Result<()> {
    let Some(folder) = state_folder().filter(|folder| folder.is_dir()) else { return Ok(()) };
    let (notes, path) = (folder.join("rewritten"), path.canonicalize()?);
    let is_about_another_file = |line: &&[u8]| {
        let noted = line.split_once_str(" ").and_then(|(_, noted)| noted.to_path().ok());
        noted.is_some_and(|noted| noted != path && noted.exists())
    };
    let old = fs::read(&notes).unwrap_or_default();
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
    // The shells do arithmetic on the start of each line, so no part of a name may get there.
    let line =
        [format!("{now} ").as_bytes(), &path.as_os_str().as_bytes().replace("\n", "?")].concat();
    let mut new = tempfile::NamedTempFile::new_in(&folder)?;
    for line in old.lines().filter(is_about_another_file).chain([&line[..]]) {
        new.write_all(&[line, b"\n"].concat())?;
    }
    new.persist(notes)?;
    Ok(())
}

fn state_folder() -> Option<PathBuf> {
    let usual =
        || path_in("XDG_STATE_HOME").or_else(|| Some(path_in("HOME")?.join(".local/state")));
    path_in("HISTX_STATE").or_else(|| Some(usual()?.join("histx")))
}

fn path_in(variable: &str) -> Option<PathBuf> {
    env::var_os(variable).filter(|path| !path.is_empty()).map(PathBuf::from)
}
