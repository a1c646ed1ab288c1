//! The copies of a history that lie beside it.

use std::{
    collections::BTreeSet,
    fs,
    path::{self, Path, PathBuf},
};

use histx_store::HistoryFile;

use super::recognise::Lead;

/// Apple's Terminal keeps each session's commands in these.
const SESSION_FOLDERS: [&str; 2] = [".zsh_sessions", ".bash_sessions"];
/// What people and programs add to the name of a copy, besides digits.
const COPY_WORDS: &str = "back backup bad bak broken conflict conflicted copy corrupt histx new old \
                          orig save saved tmp";
/// What SQLite adds to a database's name.
const LOGS: [&str; 3] = ["-wal", "-journal", "-shm"];

/// The regular files beside `file`, or beside what it links to, that have its name in theirs. Also
/// its backups in the folder for temporary files, and the files of its shell's sessions.
pub(super) fn of(file: &HistoryFile) -> impl Iterator<Item = (PathBuf, Lead)> + use<> {
    let mut copies = BTreeSet::new();
    for path in [file.path(), &file.real_path()].into_iter().flat_map(path::absolute) {
        let Some(folder) = path.parent() else { continue };
        copies.extend(entries(folder).filter_map(|other| {
            let is_copy = says_copy(&addition(&other, &path)?);
            Some((other, if is_copy { Lead::Copy } else { Lead::Pointer }))
        }));
        let sessions = SESSION_FOLDERS.iter().flat_map(|name| entries(&folder.join(name)));
        let is_history = |path: &PathBuf| {
            path.extension().is_some_and(|it| it == "history" || it == "historynew")
        };
        copies.extend(sessions.filter(is_history).map(|path| (path, Lead::Copy)));
    }
    copies.extend(file.backups_in_temporary_folder().into_iter().map(|path| (path, Lead::Copy)));
    copies.into_iter().filter(|(path, _)| path.is_file())
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

/// `path`, and the logs that it would have as a database.
pub(super) fn with_logs(path: &Path) -> impl Iterator<Item = PathBuf> {
    [""].into_iter().chain(LOGS).map(|suffix| {
        let mut name = path.as_os_str().to_owned();
        name.push(suffix);
        name.into()
    })
}

/// Such a file is searched as a part of its database.
pub(super) fn is_log_of_database(path: &Path) -> bool {
    let database = |suffix| Some(Path::new(path.to_str()?.strip_suffix(suffix)?));
    LOGS.into_iter().filter_map(database).any(Path::is_file)
}

/// Whether this, `added` to a file's name, gives that of a copy and not just a like one.
pub(super) fn says_copy(added: &str) -> bool {
    let mut words = added.split(|it: char| !it.is_alphabetic()).filter(|word| !word.is_empty());
    words.clone().next().is_none() || words.any(is_copy_word)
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
