//! Where programs other than the shells keep their files.

use std::path::{Path, PathBuf};

use super::home::{Home, known};

/// The files in `folder` whose names have this ending, in order.
pub(crate) fn files_in(folder: &Path, ending: &str) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
    paths.retain(|path| path.as_os_str().as_encoded_bytes().ends_with(ending.as_bytes()));
    paths.sort();
    paths
}

/// `rest` in the folder for programs' data on Linux, on macOS and on Windows.
pub(crate) fn in_data_folders(home: &Home, rest: &str) -> Vec<PathBuf> {
    let others = [home.join("Library/Application Support"), home.path("APPDATA")];
    let [on_macos, on_windows] = others.map(|folder| Some(folder?.join(rest)));
    known([home.data(rest), on_macos, on_windows])
}

pub(crate) fn in_config_folder(home: &Home, rest: &str) -> Option<PathBuf> {
    Some(home.path("XDG_CONFIG_HOME").or_else(|| home.join(".config"))?.join(rest))
}
