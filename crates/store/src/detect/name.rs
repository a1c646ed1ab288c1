//! What the name of a file says.

use std::path::Path;

use crate::{format::Format, spec::FileName};

/// Shells run every file in a folder with one of these names.
const STARTUP_FOLDERS: [&str; 5] = ["conf.d", "profile.d", "autoload", ".bashrc.d", ".zshrc.d"];

/// As it was given, and with symlinks followed.
fn names(path: &Path) -> impl Iterator<Item = FileName> {
    let real =
        std::iter::once_with(move || path.canonicalize().or_else(|_| std::path::absolute(path)));
    std::iter::once(FileName::of(path)).chain(real.flatten().map(|real| FileName::of(&real)))
}

/// The one format that owns the name. The file's own name counts before that of its folder.
pub(crate) fn format_named(path: &Path) -> Option<Format> {
    let owner = |name: &FileName| {
        let owners: Vec<_> = Format::READABLE
            .iter()
            .filter(|format| (format.definition().owns_name)(name))
            .collect();
        // `nushell/history.sqlite3` is nushell's, and more exactly its database.
        owners
            .iter()
            .find(|one| owners.iter().all(|&&other| one.is_kind_of(other)))
            .map(|&&one| one)
    };
    names(path).find_map(|name| owner(&name.alone()).or_else(|| owner(&name)))
}

pub(crate) fn is_startup_file(path: &Path) -> bool {
    names(path).any(|FileName { name, folder }| {
        let name =
            name.trim_start_matches("dot_").trim_start_matches('.').trim_end_matches(".local");
        Format::READABLE.iter().any(|format| format.definition().startup_files.contains(&name))
            || (STARTUP_FOLDERS.contains(&folder.as_str()) && !name.contains("history"))
    })
}
