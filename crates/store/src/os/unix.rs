pub(crate) use std::os::unix::fs::symlink;
use std::{
    fs::{self, File, Metadata},
    io,
    os::unix::fs::{DirBuilderExt, FileExt, FileTypeExt, MetadataExt, fchown},
    path::Path,
};

use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    fs::{FlockOperation::NonBlockingLockExclusive, Mode, OFlags},
    io::Errno,
    process::{Pid, test_kill_process},
};

/// A device and an inode.
pub(crate) type Identity = (u64, u64);

pub(crate) fn check_changes_are_possible() -> io::Result<()> {
    Ok(())
}

/// Does not wait for the other end of a named pipe, nor do reads: see [`wait_for_input`].
pub(crate) fn open_to_read(path: &Path) -> io::Result<File> {
    open(path, OFlags::RDONLY)
}

/// Creates the file if need be, for its owner alone.
pub(crate) fn open_to_append(path: &Path) -> io::Result<File> {
    open(path, OFlags::RDWR | OFlags::APPEND | OFlags::CREATE)
}

fn open(path: &Path, access: OFlags) -> io::Result<File> {
    let flags = access | OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
    Ok(rustix::fs::open(path, flags, Mode::RUSR | Mode::WUSR)?.into())
}

pub(crate) fn make_private_folders(path: &Path) -> io::Result<()> {
    fs::DirBuilder::new().recursive(true).mode(0o700).create(path)
}

pub(crate) fn is_executable(metadata: &Metadata) -> bool {
    metadata.mode() & 0o111 != 0
}

pub(crate) fn is_ours(metadata: &Metadata) -> bool {
    metadata.uid() == rustix::process::geteuid().as_raw()
}

pub(crate) fn path_of(bytes: &[u8]) -> Option<std::path::PathBuf> {
    Some(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into())
}

pub(crate) fn stop_appending(file: &File) -> io::Result<()> {
    Ok(rustix::fs::fcntl_setfl(file, OFlags::empty())?)
}

pub(crate) fn read_exact_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<()> {
    file.read_exact_at(buffer, offset)
}

/// Returns when there is some, or after a moment.
pub(crate) fn wait_for_input(file: &File) {
    let moment = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };
    _ = poll(&mut [PollFd::new(file, PollFlags::IN)], Some(&moment));
}

pub(crate) fn is_stream(metadata: &Metadata) -> bool {
    metadata.file_type().is_fifo() || metadata.file_type().is_socket()
}

/// `HISTFILE=/dev/null` is the usual way to keep no history.
pub(crate) fn is_null_device(metadata: &Metadata) -> bool {
    metadata.file_type().is_char_device()
        && fs::metadata("/dev/null").is_ok_and(|null| null.rdev() == metadata.rdev())
}

pub(crate) fn identity(metadata: &Metadata) -> Option<Identity> {
    Some((metadata.dev(), metadata.ino()))
}

pub(crate) fn hard_links(metadata: &Metadata) -> u64 {
    metadata.nlink()
}

pub(crate) fn copy_owner(model: &Metadata, file: &File) -> io::Result<()> {
    let made = file.metadata()?;
    if (model.uid(), model.gid()) == (made.uid(), made.gid()) {
        return Ok(());
    }
    fchown(file, Some(model.uid()), Some(model.gid()))
}

/// On macOS `sync_all` asks for `F_FULLFSYNC`, which network and other file systems refuse.
pub(crate) fn sync(file: &File) -> io::Result<()> {
    let is_refused = |errno| is_unsupported(errno) || [Errno::INVAL, Errno::NOTTY].contains(&errno);
    match file.sync_all() {
        Err(error) if Errno::from_io_error(&error).is_some_and(is_refused) => {
            match rustix::fs::fsync(file) {
                // The shells never sync, so a file system that cannot is no reason to fail.
                Err(errno) if !is_refused(errno) => Err(errno.into()),
                _ => Ok(()),
            }
        }
        result => result,
    }
}

/// The first two are the same on Linux, and not on macOS.
fn is_unsupported(errno: Errno) -> bool {
    [Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOSYS].contains(&errno)
}

pub(crate) fn try_flock(file: &File) -> io::Result<bool> {
    taken(rustix::fs::flock(file, NonBlockingLockExclusive))
}

pub(crate) fn try_fcntl_lock(file: &File) -> io::Result<bool> {
    taken(rustix::fs::fcntl_lock(file, NonBlockingLockExclusive))
}

/// Where the file system has no locks, the shells go on without, and so do we.
fn taken(result: Result<(), Errno>) -> io::Result<bool> {
    match result {
        Ok(()) | Err(Errno::NOLCK) => Ok(true),
        Err(Errno::AGAIN | Errno::ACCESS | Errno::INTR) => Ok(false),
        Err(errno) if is_unsupported(errno) => Ok(true),
        Err(errno) => Err(errno.into()),
    }
}

pub(crate) fn host_name() -> String {
    rustix::system::uname().nodename().to_string_lossy().into_owned()
}

pub(crate) fn has_ended(pid: u32) -> bool {
    let pid = pid.try_into().ok().and_then(Pid::from_raw);
    pid.is_some_and(|pid| test_kill_process(pid) == Err(Errno::SRCH))
}
