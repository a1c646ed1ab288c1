//! The files that a pattern names.
//!
//! The glob crate matches each name, through [`Pattern`]. Its own walker is not used, because it
//! drops names that are not UTF-8 and reads `[^a]` and `(a|b)` otherwise than zsh.

use std::fs;

use bstr::{ByteSlice, ByteVec};
use histx_parser::Syntax;

use crate::{Environment, Pattern, error::Cause};

pub(crate) fn matching(
    pattern: &[u8],
    syntax: Syntax,
    environment: &Environment,
) -> Result<Vec<Vec<u8>>, Cause> {
    environment.locate(pattern)?;
    let mut found = vec![Vec::new()];
    for component in pattern.split_inclusive(|&byte| byte == b'/') {
        let name = component.strip_suffix(b"/").unwrap_or(component);
        let slash = &component[name.len()..];
        if component == b"**/" {
            found = with_subfolders(found, environment);
            continue;
        }
        let compiled = Pattern::new(name, syntax)?;
        let mut next = Vec::new();
        for folder in &found {
            match compiled.literal() {
                Some(literal) => next.push([folder, &literal[..], slash].concat()),
                None => {
                    for (entry, _) in entries(folder, environment) {
                        if (name.starts_with(b".") || !entry.starts_with(b"."))
                            && compiled.is_match(&entry)?
                        {
                            next.push([folder, &entry[..], slash].concat());
                        }
                    }
                }
            }
        }
        found = next;
    }
    found.retain(|name| {
        !name.is_empty()
            && environment.locate(name).is_ok_and(|path| path.symlink_metadata().is_ok())
    });
    Ok(found)
}

/// Like zsh, this follows no symlink and enters no hidden folder.
fn with_subfolders(mut folders: Vec<Vec<u8>>, environment: &Environment) -> Vec<Vec<u8>> {
    let mut visited = 0;
    while let Some(folder) = folders.get(visited).cloned() {
        let inside = entries(&folder, environment)
            .filter(|(name, is_folder)| *is_folder && !name.starts_with_str("."));
        folders.extend(inside.map(|(name, _)| [&folder[..], &name, b"/"].concat()));
        visited += 1;
    }
    folders.sort();
    folders.dedup();
    folders
}

/// Each name, and whether it is a real folder. A folder that cannot be read is empty, as in a shell.
fn entries(
    folder: &[u8],
    environment: &Environment,
) -> impl Iterator<Item = (Vec<u8>, bool)> + use<> {
    let listing = environment.locate(folder).ok().and_then(|path| fs::read_dir(path).ok());
    listing.into_iter().flatten().flatten().map(|entry| {
        (
            Vec::from_os_str_lossy(&entry.file_name()).into_owned(),
            entry.file_type().is_ok_and(|kind| kind.is_dir()),
        )
    })
}
