//! The files that we make beside a history file: temporary ones, and backups.

use std::{
    ffi::OsString,
    fs::{self, File, Metadata},
    io,
    path::{Path, PathBuf},
};

use tempfile::NamedTempFile;

use super::{
    handle::{HistoryFile, folder_of},
    lock::takes_no_new_file,
};
use crate::{Error, os};

/// Follows the file's name in that of a temporary file.
pub(super) const TEMPORARY: &str = ".histx-";
pub(super) const RANDOM_LETTERS: usize = 12;

/// A file that only we can read, beside `path` or else in the folder for temporary files.
pub(super) fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let prefix = name_and(path, TEMPORARY);
    let mut builder = tempfile::Builder::new();
    builder.prefix(&prefix).rand_bytes(RANDOM_LETTERS);
    match builder.tempfile_in(folder_of(path)) {
        Err(error) if takes_no_new_file(&error) => builder.tempfile(),
        made => made,
    }
}

pub(super) fn name_and(path: &Path, suffix: &str) -> OsString {
    let mut name = path.file_name().unwrap_or_default().to_owned();
    name.push(suffix);
    name
}

/// Says whether the owner and the group could be copied. If not, neither is the mode, which would
/// let other people in.
pub(super) fn make_like(model: &Metadata, file: &File) -> io::Result<bool> {
    if os::copy_owner(model, file).is_err() {
        return Ok(false);
    }
    file.set_permissions(model.permissions()).map(|()| true)
}

/// Not every file system can sync a folder, and the rename has happened either way.
pub(super) fn sync_folder(path: &Path) {
    _ = File::open(folder_of(path)).and_then(|folder| os::sync(&folder));
}

/// A backup that is removed again, unless the change that it was made for goes through.
pub(super) struct PendingBackup(Option<PathBuf>);

impl PendingBackup {
    pub fn keep(mut self) -> Option<PathBuf> {
        self.0.take()
    }
}

impl Drop for PendingBackup {
    fn drop(&mut self) {
        self.0.iter().for_each(|path| _ = fs::remove_file(path));
    }
}

impl HistoryFile {
    /// Has `copy` fill the first free one of `F.bak`, `F.bak.1`, ...
    pub(super) fn back_up(
        &self,
        copy: impl FnOnce(&mut NamedTempFile) -> Result<(), Error>,
    ) -> Result<PendingBackup, Error> {
        let mut backup = temporary_beside(&self.path)?;
        copy(&mut backup)?;
        make_like(&fs::metadata(&self.path)?, backup.as_file())?;
        os::sync(backup.as_file())?;
        let is_beside = backup.path().parent().and_then(|folder| folder.canonicalize().ok())
            == folder_of(&self.path).canonicalize().ok();
        let place = if is_beside {
            self.clone()
        } else {
            self.sibling(backup.path().with_file_name(name_and(&self.path, "")))
        };
        loop {
            let path = place.next_backup();
            match backup.persist_noclobber(&path) {
                Ok(_) => {
                    sync_folder(&path);
                    return Ok(PendingBackup(Some(path)));
                }
                Err(failure) if failure.error.kind() == io::ErrorKind::AlreadyExists => {
                    backup = failure.file
                }
                Err(failure) => return Err(failure.error.into()),
            }
        }
    }

    pub(super) fn next_backup(&self) -> PathBuf {
        let (mut path, mut number) = (self.beside(".bak"), 0_u64);
        while fs::symlink_metadata(&path).is_ok() {
            number += 1;
            path = self.beside(&format!(".bak.{number}"));
        }
        path
    }
}
