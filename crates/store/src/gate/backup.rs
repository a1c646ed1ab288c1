//! The files that we make beside a history file: temporary ones, and backups.

use std::{
    ffi::OsString,
    fs::{self, File, Metadata},
    io,
    path::{Path, PathBuf},
};

use tempfile::NamedTempFile;

use super::lock::takes_no_new_file;
use crate::{
    Error,
    file::{HistoryFile, folder_of},
    os,
    path::with_suffix,
};

/// Follows the file's name in that of a temporary file.
const TEMPORARY: &str = ".histx-";
const RANDOM_LETTERS: usize = 12;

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

/// Has `copy` fill the first free one of `F.bak`, `F.bak.1`, ...
pub(super) fn back_up(
    path: &Path,
    copy: impl FnOnce(&mut NamedTempFile) -> Result<(), Error>,
) -> Result<PendingBackup, Error> {
    let mut backup = temporary_beside(path)?;
    copy(&mut backup)?;
    // It keeps its private mode, whatever that of the file is.
    _ = os::copy_owner(&fs::metadata(path)?, backup.as_file());
    os::sync(backup.as_file())?;
    let is_beside =
        folder_of(backup.path()).canonicalize().ok() == folder_of(path).canonicalize().ok();
    let model =
        if is_beside { path.into() } else { backup.path().with_file_name(name_and(path, "")) };
    loop {
        let path = next_backup(&model);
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

pub(super) fn next_backup(file: &Path) -> PathBuf {
    let (mut path, mut number) = (with_suffix(file, ".bak"), 0_u64);
    while fs::symlink_metadata(&path).is_ok() {
        number += 1;
        path = with_suffix(file, &format!(".bak.{number}"));
    }
    path
}

/// The temporary files beside `file`, each with what follows the random part of its name.
pub(super) fn leftovers(file: &HistoryFile) -> Vec<(PathBuf, Vec<u8>)> {
    let mut found = Vec::new();
    for path in [file.real_path(), file.path.clone()] {
        let prefix = name_and(&path, TEMPORARY);
        for entry in fs::read_dir(folder_of(&path)).into_iter().flatten().flatten() {
            let name = entry.file_name();
            let rest = name.as_encoded_bytes().strip_prefix(prefix.as_encoded_bytes());
            let end = rest.and_then(|rest| rest.get(RANDOM_LETTERS..));
            found.extend(end.map(|end| (entry.path(), end.to_vec())));
        }
        if !file.path.is_symlink() {
            break;
        }
    }
    found
}
