//! Looking for a secret in the bytes of a file, and in the copies beside it.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use crate::{
    Error, Format, HistoryFile, event::Extra, file::folder_of, path::with_suffix, secrets::Secrets,
};

/// Where a secret still is.
pub(super) struct Copies {
    /// In the file itself, or in a database's log.
    pub is_in_own: bool,
    pub others: Vec<PathBuf>,
}

impl Copies {
    pub fn beside(file: &HistoryFile, format: Format, secrets: Secrets<'_>) -> Self {
        let real = file.real_path();
        let logs = ["-wal", "-journal"].map(|suffix| with_suffix(&real, suffix));
        let is_own = |path: &PathBuf| {
            logs.contains(path) || path.canonicalize().is_ok_and(|path| path == real)
        };
        let (own, mut others): (Vec<_>, Vec<_>) = namesakes(file).into_iter().partition(is_own);
        others.retain(|path| has_bytes(path, secrets) || has_event(path, format, secrets));
        Self { is_in_own: own.iter().any(|path| has_bytes(path, secrets)), others }
    }
}

/// The regular files beside this one, or beside what it links to, that have its name in theirs.
fn namesakes(file: &HistoryFile) -> BTreeSet<PathBuf> {
    let beside = |path: PathBuf| {
        let name = path.file_name().unwrap_or_default().as_encoded_bytes().to_vec();
        let entries =
            folder_of(&path).canonicalize().and_then(fs::read_dir).into_iter().flatten().flatten();
        entries
            .filter(move |entry| is_namesake(entry.file_name().as_encoded_bytes(), &name))
            .map(|entry| entry.path())
    };
    [file.path.clone(), file.real_path()]
        .into_iter()
        .flat_map(beside)
        .filter(|path| path.is_file())
        .collect()
}

/// As `h.bak`, `h~`, `.h.swp` and `laptop.h` are of `h`, and `hosts` is not.
fn is_namesake(other: &[u8], name: &[u8]) -> bool {
    let is_apart = |edge: Option<&u8>, neighbour: Option<&u8>| {
        !(edge.is_some_and(u8::is_ascii_alphabetic)
            && neighbour.is_some_and(u8::is_ascii_alphabetic))
    };
    memchr::memmem::find_iter(other, name).any(|at| {
        is_apart(name.first(), other[..at].last())
            && is_apart(name.last(), other.get(at + name.len()))
    })
}

fn has_bytes(path: &Path, secrets: Secrets<'_>) -> bool {
    fs::read(path).is_ok_and(|bytes| secrets.are_in(&bytes))
}

/// A format may spell the secret otherwise.
fn has_event(path: &Path, format: Format, secrets: Secrets<'_>) -> bool {
    let mut found = false;
    let read = HistoryFile::new(path, format).open().and_then(|copy| {
        copy.for_each(|event| {
            found |= secrets.are_in(event.command())
                || event.extra().is_some_and(|extra| scrubbed(extra, secrets).is_some());
            Ok::<_, Error>(())
        })
    });
    read.is_ok() && found
}

/// An event's extra fields without the secrets. `None` if they have none.
pub(super) fn scrubbed(extra: &Extra<'_>, secrets: Secrets<'_>) -> Option<Extra<'static>> {
    let (_, lines) = Format::of_lines().find(|(format, _)| format.name() == extra.format)?;
    Some(Extra { format: extra.format, text: lines.scrubbed(&extra.text, secrets)?.into() })
}
