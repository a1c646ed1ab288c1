//! The folder of an output, which a shell that has never run has not made yet.

use std::{
    fs::{self, DirBuilder},
    io,
    os::unix::fs::DirBuilderExt,
    path::{self, Path},
};

use histx_store::{Error, ErrorKind, Format, Home};

use crate::failure::{Failure, warn};

/// Calls `write`, after making the folder of `output` if that is a shell's own place.
/// Any other missing folder is more likely mistyped.
pub fn with_folder<T>(
    output: &Path,
    write: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Failure> {
    let is_missing = |folder: &&Path| {
        !folder.as_os_str().is_empty()
            && folder.symlink_metadata().is_err_and(|it| it.kind() == io::ErrorKind::NotFound)
    };
    let missing: Vec<_> = output.ancestors().skip(1).take_while(is_missing).collect();
    let Some(folder) = missing.first() else { return Ok(write()?) };
    let about_folder = |what: &dyn std::fmt::Display| format!("{}: {what}", folder.display());
    if !is_usual_place(output) {
        return write().map_err(|error| match error.kind() {
            ErrorKind::Io(io::ErrorKind::NotFound) if error.path() == Some(output) => {
                Failure::failed(format!("{error}; make the folder {} first", folder.display()))
            }
            _ => error.into(),
        });
    }
    let made = DirBuilder::new().recursive(true).mode(0o700).create(folder);
    let written =
        made.map_err(|error| Failure::failed(about_folder(&error))).and_then(|()| Ok(write()?));
    match written {
        Ok(_) => warn(about_folder(&"made this folder")),
        Err(_) => missing.iter().for_each(|folder| _ = fs::remove_dir(folder)),
    }
    written
}

fn is_usual_place(path: &Path) -> bool {
    let (home, path) = (Home::of_process(), path::absolute(path).ok());
    let is_it = |place: &Path| path::absolute(place).ok() == path;
    let mut defaults = Format::ALL.iter().filter_map(|&format| home.default_file(format));
    defaults.any(|file| is_it(file.path()) || file.searched().iter().any(|place| is_it(place)))
}
