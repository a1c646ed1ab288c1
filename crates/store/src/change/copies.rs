//! The copies of a history that lie beside it, and whether a secret is in them.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use crate::{
    Error, Format, HistoryFile, Selection, file::folder_of, path::with_suffix, secrets::Secrets,
    select::scrubbed,
};

/// Apple's Terminal keeps each session's commands in these.
const SESSION_FOLDERS: [&str; 2] = [".zsh_sessions", ".bash_sessions"];
/// What people and programs add to the name of a copy, besides digits.
const COPY_WORDS: &str = "back backup bad bak broken conflict conflicted copy corrupt histx new old \
                          orig save saved tmp";

/// The file itself, and a database's logs.
fn own_files(file: &HistoryFile) -> [PathBuf; 4] {
    ["", "-wal", "-journal", "-shm"].map(|suffix| with_suffix(&file.real_path(), suffix))
}

pub(super) fn has_own_bytes(file: &HistoryFile, secrets: Secrets<'_>) -> bool {
    !secrets.texts().is_empty()
        && own_files(file)
            .iter()
            .any(|path| fs::read(path).is_ok_and(|bytes| secrets.are_in(&bytes)))
}

/// The copies that have one of the `secrets`, or another that `selection` finds.
pub(super) fn others_with(
    file: &HistoryFile,
    secrets: Secrets<'_>,
    selection: &Selection<'_>,
) -> Vec<PathBuf> {
    let has_secret =
        |copy: &HistoryFile| has_own_bytes(copy, secrets) || has_event(copy, secrets, selection);
    copies_of(file).into_iter().filter(has_secret).map(|copy| copy.path).collect()
}

/// A format may spell the secret otherwise.
fn has_event(file: &HistoryFile, secrets: Secrets<'_>, selection: &Selection<'_>) -> bool {
    let mut found = false;
    let read = HistoryFile { listener: None, ..file.clone() }.open().and_then(|copy| {
        copy.for_each(|event| {
            found |= secrets.are_in(event.command())
                || !selection.secrets_in(event.command()).is_empty()
                || event.extra().is_some_and(|extra| scrubbed(extra, secrets).is_some());
            Ok::<_, Error>(())
        })
    });
    read.is_ok() && found
}

/// The regular files beside `file`, or beside what it links to, that have its name in theirs, and
/// the files of its shell's sessions. They are taken to be in its format, unless they show another.
pub(super) fn copies_of(file: &HistoryFile) -> Vec<HistoryFile> {
    let mut model = file.sibling(&file.path);
    model.hints.format = HistoryFile { listener: None, ..file.clone() }
        .open()
        .map_or(file.hints.format, |it| it.format());
    let mut paths = BTreeSet::new();
    for path in [file.path.clone(), file.real_path()] {
        paths.extend(files_in(folder_of(&path)).filter(|other| addition(other, &path).is_some()));
        let is_ours = |folder: &&&str| folder.contains(model.hints.format.name());
        SESSION_FOLDERS
            .iter()
            .filter(is_ours)
            .for_each(|it| paths.extend(sessions_in(&folder_of(&path).join(it))));
    }
    let own = own_files(file);
    paths.retain(|path| !path.canonicalize().is_ok_and(|real| own.contains(&real)));
    // The logs of a copy are part of it.
    let logs: BTreeSet<_> =
        paths.iter().flat_map(|path| own_files(&model.sibling(path)).into_iter().skip(1)).collect();
    paths.difference(&logs).map(|path| model.sibling(path)).collect()
}

/// The session files in the home folder, which are there wherever the history itself is.
pub(super) fn sessions_at_home(file: &HistoryFile) -> Vec<HistoryFile> {
    let folders = SESSION_FOLDERS.iter().filter_map(|folder| file.home.as_ref()?.join(folder));
    let paths: BTreeSet<_> = folders.flat_map(|folder| sessions_in(&folder)).collect();
    paths.into_iter().map(|path| file.sibling(path)).collect()
}

/// The usual files of the shells that are not there. They may have been renamed to a backup.
pub(super) fn missing_at_home(file: &HistoryFile) -> Vec<HistoryFile> {
    let mut missing = Vec::new();
    let Some(home) = &file.home else { return missing };
    for &format in Format::READABLE {
        let (definition, mut model) = (format.definition(), file.sibling(&file.path));
        model.hints.format = format;
        let is_its_own =
            |path: &PathBuf| definition.own_names.iter().any(|name| path.ends_with(name));
        let places =
            (definition.places)(home).into_iter().filter(|it| is_its_own(it) && !it.exists());
        missing.extend(places.map(|path| model.sibling(path)));
    }
    missing
}

fn sessions_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    files_in(folder)
        .filter(|path| path.extension().is_some_and(|it| it == "history" || it == "historynew"))
}

fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = folder.canonicalize().and_then(fs::read_dir).into_iter().flatten().flatten();
    entries.map(|entry| entry.path()).filter(|path| path.is_file())
}

/// Whether the name of `copy` is that of a backup or a session file, and not just alike.
pub(super) fn is_named_as_copy(copy: &Path, original: &Path) -> bool {
    addition(copy, original).is_none_or(|added| {
        let mut words =
            added.split(|it: char| !it.is_alphabetic()).filter(|word| !word.is_empty()).peekable();
        words.peek().is_none() || words.any(is_copy_word)
    })
}

fn is_copy_word(word: &str) -> bool {
    COPY_WORDS.split(' ').any(|known| word.eq_ignore_ascii_case(known))
}

/// What follows the name of `original` in that of a namesake. `h.bak`, `h~`, `.h.swp` and `laptop.h`
/// are namesakes of `h`, and `hosts` is not. So is `h (conflicted copy).txt` of `h.txt`.
fn addition(other: &Path, original: &Path) -> Option<String> {
    let [other, name] =
        [other, original].map(|path| path.file_name().unwrap_or_default().to_string_lossy());
    // People often save a hidden file under a name that shows.
    let name = name.strip_prefix('.').filter(|bare| bare.contains('_')).unwrap_or(&name);
    let is_letter = |edge: Option<char>| edge.is_some_and(|it| it.is_ascii_alphabetic());
    let are_apart = |left: &str, right: &str| {
        !(is_letter(left.chars().last()) && is_letter(right.chars().next()))
    };
    let around = other.match_indices(name).map(|(at, _)| (&other[..at], &other[at + name.len()..]));
    let ends_name =
        |after: &str| are_apart(name, after) || name.contains("history") && is_copy_word(after);
    let after = around.filter(|(before, after)| are_apart(before, name) && ends_name(after)).last();
    let inside = || {
        let (stem, ending) = name.rsplit_once('.').filter(|(stem, _)| !stem.is_empty())?;
        other
            .strip_prefix(stem)?
            .strip_suffix(ending)
            .filter(|it| it.ends_with('.') && are_apart(stem, it))
    };
    after.map(|(_, after)| after).or_else(inside).map(str::to_owned)
}
