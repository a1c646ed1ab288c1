//! The variables and folders that say where programs keep their files.

use std::{
    collections::BTreeMap,
    ffi::{OsStr, OsString},
    path::{Path, PathBuf},
};

/// A user's environment variables, from which the usual places of history files follow.
///
/// ```
/// use histx_store::{Format, Home};
///
/// let home = Home::from_iter([("HOME", "/no/such/home")]);
/// let file = home.default_file(Format::Bash).unwrap();
/// assert!(file.path().ends_with(".bash_history"));
/// ```
#[derive(Clone, Default)]
pub struct Home(BTreeMap<OsString, OsString>);

impl Home {
    /// With the variables of this process.
    pub fn of_process() -> Self {
        std::env::vars_os().collect()
    }

    /// The user's home folder.
    pub fn folder(&self) -> Option<PathBuf> {
        self.path("HOME").or_else(|| self.path("USERPROFILE"))
    }

    /// The name and the value of each variable.
    pub fn variables(&self) -> impl Iterator<Item = (&OsStr, &OsStr)> {
        self.0.iter().map(|(name, value)| (name.as_os_str(), value.as_os_str()))
    }

    pub(crate) fn variable(&self, name: &str) -> Option<&OsStr> {
        self.0.get(OsStr::new(name)).map(OsString::as_os_str)
    }

    /// The path in a variable that is not empty.
    pub(crate) fn path(&self, variable: &str) -> Option<PathBuf> {
        self.variable(variable).filter(|value| !value.is_empty()).map(PathBuf::from)
    }

    pub(crate) fn join(&self, rest: &str) -> Option<PathBuf> {
        Some(self.folder()?.join(rest))
    }

    pub(crate) fn data(&self, rest: &str) -> Option<PathBuf> {
        Some(self.path("XDG_DATA_HOME").or_else(|| self.join(".local/share"))?.join(rest))
    }

    pub(crate) fn state(&self, rest: &str) -> Option<PathBuf> {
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
}

impl<N: Into<OsString>, V: Into<OsString>> FromIterator<(N, V)> for Home {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(variables: I) -> Self {
        Self(variables.into_iter().map(|(name, value)| (name.into(), value.into())).collect())
    }
}

/// The values may be secrets.
impl std::fmt::Debug for Home {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Home").finish_non_exhaustive()
    }
}

/// The paths that are known.
pub(crate) fn known<const N: usize>(paths: [Option<PathBuf>; N]) -> Vec<PathBuf> {
    paths.into_iter().flatten().collect()
}

/// The files in `folder` whose names have this ending, in order.
pub(crate) fn files_in(folder: &Path, ending: &str) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
    paths.retain(|path| path.as_os_str().as_encoded_bytes().ends_with(ending.as_bytes()));
    paths.sort();
    paths
}

/// The place of a history that is not kept.
pub(crate) const NO_FILE: &str = "/dev/null";
