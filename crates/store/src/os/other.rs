use std::{
    fs::{File, Metadata},
    io,
    path::Path,
};

pub(crate) type Identity = ();

fn unsupported<T>() -> io::Result<T> {
    Err(io::Error::new(io::ErrorKind::Unsupported, "history files can be changed only on Unix"))
}

pub(crate) fn check_changes_are_possible() -> io::Result<()> {
    unsupported()
}

pub(crate) fn open_to_read(path: &Path) -> io::Result<File> {
    File::open(path)
}

#[cfg(windows)]
pub(crate) fn read_exact_at(file: &File, mut buffer: &mut [u8], mut offset: u64) -> io::Result<()> {
    while !buffer.is_empty() {
        match std::os::windows::fs::FileExt::seek_read(file, buffer, offset)? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            length => (buffer, offset) = (&mut buffer[length..], offset + length as u64),
        }
    }
    Ok(())
}

#[cfg(not(windows))]
pub(crate) fn read_exact_at(mut file: &File, buffer: &mut [u8], offset: u64) -> io::Result<()> {
    io::Seek::seek(&mut file, io::SeekFrom::Start(offset))?;
    io::Read::read_exact(&mut file, buffer)
}

pub(crate) fn wait_for_input(_: &File) {}

pub(crate) fn is_stream(_: &Metadata) -> bool {
    false
}

pub(crate) fn is_null_device(_: &Metadata) -> bool {
    false
}

pub(crate) fn identity(_: &Metadata) -> Option<Identity> {
    None
}

// The rest serve changes alone.

pub(crate) fn open_to_append(_: &Path) -> io::Result<File> {
    unsupported()
}

pub(crate) fn make_private_folders(_: &Path) -> io::Result<()> {
    unsupported()
}

pub(crate) fn is_executable(_: &Metadata) -> bool {
    false
}

pub(crate) fn is_ours(_: &Metadata) -> bool {
    false
}

pub(crate) fn path_of(bytes: &[u8]) -> Option<std::path::PathBuf> {
    str::from_utf8(bytes).ok().map(Into::into)
}

pub(crate) fn stop_appending(_: &File) -> io::Result<()> {
    unsupported()
}

pub(crate) fn symlink(_: impl AsRef<Path>, _: impl AsRef<Path>) -> io::Result<()> {
    unsupported()
}

pub(crate) fn copy_owner(_: &Metadata, _: &File) -> io::Result<()> {
    unsupported()
}

pub(crate) fn try_flock(_: &File) -> io::Result<bool> {
    unsupported()
}

pub(crate) fn try_fcntl_lock(_: &File) -> io::Result<bool> {
    unsupported()
}

pub(crate) fn sync(file: &File) -> io::Result<()> {
    file.sync_all()
}

pub(crate) fn hard_links(_: &Metadata) -> u64 {
    1
}

pub(crate) fn host_name() -> String {
    String::new()
}

pub(crate) fn has_ended(_: u32) -> bool {
    false
}
