//! How a list of a stack keeps up with its file. `live_without_files.rs` has the same items.

use std::path::PathBuf;

pub use histx_store::LiveHistory;
use histx_store::{HistoryFile, List, Saving};

use super::Level;
use crate::{Error, Flag, Options, subject::interface::Remarks};

/// Where a stack's files are, and how they are treated.
#[derive(Clone, Debug)]
pub struct Files {
    /// Every file is treated as this one is.
    pub model: HistoryFile,
    directory: PathBuf,
}

impl Files {
    pub fn new(options: &Options) -> Self {
        Self { model: options.file_at(PathBuf::new()), directory: PathBuf::new() }
    }

    /// True if `HISTFILE` now names another file.
    pub fn move_to(&mut self, directory: PathBuf, options: &Options) -> bool {
        let old = self.own_path(options);
        self.directory = directory;
        self.own_path(options) != old
    }

    fn own_path(&self, options: &Options) -> Option<PathBuf> {
        Some(self.directory.join(options.path()?))
    }

    /// Puts in force what the options say of the file.
    pub fn configure(&self, live: &mut LiveHistory, options: &Options) -> Result<(), Error> {
        *live = std::mem::take(live)
            .with_saving(options.saving())
            .with_file_size(options.file_size())
            .with_literal_saving(options.is_on(Flag::HistLit));
        let file = self.own_path(options).map(|path| match path == self.model.path() {
            true => options.configure(self.model.clone()),
            false => options.configure(self.model.sibling(path)),
        });
        Ok(live.set_file(file)?)
    }

    /// A file that a builtin names.
    pub fn at(&self, path: PathBuf, live: &LiveHistory, options: &Options) -> HistoryFile {
        match live.file() {
            Some(own) => own.sibling(path),
            None => options.configure(self.model.sibling(path)),
        }
    }

    /// The list that `fc -p` starts in the place of `old`.
    pub fn pushed(
        &self,
        old: &LiveHistory,
        list: List,
        path: Option<PathBuf>,
        options: &Options,
    ) -> Result<LiveHistory, Error> {
        let file_size = options.file_size().or(old.file_size().filter(|_| path.is_some()));
        let saving = match (old.saving(), options.saving()) {
            (Saving::Never, new) | (_, new @ Saving::Never) => new,
            (old, _) => old,
        };
        let live = match path {
            Some(path) => LiveHistory::load(list, self.at(path, old, options))?,
            None => LiveHistory::new(list),
        };
        Ok(live.with_saving(saving).with_file_size(file_size))
    }
}

/// Takes in what other shells have written, under `SHARE_HISTORY`.
pub(super) fn read_shared(level: &mut Level) -> Result<(), Error> {
    if level.live.saving() == Saving::Share { Ok(level.live_mut().refresh()?) } else { Ok(()) }
}

/// Writes what is due by the end of a command.
pub(super) fn write_due(level: &mut Level) -> Result<(), Error> {
    if matches!(level.live.saving(), Saving::AfterCommand | Saving::Incremental | Saving::Share) {
        level.live_mut().append_unsaved()?;
    }
    Ok(())
}

pub(super) fn save(level: &mut Level) -> Result<Remarks, Error> {
    Ok(level.save()?.into())
}
