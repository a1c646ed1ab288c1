//! `:a`, `:A`, `:P` and `:c`: the modifiers that need to know where they are.
//!
//! A symlink loop or a dangling link stays as it is.

use std::{
    collections::BTreeMap,
    env,
    ffi::OsString,
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use bstr::{ByteSlice, ByteVec};
use camino::{Utf8Component, Utf8PathBuf};

use crate::error::Cause;

/// No file system resolves a longer path.
pub(crate) const LONGEST_PATH: usize = 4096;

/// The working directory and `PATH`, for `:a`, `:A`, `:P`, `:c` and file name patterns;
/// and variables, for `:s` and `:F`.
///
/// The default has none: a relative path is then an error, and `:c` finds nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Environment {
    directory: Option<PathBuf>,
    path: Option<OsString>,
    /// Shared, since a preview clones this at every key.
    variables: Option<Arc<BTreeMap<Vec<u8>, Vec<u8>>>>,
}

impl Environment {
    /// An absolute working `directory`, and the value of `PATH`. Like zsh, `:a` resolves any
    /// symlinks in the directory itself, so a logical `$PWD` will do.
    pub fn new(directory: impl Into<PathBuf>, path: impl Into<OsString>) -> Self {
        Self { directory: Some(directory.into()), path: Some(path.into()), variables: None }
    }

    /// The working directory and `PATH` of this process, as they are now. It has no variables.
    pub fn of_process() -> Self {
        Self { directory: env::current_dir().ok(), path: env::var_os("PATH"), variables: None }
    }

    /// Hands in the shell's variables, as names and values, in place of any that it had.
    ///
    /// zsh reads them in `:F:expr:`, and in both sides of `:s`: always after a parameter or a file
    /// name, and in history when the left side is a pattern. A name that is not given here stays as
    /// it is written, and so does `$(...)`.
    ///
    /// ```
    /// use histx_modifiers::{Environment, Modifiers};
    ///
    /// let mut modifiers = Modifiers::default();
    /// modifiers.set_environment(Environment::default().with_variables([("up", "2"), ("to", "opt")]));
    /// assert_eq!(modifiers.apply(":F:up:h:s/srv/$to/", ["/srv/www/a/b"])?, ["/opt/www"]);
    /// # Ok::<(), histx_modifiers::Error>(())
    /// ```
    #[must_use]
    pub fn with_variables(
        self,
        variables: impl IntoIterator<Item = (impl Into<Vec<u8>>, impl Into<Vec<u8>>)>,
    ) -> Self {
        let variables = variables.into_iter().map(|(name, value)| (name.into(), value.into()));
        Self { variables: Some(Arc::new(variables.collect())), ..self }
    }

    pub(crate) fn variable(&self, name: &[u8]) -> Option<&[u8]> {
        self.variables.as_ref()?.get(name).map(Vec::as_slice)
    }

    /// Where `name` is, seen from the working directory.
    pub(crate) fn locate(&self, name: &[u8]) -> Result<PathBuf, Cause> {
        let name = name.to_path_lossy();
        if name.is_absolute() {
            return Ok(name.into_owned());
        }
        let directory = self.directory.as_ref().ok_or(Cause::NoWorkingDirectory)?;
        Ok(fs::canonicalize(directory).unwrap_or_else(|_| directory.clone()).join(name))
    }

    /// `:a`: `.` and `..` go without a look at what they name.
    pub(crate) fn absolute(&self, name: &[u8]) -> Result<Vec<u8>, Cause> {
        if name.is_empty() {
            return Ok(Vec::new());
        }
        let mut tidy = Utf8PathBuf::new();
        for component in widened(&self.locate(name)?).components() {
            match component {
                Utf8Component::CurDir => {}
                Utf8Component::ParentDir => _ = tidy.pop(),
                _ => tidy.push(component),
            }
        }
        Ok(tidy.as_str().chars().filter_map(|character| u8::try_from(character).ok()).collect())
    }

    /// `:P`: the longest start that exists is resolved, and the rest stays as it is.
    pub(crate) fn real_path(&self, name: &[u8]) -> Result<Vec<u8>, Cause> {
        let path = Vec::from_path_lossy(&self.locate(name)?).into_owned();
        let slashes = path[..path.len().min(LONGEST_PATH)].rfind_iter("/");
        let resolved = std::iter::once(path.len()).chain(slashes).find_map(|cut| {
            let start = fs::canonicalize(path[..cut].to_path_lossy()).ok()?;
            Some([&Vec::from_path_lossy(&start), &path[cut..]].concat())
        });
        Ok(resolved.unwrap_or(path))
    }

    /// `:c`: the first program of that name on `PATH`. A name with a slash is only checked.
    pub(crate) fn command(&self, name: &[u8]) -> Option<Vec<u8>> {
        if name.contains(&b'/') {
            return is_program(&self.locate(name).ok()?).then(|| name.to_vec());
        }
        let mut candidates =
            env::split_paths(self.path.as_ref()?).map(|folder| folder.join(name.to_path_lossy()));
        candidates.find_map(|program| {
            let program = Vec::from_path_lossy(&program).into_owned();
            is_program(&self.locate(&program).ok()?).then_some(program)
        })
    }
}

/// The path with one character for each byte, so that camino takes any name, UTF-8 or not.
fn widened(path: &Path) -> Utf8PathBuf {
    Vec::from_path_lossy(path).iter().copied().map(char::from).collect::<String>().into()
}

fn is_program(path: &Path) -> bool {
    let Ok(metadata) = fs::metadata(path) else { return false };
    #[cfg(unix)]
    if std::os::unix::fs::PermissionsExt::mode(&metadata.permissions()) & 0o111 == 0 {
        return false;
    }
    metadata.is_file()
}
