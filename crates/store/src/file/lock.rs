//! Each shell's own way of keeping other writers out.

use std::{
    fs::{self, File, Metadata},
    io,
    os::unix::fs::{MetadataExt, symlink},
    path::{Path, PathBuf},
    sync::{Arc, atomic::Ordering},
    thread,
    time::{Duration, Instant},
};

use rustix::{
    fs::{FlockOperation, OFlags},
    io::Errno,
    process::{Pid, test_kill_process},
};

use super::{handle::HistoryFile, replace::folder_of};
use crate::{
    Error, Reader,
    error::Cause,
    read::{Source, open_file},
    spec::Locking,
};

/// How long to wait for a lock beyond the age at which it may be broken.
const GRACE: Duration = Duration::from_secs(2);
const PATIENCE: Duration = Duration::from_secs(8);

/// The file, open and locked. The locks go in the reverse of the order they were taken in.
pub(crate) struct Lock {
    /// The file's content at the time of locking.
    pub reader: Reader,
    pub file: Arc<File>,
    _folder: Option<File>,
    _lock_file: Option<LockFile>,
}

impl HistoryFile {
    /// Locks the file, which is created if need be. `None` for `/dev/null`, which takes everything.
    pub(crate) fn lock(&self) -> Result<Option<Lock>, Error> {
        if fs::metadata(&self.path).is_ok_and(|metadata| !metadata.is_file()) {
            let is_null = identity(&self.path) == identity(Path::new("/dev/null"));
            let what = if self.path.is_dir() { "a directory" } else { "a device or a pipe" };
            return if is_null { Ok(None) } else { Err(Cause::NotHistory(what).into()) };
        }
        let format = match self.open_or_empty() {
            Err(error) if error.kind() == crate::ErrorKind::Changed => self.hints.format,
            reader => reader?.format(),
        };
        let locking = format.definition().storage.traits().locking;
        let patience = self.patience.unwrap_or(match locking {
            Locking::ExpiringLockFile(_, seconds) => Duration::from_secs(seconds) + GRACE,
            _ => PATIENCE,
        });
        let waiter = Waiter { file: self, started: Instant::now(), patience };

        let lock_file = match locking {
            Locking::ExpiringLockFile(suffix, seconds) => {
                Some(waiter.lock_file(self.beside(suffix), Some(Duration::from_secs(seconds)))?)
            }
            Locking::LockFile(suffix) => Some(waiter.lock_file(self.beside(suffix), None)?),
            Locking::File | Locking::FolderAndFile => None,
        };
        let folder =
            (locking == Locking::FolderAndFile).then(|| waiter.lock_folder()).transpose()?;
        let file = waiter.lock_descriptor(matches!(locking, Locking::ExpiringLockFile(..)))?;
        Ok(Some(Lock {
            reader: self.reader(Source::new(Arc::clone(&file))?)?,
            file,
            _folder: folder,
            _lock_file: lock_file,
        }))
    }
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
            if self.file.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
                return Err(Cause::Interrupted.into());
            }
            if self.started.elapsed() >= self.patience {
                return Err(Cause::Locked { lock: name(), waited: self.patience }.into());
            }
            // Short and uneven, so that a waiter does not keep missing the gaps between other writers.
            thread::sleep(Duration::from_micros(
                500 + u64::from(self.started.elapsed().subsec_nanos() % 3000),
            ));
        }
    }

    fn lock_file(&self, path: PathBuf, stale_after: Option<Duration>) -> Result<LockFile, Error> {
        let name =
            || format!("the lock {}; if no shell is saving its history, remove it", path.display());
        self.until(name, || {
            // A symlink is made, with its owner's name in it, in one step. Some file systems have none.
            let made = symlink(owner(std::process::id()), &path)
                .or_else(|_| File::create_new(&path).map(drop));
            match made {
                Ok(()) => {
                    return Ok(Some(LockFile {
                        identity: fs::symlink_metadata(&path).ok().as_ref().map(id_of),
                        path: path.clone(),
                    }));
                }
                Err(error) if error.kind() != io::ErrorKind::AlreadyExists => {
                    return Err(Error::from(error).about(&path));
                }
                Err(_) => {}
            }
            // Under the folder's lock, two of us cannot both judge it stale and remove each other's.
            if is_stale(&path, stale_after)
                && let _folder = self.lock_folder()?
                && is_stale(&path, stale_after)
            {
                _ = fs::remove_file(&path);
            }
            Ok(None)
        })
    }

    fn lock_folder(&self) -> Result<File, Error> {
        let path = folder_of(&self.file.path);
        let folder = File::open(path)?;
        self.until(
            || format!("the flock lock on {}", path.display()),
            || taken(rustix::fs::flock(&folder, EXCLUSIVE)),
        )?;
        Ok(folder)
    }

    /// bash and tcsh know nothing of this lock. It keeps histx processes apart.
    fn lock_descriptor(&self, uses_fcntl: bool) -> Result<Arc<File>, Error> {
        let path = &self.file.path;
        let name = || {
            format!("the {} lock on {}", if uses_fcntl { "fcntl" } else { "flock" }, path.display())
        };
        self.until(name, || {
            let file = open_file(path, OFlags::RDWR | OFlags::APPEND | OFlags::CREATE)?;
            let locked = if uses_fcntl {
                rustix::fs::fcntl_lock(&file, EXCLUSIVE)
            } else {
                rustix::fs::flock(&file, EXCLUSIVE)
            };
            // The last holder may have renamed another file into its place.
            Ok(taken(locked)?.filter(|()| is_at(&file, path)).map(|()| file.into()))
        })
    }
}

