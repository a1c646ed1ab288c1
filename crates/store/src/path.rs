//! The names of a history, and of the files that lie beside it.

use std::path::{Path, PathBuf};

use histx_formats::spec::FileName;

/// `path` with something added to its last component.
pub(crate) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// As it was given, and with symlinks followed.
pub(crate) fn names(path: &Path) -> Vec<FileName> {
    let real = path.canonicalize().or_else(|_| std::path::absolute(path));
    [path].into_iter().chain(real.as_deref()).map(FileName::of).collect()
}
