//! Keeps sh's lines out of the history of a shell that cannot run them.

use std::path::{Path, PathBuf};

use histx_store::{Choice, Format, HistoryFile, Home};

use crate::Error;

pub fn ensure_takes_sh(path: &Path) -> Result<(), Error> {
    let (file, home) = (HistoryFile::new(path, Format::Zsh), Home::of_process());
    let is_it = |other: &PathBuf| path == other || file.is_same_file(&file.sibling(other));
    let by_place = [Format::Fish, Format::Nu, Format::Tcsh].into_iter().find(|&format| {
        let own = home.default_file(format).filter(|own| own.choice() != Choice::Disabled);
        own.is_some_and(|own| own.searched().iter().any(is_it))
    });
    // Under another name, only fish's file can be told by its content: sh's may look like the others.
    let by_content = || {
        let format = path.is_file().then(|| file.open().ok())??.format();
        (format == Format::Fish).then_some(format)
    };
    match by_place.or_else(by_content) {
        Some(format) => Err(Error::OtherShellsFile { path: path.into(), format }),
        None => Ok(()),
    }
}
