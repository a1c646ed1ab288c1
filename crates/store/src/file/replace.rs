//! Putting new content in a file's place, so that a crash leaves the old or the new.

use std::{
    ffi::OsString,
    fs::{self, File},
    io::{self, Seek},
    os::unix::fs::{FileExt, MetadataExt, fchown},
    path::{Path, PathBuf},
};

use rustix::fs::OFlags;
use tempfile::NamedTempFile;

use super::{
    handle::HistoryFile,
    lock::{Lock, is_at},
};
use crate::{Error, error::Cause, read::Encoding, spec::Replacing};

const RANDOM_LETTERS: usize = 12;

/// The new content, in a temporary file beside the real one: a symlink stays a symlink.
pub(super) struct Replacement {
    target: PathBuf,
    pub temporary: NamedTempFile,
    old_length: u64,
}

impl Replacement {
    pub fn new(file: &HistoryFile, lock: &Lock) -> Result<Self, Error> {
        let target = fs::canonicalize(&file.path)?;
        // Beside nushell's file, a leftover may be the only whole copy.
        if lock.reader.layout.lines.traits().replacing == Replacing::Rename {
            remove_leftovers(&target);
        }
        let is_utf16 = lock.reader.source.encoding == Encoding::Utf16;
        let old_length =
            if is_utf16 { lock.file.metadata()?.len() } else { lock.reader.source.range.end };
        Ok(Self { temporary: temporary_like(&target, &lock.file)?, target, old_length })
    }

    pub fn commit(self, lock: &Lock) -> Result<(), Error> {
        self.temporary.as_file().sync_all()?;
        // bash takes no lock. This leaves it only the moment between here and the rename.
        if !is_at(&lock.file, &self.target) || lock.file.metadata()?.len() != self.old_length {
            return Err(Cause::Changed.into());
        }
        if lock.reader.layout.lines.traits().replacing == Replacing::InPlace && self.old_length > 0
        {
            return self.copy_in_place(&lock.file);
        }
        self.temporary.persist(&self.target).map_err(|failure| failure.error)?;
        sync_folder(&self.target);
        Ok(())
    }

    /// nushell would go on writing to a file that was renamed away. Until the copy is whole, the
    /// temporary file stays, so that a crash loses nothing.
    fn copy_in_place(mut self, mut file: &File) -> Result<(), Error> {
        let new = self.temporary.as_file();
        let length = new.metadata()?.len();
        rustix::fs::fcntl_setfl(file, OFlags::empty())?;
        // A full disk must show before any old byte is gone.
        let growth = vec![b'\n'; length.saturating_sub(self.old_length) as usize];
        if let Err(error) = file.write_all_at(&growth, self.old_length) {
            file.set_len(self.old_length)?;
            return Err(error.into());
        }
        self.temporary.disable_cleanup(true);
        self.temporary.rewind()?;
        file.rewind()?;
        io::copy(&mut self.temporary, &mut file)?;
        file.set_len(length)?;
        file.sync_all()?;
        self.temporary.disable_cleanup(false);
        Ok(())
    }
}

/// Copies the file to the first free name of `F.bak`, `F.bak.1`, ...
pub(super) fn back_up(file: &HistoryFile, lock: &Lock) -> Result<PathBuf, Error> {
    let mut copy = temporary_like(&file.path, &lock.file)?;
    (&*lock.file).rewind()?;
    io::copy(&mut &*lock.file, &mut copy)?;
    copy.as_file().sync_all()?;
    let mut path = file.beside(".bak");
    for attempt in 1_u64.. {
        match copy.persist_noclobber(&path) {
            Ok(_) => break,
            Err(failure) if failure.error.kind() == io::ErrorKind::AlreadyExists => {
                copy = failure.file
            }
            Err(failure) => return Err(failure.error.into()),
        }
        path = file.beside(&format!(".bak.{attempt}"));
    }
    sync_folder(&path);
    Ok(path)
}

/// A temporary file beside `path`, with the owner and mode of `model`.
fn temporary_like(path: &Path, model: &File) -> io::Result<NamedTempFile> {
    let temporary = tempfile::Builder::new()
        .prefix(&temporary_prefix(path))
        .rand_bytes(RANDOM_LETTERS)
        .tempfile_in(folder_of(path))?;
    let (wanted, made) = (model.metadata()?, temporary.as_file().metadata()?);
    if (wanted.uid(), wanted.gid()) != (made.uid(), made.gid()) {
        let cause = |error: io::Error| {
            io::Error::new(
                error.kind(),
                format!("cannot give the new file the owner and group of the old: {error}"),
            )
        };
        fchown(temporary.as_file(), Some(wanted.uid()), Some(wanted.gid())).map_err(cause)?;
    }
    temporary.as_file().set_permissions(wanted.permissions())?;
    Ok(temporary)
}

fn temporary_prefix(path: &Path) -> OsString {
    let mut prefix = path.file_name().unwrap_or_default().to_owned();
    prefix.push(".histx-");
    prefix
}

/// Removes the half-written copies of writers that were killed. We hold the lock, so none is in use.
fn remove_leftovers(path: &Path) {
    let prefix = temporary_prefix(path);
    for entry in fs::read_dir(folder_of(path)).into_iter().flatten().flatten() {
        let name = entry.file_name();
        if name
            .as_encoded_bytes()
            .strip_prefix(prefix.as_encoded_bytes())
            .is_some_and(|rest| rest.len() == RANDOM_LETTERS)
        {
            _ = fs::remove_file(entry.path());
        }
    }
}

/// Not every file system can sync a folder, and the rename has happened either way.
fn sync_folder(path: &Path) {
    _ = File::open(folder_of(path)).and_then(|folder| folder.sync_all());
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
