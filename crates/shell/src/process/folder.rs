//! The private folder through which histx and its shell talk.

use std::{
    fs::{self, File, Permissions},
    io,
    os::unix::fs::{FileTypeExt, OpenOptionsExt, PermissionsExt},
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

use nix::{sys::stat::Mode, unistd::mkfifo};
use rustix::fs::OFlags;
use tempfile::TempDir;

use crate::system;

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> io::Result<Self> {
        let mut builder = tempfile::Builder::new();
        builder.prefix("histx-").permissions(Permissions::from_mode(0o700));
        let folder = Self(builder.tempdir_in(system::scratch_folder()?)?);
        // To bash, this mail is always new. bash.sh says what for.
        let (mail, far) = (folder.write("mail", b"\n")?, Duration::from_secs(10 * 365 * 86_400));
        File::options().write(true).open(mail)?.set_modified(SystemTime::now() + far)?;
        Ok(folder)
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    /// Where output is thrown away. A chroot may have no device for that.
    pub fn null(&self) -> PathBuf {
        let device = fs::metadata("/dev/null").is_ok_and(|file| file.file_type().is_char_device());
        if device { "/dev/null".into() } else { self.path("null") }
    }

    pub fn write(&self, name: &str, content: &[u8]) -> io::Result<PathBuf> {
        let path = self.path(name);
        fs::write(&path, content).map(|()| path)
    }

    /// A named pipe, open both ways so that neither side waits for the other to open it.
    pub fn pipe(&self, name: &str) -> io::Result<File> {
        let path = self.path(name);
        if !path.exists() {
            mkfifo(&path, Mode::S_IRUSR | Mode::S_IWUSR)?;
        }
        let flags = OFlags::NONBLOCK.bits().cast_signed();
        File::options().read(true).write(true).custom_flags(flags).open(path)
    }
}
