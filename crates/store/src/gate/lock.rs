//! Each shell's own way of keeping other writers out.
//!
//! - zsh: `FILE.LOCK`, which anyone removes once it is 10 s old, and then `fcntl`.
//! - tcsh: `FILE.lock`, which is never removed for its age.
//! - fish: `flock` on the folder that the file really is in, for 4.1 and later, and on the file.
//! - bash takes none. `flock` keeps only histx processes apart, so a change is checked before a
//!   rename and after an append, and tried again.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    sync::Arc,
    thread,
    time::{Duration, Instant},
};

use histx_formats::{spec::Locking, text::Text};

use crate::{
    Error, Reader,
    error::Cause,
    file::{HistoryFile, folder_of, identity},
    os, source,
};

pub(super) const PATIENCE: Duration = Duration::from_secs(8);
/// How long to wait for a lock beyond the age at which it may be broken.
const GRACE: Duration = Duration::from_secs(2);

/// The file, open and locked. The locks go in the reverse of the order they were taken in.
pub(super) struct Lock {
    /// The file's content at the time of locking.
    pub reader: Reader,
    pub file: Arc<File>,
    /// Its length then, in the file's own bytes.
    pub length: u64,
    _folder: Option<File>,
    _lock_file: Option<LockFile>,
}

/// The text of a file that was one of lines when its lock was chosen.
pub(crate) fn text_of(reader: &Reader) -> Result<&Text, Error> {
    reader.text().ok_or_else(|| Cause::Changed.into())
}

/// Locks the file, which is created if need be.
pub(super) fn lock(history: &HistoryFile, locking: Locking) -> Result<Lock, Error> {
    let patience = history.patience.unwrap_or(match locking {
        Locking::ExpiringLockFile(_, seconds) => Duration::from_secs(seconds) + GRACE,
        _ => PATIENCE,
    });
    let waiter = Waiter { file: history, started: Instant::now(), patience };
    let lock_file = match locking {
        Locking::ExpiringLockFile(suffix, seconds) if history.takes_lock_file => {
            waiter.lock_file(history.beside(suffix), Some(Duration::from_secs(seconds)))?
        }
        Locking::LockFile(suffix) => waiter.lock_file(history.beside(suffix), None)?,
        _ => None,
    };
    let folder =
        (locking == Locking::FolderAndFile).then(|| waiter.lock_folder(&history.real_path()));
    let folder = folder.transpose()?;
    let file = match locking {
        Locking::ExpiringLockFile(..) => waiter.lock_descriptor("fcntl", os::try_fcntl_lock)?,
        _ => waiter.lock_descriptor("flock", os::try_flock)?,
    };
    // Before the content: if bash appends in between, the file is seen to have changed.
    let length = file.metadata()?.len();
    let reader = history.reader(source::of_file(Arc::clone(&file), &history.interrupt)?)?;
    Ok(Lock { reader, file, length, _folder: folder, _lock_file: lock_file })
}

/// Keeps other histx processes away from a database. SQLite's own lock is held only in short turns.
#[cfg(feature = "sqlite")]
pub(super) fn lock_database(file: &HistoryFile) -> Result<Option<LockFile>, Error> {
    let patience = file.patience.unwrap_or(PATIENCE);
    let path = crate::path::with_suffix(&file.real_path(), ".lock");
    Waiter { file, started: Instant::now(), patience }.lock_file(path, None)
}

struct Waiter<'a> {
    file: &'a HistoryFile,
    started: Instant,
    patience: Duration,
}

