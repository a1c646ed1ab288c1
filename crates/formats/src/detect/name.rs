//! What the name of a file says.

use crate::{format::Format, spec::FileName};

/// Shells run every file in a folder with one of these names.
const STARTUP_FOLDERS: [&str; 5] = ["conf.d", "profile.d", "autoload", ".bashrc.d", ".zshrc.d"];

/// The one format that owns the name. The file's own name counts before that of its folder.
pub fn format_named(names: &[FileName]) -> Option<Format> {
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
    names.iter().find_map(|name| owner(&name.alone()).or_else(|| owner(name)))
}

/// Whether a shell runs a file with one of these names when it starts.
pub fn is_startup_file(names: &[FileName]) -> bool {
    names.iter().any(|FileName { name, folder }| {
        let name =
            name.trim_start_matches("dot_").trim_start_matches('.').trim_end_matches(".local");
        Format::READABLE.iter().any(|format| format.definition().startup_files.contains(&name))
            || (STARTUP_FOLDERS.contains(&folder.as_str()) && !name.contains("history"))
    })
}
