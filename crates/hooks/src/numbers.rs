//! The file in which a session keeps its event numbers. A shell variable would be too slow.

use std::{
    env,
    fs::{self, DirBuilder},
    hash::{BuildHasher, RandomState},
    io::{self, Write},
    os::unix::fs::DirBuilderExt,
    path::{Path, PathBuf},
};

use rustix::{
    io::Errno,
    process::{Pid, test_kill_process},
};
use serde::{Deserialize, Serialize};

use crate::recall::{Numbering, Recall};

/// Only the shell has the key, so a file that outlives it tells nothing of any command.
#[derive(Debug, Deserialize, Serialize)]
pub struct NumbersFile {
    path: PathBuf,
    key: u64,
}

impl NumbersFile {
    pub fn create(recall: &Recall, shell_pid: i32) -> io::Result<Self> {
        let folder = folder().ok_or_else(|| io::Error::other("HOME is not set"))?;
        DirBuilder::new().recursive(true).mode(0o700).create(&folder)?;
        remove_leftovers(&folder, shell_pid)?;

        let key = RandomState::new().hash_one(shell_pid);
        let mut file =
            tempfile::Builder::new().prefix(&format!("{shell_pid}-")).tempfile_in(folder)?;
        file.write_all(&recall.numbering(key).to_bytes())?;
        Ok(Self { path: file.keep()?.1, key })
    }

    pub fn read(&self) -> io::Result<Numbering> {
        Ok(Numbering::from_bytes(self.key, &fs::read(&self.path)?))
    }

    pub fn remove(self) -> io::Result<()> {
        fs::remove_file(self.path)
    }
}

fn folder() -> Option<PathBuf> {
    let named = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    Some(named.or_else(|| Some(env::home_dir()?.join(".cache")))?.join("histx/numbers"))
}

/// Those of this shell, and of shells that have ended. nushell cannot tell us when it does.
fn remove_leftovers(folder: &Path, shell_pid: i32) -> io::Result<()> {
    let has_ended =
        |pid| Pid::from_raw(pid).is_some_and(|pid| test_kill_process(pid) == Err(Errno::SRCH));
    for entry in fs::read_dir(folder)?.flatten() {
        let name = entry.file_name();
        let owner = name.to_str().and_then(|name| name.split_once('-')?.0.parse().ok());
        if owner.is_some_and(|pid| pid == shell_pid || has_ended(pid)) {
            // Another shell may be at the same work.
            _ = fs::remove_file(entry.path());
        }
    }
    Ok(())
}
