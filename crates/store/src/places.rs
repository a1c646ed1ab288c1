//! Finding a user's history files.

use std::{
    fs,
    path::{Path, PathBuf},
    time::SystemTime,
};

use histx_formats::{detect, spec::NO_FILE};

use crate::{
    Basis, Format, HistoryFile, Home,
    path::{names, with_suffix},
};

/// The file that a shell most likely uses, and why.
#[derive(Clone, Debug)]
pub struct DefaultFile {
    path: PathBuf,
    choice: Choice,
    searched: Vec<PathBuf>,
    passed_over: Option<PathBuf>,
}

/// Why a [`DefaultFile`] is the one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice {
    /// `HISTFILE` names it.
    Histfile,
    /// It is the only one in the shell's usual places.
    Only,
    /// It is the newest of several.
    Newest,
    /// There is none yet, and the shell would make this one.
    Missing,
    /// The shell is set to keep no history. The path is `/dev/null`.
    Disabled,
}

impl DefaultFile {
    /// It need not exist.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Why it is the one.
    pub fn choice(&self) -> Choice {
        self.choice
    }

    /// The usual places that were looked in.
    pub fn searched(&self) -> &[PathBuf] {
        &self.searched
    }

    /// The file that `HISTFILE` names, if it was passed over as another shell's.
    pub fn passed_over(&self) -> Option<&Path> {
        self.passed_over.as_deref()
    }
}

impl Home {
    /// The history file of the shell whose format this is. `None` if no variable says where to look.
    pub fn default_file(&self, format: Format) -> Option<DefaultFile> {
        let histfile = self.environment().path("HISTFILE");
        if let Some(path) = histfile.clone().filter(|path| could_be_of(format, path)) {
            return Some(DefaultFile {
                path,
                choice: Choice::Histfile,
                searched: Vec::new(),
                passed_over: None,
            });
        }
        let kinds = Format::READABLE.iter().filter(|kind| kind.is_kind_of(format));
        let mut searched: Vec<_> =
            kinds.flat_map(|kind| (kind.definition().places)(self)).collect();
        keep_first_of_each(&mut searched, |one, other| one == other);
        let found: Vec<_> =
            searched.iter().filter_map(|path| Some((last_use(path)?, path))).collect();
        // Of two that are equally new, the earlier place wins.
        let (path, choice) = match (found.iter().rev().max_by_key(|(used, _)| used), found.len()) {
            _ if searched.first()? == Path::new(NO_FILE) => (searched.first()?, Choice::Disabled),
            (Some(&(_, path)), 1) => (path, Choice::Only),
            (Some(&(_, path)), _) => (path, Choice::Newest),
            (None, _) => (searched.first()?, Choice::Missing),
        };
        Some(DefaultFile { path: path.clone(), choice, searched, passed_over: histfile })
    }

    /// Every file in the usual places of any format, and the one that `HISTFILE` names, for which
    /// `usual` is the format to fall back on. Each is listed once, however many paths lead to it.
    pub fn files(&self, usual: Format) -> Vec<HistoryFile> {
        let in_places = Format::READABLE.iter().flat_map(|&format| {
            let places = [format.definition().places, format.definition().other_places];
            places
                .into_iter()
                .flat_map(|places| places(self))
                .map(move |path| HistoryFile::new(path, format))
        });
        let named = self.environment().path("HISTFILE").map(|path| HistoryFile::new(path, usual));
        let mut files: Vec<_> =
            in_places.chain(named).filter(|file| file.path().is_file()).collect();
        keep_first_of_each(&mut files, HistoryFile::is_same_file);
        files
    }
}

fn keep_first_of_each<T>(items: &mut Vec<T>, is_same: impl Fn(&T, &T) -> bool) {
    for item in std::mem::take(items) {
        if !items.iter().any(|earlier| is_same(earlier, &item)) {
            items.push(item);
        }
    }
}

/// An empty file counts as older than any other. A database's log counts as part of it.
fn last_use(path: &Path) -> Option<(bool, Option<SystemTime>)> {
    let used = |path: &Path| {
        let file = fs::metadata(path).ok().filter(|file| !file.is_dir())?;
        Some((file.len() > 0, file.modified().ok()))
    };
    used(path).map(|own| used(&with_suffix(path, "-wal")).map_or(own, |log| log.max(own)))
}

/// Whether the file that `HISTFILE` names is not plainly another shell's.
fn could_be_of(format: Format, path: &Path) -> bool {
    let is_ours = |found: Format| {
        let is_no_shells = Format::READABLE
            .iter()
            .all(|kind| !found.is_kind_of(*kind) || kind.definition().startup_files.is_empty());
        found.is_kind_of(format) || (is_no_shells && found.lines().is_some())
    };
    let has_content = fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() > 0);
    // Reading it will say what is wrong with one that cannot be opened.
    let Some(reader) = has_content.then(|| HistoryFile::new(path, format).open().ok()).flatten()
    else {
        return detect::format_named(&names(path)).is_none_or(is_ours);
    };
    match reader.basis {
        Basis::Guess => format.definition().heeds_histfile,
        _ => is_ours(reader.format()),
    }
}