impl Waiter<'_> {
    fn until<T>(
        &self,
        name: impl FnOnce() -> String,
        mut attempt: impl FnMut() -> Result<Option<T>, Error>,
    ) -> Result<T, Error> {
        loop {
            if let Some(taken) = attempt()? {
                return Ok(taken);
            }
            self.file.interrupt.check()?;
            if self.started.elapsed() >= self.patience {
                return Err(Cause::Locked { lock: name(), waited: self.patience }.into());
            }
            // Short and uneven, so that a waiter does not keep missing the gaps between other writers.
            thread::sleep(Duration::from_micros(
                500 + u64::from(self.started.elapsed().subsec_nanos() % 3000),
            ));
        }
    }

    /// `None` in a folder that takes no new file, where the shell cannot have made a lock either.
    fn lock_file(
        &self,
        path: PathBuf,
        stale_after: Option<Duration>,
    ) -> Result<Option<LockFile>, Error> {
        let name =
            || format!("the lock {}; if no shell is saving its history, remove it", path.display());
        self.until(name, || {
            // A symlink is made, with its owner's name in it, in one step. Some file systems have none.
            let made = os::symlink(owner(std::process::id()), &path)
                .or_else(|_| File::create_new(&path).map(drop));
            match made {
                Ok(()) => {
                    return Ok(Some(Some(LockFile {
                        identity: own_identity(&path),
                        path: path.clone(),
                    })));
                }
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                Err(error) if takes_no_new_file(&error) => return Ok(Some(None)),
                Err(error) if error.kind() == io::ErrorKind::NotFound => return Err(error.into()),
                Err(error) => return Err(Error::from(error).about(&path)),
            }
            // Under the folder's lock, two of us cannot both judge it stale and remove each other's.
            if is_stale(&path, stale_after)
                && let _folder = self.lock_folder(&path)?
                && is_stale(&path, stale_after)
            {
                _ = fs::remove_file(&path);
            }
            Ok(None)
        })
    }

    fn lock_folder(&self, file: &Path) -> Result<File, Error> {
        let path = folder_of(file);
        let folder = File::open(path)?;
        self.until(
            || format!("the flock lock on {}", path.display()),
            || Ok(os::try_flock(&folder)?.then_some(())),
        )?;
        Ok(folder)
    }

    fn lock_descriptor(
        &self,
        kind: &str,
        try_lock: fn(&File) -> io::Result<bool>,
    ) -> Result<Arc<File>, Error> {
        let path = &self.file.path;
        self.until(
            || format!("the {kind} lock on {}", path.display()),
            || {
                let file = os::open_to_append(path)?;
                // The last holder may have renamed another file into its place.
                Ok((try_lock(&file)? && is_at(&file, path)).then(|| file.into()))
            },
        )
    }
}

/// Whether the error is that of a folder which is not ours to write in.
pub(super) fn takes_no_new_file(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem)
}

/// zsh's form, with a mark that tells our locks from the shells'.
fn owner(pid: u32) -> String {
    format!("/pid-{pid}/host-{}/histx", os::host_name())
}

fn is_stale(lock: &Path, after: Option<Duration>) -> bool {
    let age = || fs::symlink_metadata(lock).ok()?.modified().ok()?.elapsed().ok();
    let killed_histx = || {
        let target = fs::read_link(lock).ok()?.into_os_string().into_string().ok()?;
        let pid: u32 = target.strip_prefix("/pid-")?.split('/').next()?.parse().ok()?;
        Some(target == owner(pid) && os::has_ended(pid))
    };
    after.is_some_and(|after| age().is_some_and(|age| age > after)) || killed_histx() == Some(true)
}

pub(super) struct LockFile {
    path: PathBuf,
    identity: Option<os::Identity>,
}

impl Drop for LockFile {
    fn drop(&mut self) {
        // If zsh broke ours for its age, the one that is there now is not ours to remove.
        let is_ours = fs::read_link(&self.path)
            .map_or(true, |target| target == Path::new(&owner(std::process::id())));
        if is_ours && own_identity(&self.path) == self.identity {
            _ = fs::remove_file(&self.path);
        }
    }
}

/// That of a symlink itself.
fn own_identity(path: &Path) -> Option<os::Identity> {
    os::identity(&fs::symlink_metadata(path).ok()?)
}

/// Whether `path` still names the open `file`.
pub(super) fn is_at(file: &File, path: &Path) -> bool {
    file.metadata().is_ok_and(|metadata| identity(path) == os::identity(&metadata))
}
