//! The variables and folders that say where programs keep their files.

use std::{
    collections::BTreeMap,
    ffi::{OsStr, OsString},
    fs,
    path::{Path, PathBuf},
};

use histx_formats::spec::{Environment, System};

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
pub struct Home {
    variables: BTreeMap<OsString, OsString>,
    system: System,
}

impl Home {
    /// With the variables of this process.
    pub fn of_process() -> Self {
        std::env::vars_os().collect()
    }

    /// Takes the usual places to be those of `system`, and not of the one that this program runs on.
    #[must_use]
    pub fn on(self, system: System) -> Self {
        Self { system, ..self }
    }

    /// The user's home folder.
    pub fn folder(&self) -> Option<PathBuf> {
        self.environment().folder()
    }

    /// The name and the value of each variable.
    pub fn variables(&self) -> impl Iterator<Item = (&OsStr, &OsStr)> {
        self.variables.iter().map(|(name, value)| (name.as_os_str(), value.as_os_str()))
    }

    pub(crate) fn environment(&self) -> &dyn Environment {
        self
    }
}

impl Environment for Home {
    fn system(&self) -> System {
        self.system
    }

    fn variable(&self, name: &str) -> Option<&OsStr> {
        self.variables.get(OsStr::new(name)).map(OsString::as_os_str)
    }

    fn text_of(&self, file: &Path) -> Option<String> {
        file.is_file().then(|| fs::read_to_string(file).ok())?
    }

    fn entries_of(&self, folder: &Path) -> Option<Vec<PathBuf>> {
        Some(folder.read_dir().ok()?.flatten().map(|entry| entry.path()).collect())
    }
}

impl<N: Into<OsString>, V: Into<OsString>> FromIterator<(N, V)> for Home {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(variables: I) -> Self {
        let variables = variables.into_iter().map(|(name, value)| (name.into(), value.into()));
        Self { variables: variables.collect(), system: System::default() }
    }
}

/// The values may be secrets.
impl std::fmt::Debug for Home {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Home").finish_non_exhaustive()
    }
}
