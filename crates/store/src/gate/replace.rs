//! Putting new content in a file's place, so that a crash leaves the old or the new.
//!
//! fish maps its file, so that one is renamed over even if this changes its owner or group.

use std::{
    fs::{self, File},
    io::{self, Read, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
};

use histx_formats::spec::Replacing;
use tempfile::NamedTempFile;

use super::{
    backup::{leftovers, make_like, name_and, sync_folder},
    lock::{Lock, is_at},
};
use crate::{Error, HistoryFile, error::Cause, os, report::Remark};

/// Ends the name of a temporary file while it is copied into the real one.
const WHOLE: &str = ".whole";

/// `target` has no symlink in it, so a symlink stays one.
pub(super) fn replace(
    target: &Path,
    lock: &Lock,
    new: NamedTempFile,
    replacing: Replacing,
) -> Result<Vec<Remark>, Error> {
    let old = lock.file.metadata()?;
    let has_owner = make_like(&old, new.as_file())?;
    os::sync(new.as_file())?;
    // bash takes no lock. This leaves it only the moment between here and the rename.
    if !is_at(&lock.file, target) || lock.file.metadata()?.len() != lock.length {
        return Err(Cause::Changed.into());
    }
    let renames = match replacing {
        Replacing::RenameIfAtAllPossible => true,
        Replacing::Rename => has_owner,
        Replacing::InPlace => false,
    };
    if !renames {
        return copy_in_place(new, lock).map(|()| Vec::new());
    }
    match new.persist(target) {
        Ok(_) => sync_folder(target),
        // A mount point, or a file in a folder that is not ours.
        Err(failure) => return copy_in_place(failure.file, lock).map(|()| Vec::new()),
    }
    let others = os::hard_links(&old).saturating_sub(1);
    let remarks = [
        (others > 0).then_some(Remark::HardLinksLeft(others)),
        (!has_owner).then_some(Remark::OwnerNotKept),
    ];
    Ok(remarks.into_iter().flatten().collect())
}

/// Until the copy is whole, the new content stays beside the file, so that a crash loses nothing.
fn copy_in_place(new: NamedTempFile, lock: &Lock) -> Result<(), Error> {
    let (mut file, length) = (&*lock.file, new.as_file().metadata()?.len());
    os::stop_appending(file)?;
    // A full disk must show before any old byte is gone.
    file.seek(SeekFrom::Start(lock.length))?;
    let grown =
        io::copy(&mut io::repeat(b'\n').take(length.saturating_sub(lock.length)), &mut file);
    let whole = new.path().with_file_name(name_and(new.path(), WHOLE));
    let mut new = match grown.and_then(|_| Ok(new.persist(&whole)?)) {
        Ok(new) => new,
        Err(error) => return file.set_len(lock.length).and(Err(error)).map_err(Error::from),
    };
    sync_folder(&whole);
    overwrite(file, &mut new, length).map_err(|error| {
        io::Error::new(
            error.kind(),
            format!(
                "{error}; the file may be only partly written, and its complete new content is in {}",
                whole.display()
            ),
        )
    })?;
    _ = fs::remove_file(whole);
    Ok(())
}

fn overwrite(mut file: &File, new: &mut File, length: u64) -> io::Result<()> {
    // First, so that a kill before the cut leaves no old tail, which could start inside a command.
    let tail = file.metadata()?.len().saturating_sub(length);
    file.seek(SeekFrom::Start(length))?;
    io::copy(&mut io::repeat(b'\n').take(tail), &mut file)?;
    new.rewind()?;
    file.rewind()?;
    io::copy(new, &mut file)?;
    file.flush()?;
    file.set_len(length)?;
    os::sync(file)
}

/// Removes the temporary files of writers that were killed. We hold the lock, so none is in use.
/// Gives those that must stay, as they may be the only whole copy.
pub(super) fn remove_leftovers(history: &HistoryFile, mut file: &File) -> Vec<PathBuf> {
    let mut kept = Vec::new();
    let mut was_copied = |whole: &Path| {
        let (whole, mut start) = (fs::read(whole).ok()?, Vec::new());
        file.rewind().and_then(|()| file.take(whole.len() as u64).read_to_end(&mut start)).ok()?;
        Some(start == whole)
    };
    for (path, end) in leftovers(history) {
        if end == WHOLE.as_bytes() && was_copied(&path) != Some(true) {
            kept.push(path);
        } else if end.is_empty() || end == WHOLE.as_bytes() {
            _ = fs::remove_file(path);
        }
    }
    kept
}
