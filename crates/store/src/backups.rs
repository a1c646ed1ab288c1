//! Where our backups are, so that a secret can be taken out of them later.

use std::{
    env, fs,
    io::{self, Write},
    path::{self, Path, PathBuf},
};

use crate::{HistoryFile, Home, file::folder_of, os};

/// Below the folder for programs' state. Each path in it ends with NUL.
const LIST: &str = "histx/backups";

impl Home {
    /// The backups that were made of files [with this home](HistoryFile::with_home), and are not
    /// beside a history in its usual place.
    pub fn stray_backups(&self) -> Vec<PathBuf> {
        let list =
            self.environment().state(LIST).and_then(|list| fs::read(list).ok()).unwrap_or_default();
        let paths = list.split(|&byte| byte == 0).filter_map(os::path_of);
        paths.filter(|path| path.is_file()).collect()
    }
}

impl HistoryFile {
    /// Its backups in the folder for temporary files, where they go if its own takes no new file.
    pub fn backups_in_temporary_folder(&self) -> Vec<PathBuf> {
        let prefix =
            [self.path.file_name().unwrap_or_default().as_encoded_bytes(), b".bak"].concat();
        let entries = fs::read_dir(env::temp_dir()).into_iter().flatten().flatten();
        entries
            .filter(|entry| entry.file_name().as_encoded_bytes().starts_with(&prefix))
            // Other users write to that folder too.
            .filter(|entry| entry.metadata().is_ok_and(|file| file.is_file() && os::is_ours(&file)))
            .map(|entry| entry.path())
            .collect()
    }

    /// Adds `backup` to the [`Home::stray_backups`], if it is one.
    pub(crate) fn note_backup(&self, backup: &Path) -> io::Result<()> {
        let Some((home, list)) =
            self.home.as_ref().and_then(|it| Some((it, it.environment().state(LIST)?)))
        else {
            return Ok(());
        };
        let backup = path::absolute(backup)?;
        let is_usual = home.files(self.hints.format).iter().any(|usual| usual.is_same_file(self));
        if is_usual || home.stray_backups().contains(&backup) {
            return Ok(());
        }
        os::make_private_folders(folder_of(&list))?;
        let entry = [backup.as_os_str().as_encoded_bytes(), b"\0"].concat();
        os::open_to_append(&list)?.write_all(&entry)
    }
}
