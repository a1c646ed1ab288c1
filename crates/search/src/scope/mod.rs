//! Which files are looked at, and how far each is trusted to be a history.

mod bytes;
mod copies;
mod named;
mod recognise;
mod walk;

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use histx_store::{HistoryFile, Home};

pub(crate) use self::bytes::{has_in_bytes, has_secret_in_bytes};
use self::recognise::Lead;

/// The files of a [`Search`](crate::Search) or of [`Findings`](crate::Findings).
#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub(crate) sources: Vec<Source>,
    unvisited: Vec<PathBuf>,
}

#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub file: HistoryFile,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The caller named it, so every selector applies.
    Chosen,
    /// A backup, or a history in an unknown place. Only secrets are looked for and removed.
    History,
    /// Text that may be a history. It is read as one, and never changed.
    Doubtful,
    /// Some other program's records. Only its bytes are searched.
    Data,
    /// Source code. Only its bytes are searched, and only for texts that are known.
    Code,
    /// It cannot be searched.
    Compressed,
}

impl Scope {
    /// These files alone.
    pub fn of(files: impl IntoIterator<Item = HistoryFile>) -> Self {
        let sources = files.into_iter().map(|file| Source { file, role: Role::Chosen });
        Self { sources: sources.collect(), unvisited: Vec::new() }
    }

    /// Adds the other files in which a secret may be left:
    ///
    /// - the copies beside each file so far, and every backup that histx made;
    /// - a file that a variable with `HIST` in its name points to, in the environment or in a
    ///   shell's start-up file;
    /// - a file with `hist` in its name, in `working_folder`, in the home folder, or a few levels
    ///   into its dot-folders.
    ///
    /// They get the settings of `model`. It need not exist, and its copies are added too.
    #[must_use]
    pub fn widened(mut self, model: &HistoryFile, home: &Home, working_folder: &Path) -> Self {
        let mut leads = Vec::new();
        for original in self.files().chain([model]) {
            leads.extend(copies::of(original).map(|(path, lead)| (original.sibling(path), lead)));
        }
        let mut add = |paths: Vec<PathBuf>, lead| {
            leads.extend(paths.into_iter().map(|path| (model.sibling(path), lead)));
        };
        add(home.stray_backups(), Lead::Copy);
        add(named::by_variables(home, working_folder), Lead::Pointer);
        let walked = walk::walk(working_folder, home.folder().as_deref());
        add(walked.files, Lead::Name);
        self.unvisited = walked.unvisited;

        let mut known: HashSet<_> = self.files().map(HistoryFile::real_path).collect();
        leads.retain(|(file, _)| !copies::is_log_of_database(file.path()));
        leads.retain(|(file, _)| known.insert(file.real_path()));
        self.sources.extend(leads.into_iter().map(|(file, lead)| {
            let role = recognise::role(&file, lead);
            Source { file: if role == Role::History { file } else { file.quiet() }, role }
        }));
        self
    }

    /// The other files, read without a word about their formats.
    pub(crate) fn without(&self, file: &HistoryFile) -> Self {
        let others =
            self.sources.iter().filter(|source| source.file.real_path() != file.real_path());
        let sources = others.map(|&Source { ref file, role }| Source { file: file.quiet(), role });
        Self { sources: sources.collect(), unvisited: Vec::new() }
    }

    /// Every file: first those that the caller named.
    pub fn files(&self) -> impl Iterator<Item = &HistoryFile> {
        self.sources.iter().map(|source| &source.file)
    }

    /// Those of them that are certainly histories.
    pub fn histories(&self) -> impl Iterator<Item = &HistoryFile> {
        self.sources.iter().filter(|source| source.role.is_history()).map(|source| &source.file)
    }

    /// The folders that could not be opened, or that there was no time to look through.
    pub fn unvisited(&self) -> &[PathBuf] {
        &self.unvisited
    }
}

impl Role {
    pub fn is_history(self) -> bool {
        matches!(self, Self::Chosen | Self::History)
    }

    pub fn has_events(self) -> bool {
        self.is_history() || self == Self::Doubtful
    }
}