const EXCLUSIVE: FlockOperation = FlockOperation::NonBlockingLockExclusive;

/// Where the file system has no locks, the shells go on without, and so do we.
fn taken(result: Result<(), Errno>) -> Result<Option<()>, Error> {
    match result {
        Ok(()) | Err(Errno::NOLCK | Errno::OPNOTSUPP | Errno::NOSYS) => Ok(Some(())),
        Err(Errno::AGAIN | Errno::ACCESS | Errno::INTR) => Ok(None),
        Err(errno) => Err(errno.into()),
    }
}

/// zsh's form, with a mark that tells our locks from the shells'.
fn owner(pid: u32) -> String {
    format!("/pid-{pid}/host-{}/histx", rustix::system::uname().nodename().to_string_lossy())
}

fn is_stale(lock: &Path, after: Option<Duration>) -> bool {
    let age = || fs::symlink_metadata(lock).ok()?.modified().ok()?.elapsed().ok();
    let killed_histx = || {
        let target = fs::read_link(lock).ok()?.into_os_string().into_string().ok()?;
        let pid: u32 = target.strip_prefix("/pid-")?.split('/').next()?.parse().ok()?;
        Some(
            target == owner(pid)
                && test_kill_process(Pid::from_raw(pid.try_into().ok()?)?) == Err(Errno::SRCH),
        )
    };
    after.is_some_and(|after| age().is_some_and(|age| age > after)) || killed_histx() == Some(true)
}

struct LockFile {
    path: PathBuf,
    identity: Option<Identity>,
}

impl Drop for LockFile {
    fn drop(&mut self) {
        // If zsh broke ours for its age, the one that is there now is not ours to remove.
        let is_ours = fs::read_link(&self.path)
            .map_or(true, |target| target == Path::new(&owner(std::process::id())));
        if is_ours && fs::symlink_metadata(&self.path).ok().as_ref().map(id_of) == self.identity {
            _ = fs::remove_file(&self.path);
        }
    }
}

/// A device and an inode.
type Identity = (u64, u64);

fn id_of(metadata: &Metadata) -> Identity {
    (metadata.dev(), metadata.ino())
}

pub(super) fn identity(path: &Path) -> Option<Identity> {
    fs::metadata(path).ok().as_ref().map(id_of)
}

/// Whether `path` still names the open `file`.
pub(super) fn is_at(file: &File, path: &Path) -> bool {
    file.metadata().is_ok_and(|metadata| identity(path) == Some(id_of(&metadata)))
}
