//! The names of the files that lie beside a history.

use std::path::{Path, PathBuf};

/// `path` with something added to its last component.
pub(crate) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
