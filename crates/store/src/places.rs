//! Finding a user's history files.

use std::{
    fs,
    ops::ControlFlow,
    path::{Path, PathBuf},
    time::SystemTime,
};

use histx_formats::{
    detect,
    spec::{NO_FILE, Stamps},
};

use crate::{
    Basis, Event, Format, HistoryFile, Home,
    file::identity,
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

    /// Every file in the usual places of any format, and the one that `HISTFILE` names. `usual` is
    /// the format of one that shows none, unless its place does. Each is listed once, however many
    /// paths lead to it.
    pub fn files(&self, usual: Format) -> Vec<HistoryFile> {
        let in_places = self.places().filter(|(path, _)| path.is_file()).map(|(path, format)| {
            let format = if self.is_kept_by(format, &path, usual) { format } else { usual };
            HistoryFile::new(path, format)
        });
        let named = self.environment().path("HISTFILE").filter(|path| path.is_file());
        let mut files: Vec<_> =
            in_places.chain(named.map(|path| HistoryFile::new(path, usual))).collect();
        keep_first_of_each(&mut files, HistoryFile::is_same_file);
        files
    }

    /// The format of the program that keeps its history in `file`.
    pub(crate) fn keeper_of(&self, file: &HistoryFile) -> Option<Format> {
        let own = identity(file.path()).filter(|_| file.streamed.is_none())?;
        let (path, format) = self.places().find(|(path, _)| identity(path) == Some(own))?;
        self.is_kept_by(format, &path, file.hints.format).then_some(format)
    }

    fn places(&self) -> impl Iterator<Item = (PathBuf, Format)> {
        Format::READABLE.iter().flat_map(move |&format| {
            let places = [format.definition().places, format.definition().other_places];
            places.into_iter().flat_map(|places| places(self)).map(move |path| (path, format))
        })
    }

    /// Whether the file in a place of `format` is that program's, and not the `usual` shell's. People
    /// choose tcsh's `~/.history` for other shells too, but only tcsh leaves its stamps there.
    fn is_kept_by(&self, format: Format, path: &Path, usual: Format) -> bool {
        let file = HistoryFile::new(path, format);
        let histfile = self.environment().path("HISTFILE");
        if usual.definition().heeds_histfile
            && histfile.is_some_and(|histfile| file.is_same_file(&file.sibling(histfile)))
        {
            return false;
        }
        let is_always_stamped =
            format.lines().is_some_and(|it| it.traits().stamps == Stamps::Usual);
        !is_always_stamped || has_a_time(&file.with_format(format))
    }
}

fn has_a_time(file: &HistoryFile) -> bool {
    let find_time =
        |event: Event<'_>| event.time().map_or(ControlFlow::Continue(()), ControlFlow::Break);
    file.open().and_then(|reader| reader.backward(b"", find_time)).is_ok_and(|time| time.is_some())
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
