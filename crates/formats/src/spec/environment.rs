//! What a format may ask about a user's set-up, to say where its program keeps the file.

use std::{
    ffi::OsStr,
    path::{Path, PathBuf},
};

/// The place of a history that is not kept.
pub const NO_FILE: &str = "/dev/null";

/// A kind of operating system, as far as the places of files go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum System {
    /// Linux, and any other that follows the XDG folders.
    Linux,
    /// macOS.
    MacOs,
    /// Windows.
    Windows,
}

/// The one that this program was built for.
impl Default for System {
    fn default() -> Self {
        match std::env::consts::OS {
            "macos" => Self::MacOs,
            "windows" => Self::Windows,
            _ => Self::Linux,
        }
    }
}

/// A user's variables and files. It is handed in, since this crate touches neither.
pub trait Environment {
    /// The system that the user is on.
    fn system(&self) -> System;
    /// The value of an environment variable.
    fn variable(&self, name: &str) -> Option<&OsStr>;
    /// The text of a regular file.
    fn text_of(&self, file: &Path) -> Option<String>;
    /// The paths in a folder, or `None` if it is no folder.
    fn entries_of(&self, folder: &Path) -> Option<Vec<PathBuf>>;
}

impl dyn Environment + '_ {
    /// The path in a variable that is not empty.
    pub fn path(&self, variable: &str) -> Option<PathBuf> {
        self.variable(variable).filter(|value| !value.is_empty()).map(PathBuf::from)
    }

    /// The user's home folder.
    pub fn folder(&self) -> Option<PathBuf> {
        self.path("HOME").or_else(|| self.path("USERPROFILE"))
    }

    pub(crate) fn join(&self, rest: &str) -> Option<PathBuf> {
        Some(self.folder()?.join(rest))
    }

    pub(crate) fn data(&self, rest: &str) -> Option<PathBuf> {
        Some(self.path("XDG_DATA_HOME").or_else(|| self.join(".local/share"))?.join(rest))
    }

    /// `rest` in the folder for programs' state.
    pub fn state(&self, rest: &str) -> Option<PathBuf> {
        Some(self.path("XDG_STATE_HOME").or_else(|| self.join(".local/state"))?.join(rest))
    }

    pub(crate) fn config(&self, rest: &str) -> Option<PathBuf> {
        Some(self.path("XDG_CONFIG_HOME").or_else(|| self.join(".config"))?.join(rest))
    }

    /// `rest` in the folder for programs' data on Linux, on macOS and on Windows.
    pub(crate) fn data_on_any_system(&self, rest: &str) -> Vec<PathBuf> {
        let others = [self.join("Library/Application Support"), self.path("APPDATA")];
        let [on_macos, on_windows] = others.map(|folder| Some(folder?.join(rest)));
        known([self.data(rest), on_macos, on_windows])
    }

    /// The files in `folder` whose names have this ending, in order.
    pub(crate) fn files_in(&self, folder: &Path, ending: &str) -> Vec<PathBuf> {
        let mut paths = self.entries_of(folder).unwrap_or_default();
        paths.retain(|path| path.as_os_str().as_encoded_bytes().ends_with(ending.as_bytes()));
        paths.sort();
        paths
    }
}

/// The paths that are known.
pub(crate) fn known<const N: usize>(paths: [Option<PathBuf>; N]) -> Vec<PathBuf> {
    paths.into_iter().flatten().collect()
}
