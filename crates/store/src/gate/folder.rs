//! The folder of a shell's own file, which a shell that has never run has not made yet.

use std::{
    fs, io,
    path::{self, Path},
};

use crate::{Error, ErrorKind, Format, HistoryFile, Home, Notice, os};

/// Makes the `change`, after making the folder of `file` if that is a shell's own place.
/// Any other missing folder is more likely mistyped.
pub(super) fn within<T>(
    file: &HistoryFile,
    change: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    let is_missing = |folder: &&Path| {
        !folder.as_os_str().is_empty()
            && folder.symlink_metadata().is_err_and(|it| it.kind() == io::ErrorKind::NotFound)
    };
    let missing: Vec<_> = file.path.ancestors().skip(1).take_while(is_missing).collect();
    let Some(&folder) = missing.first().filter(|_| !file.is_dry_run) else { return change() };
    if !file.home.as_ref().is_some_and(|home| is_usual_place(home, &file.path)) {
        return change().map_err(|error| match error.kind() {
            ErrorKind::Io(kind @ io::ErrorKind::NotFound) if error.path().is_none() => {
                let advice = format!("{error}; make the folder {} first", folder.display());
                io::Error::new(kind, advice).into()
            }
            _ => error,
        });
    }
    let made = os::make_private_folders(folder).map_err(|error| Error::from(error).about(folder));
    let changed = made.and_then(|()| change());
    match changed {
        Ok(_) => file.tell(Notice::Advice(folder, "made this folder")),
        Err(_) => missing.iter().for_each(|folder| _ = fs::remove_dir(folder)),
    }
    changed
}

fn is_usual_place(home: &Home, path: &Path) -> bool {
    let path = path::absolute(path).ok();
    let is_it = |place: &Path| path::absolute(place).ok() == path;
    let mut defaults = Format::WRITABLE.iter().filter_map(|&format| home.default_file(format));
    defaults.any(|file| is_it(file.path()) || file.searched().iter().any(|place| is_it(place)))
}
