//! The files of a [`Stack`].

use std::path::PathBuf;

pub(super) use histx_store::LiveHistory;
use histx_store::{Format, HistoryFile, List, Losses, Reader, Saving};

use super::{Level, Stack};
use crate::{
    Error, Flag, Options, Variable,
    error::Cause,
    subject::{
        interface::{Reading, Remarks, Writing},
        reading::events_to_add,
    },
};

/// The first file. Every other is treated as this one is.
pub(super) type Model = HistoryFile;

pub(super) fn model(options: &Options) -> Model {
    HistoryFile::new("", options.format())
}

impl Level {
    /// Puts in force what its options say of the file.
    pub(super) fn configure_file(&mut self, model: &Model) -> Result<(), Error> {
        let options = &self.options;
        self.live = std::mem::take(&mut self.live)
            .with_saving(options.saving())
            .with_file_size(options.file_size())
            .with_literal_saving(options.is_on(Flag::HistLit));
        let file = options.path().map(|path| match path == model.path() {
            true => options.configure(model.clone()),
            false => options.configure(model.sibling(path)),
        });
        Ok(self.live.set_file(file)?)
    }
}

impl Stack {
    /// Starts with one list. Files that a builtin creates are in this `format`.
    pub fn new(live: LiveHistory, format: Format) -> Self {
        let model = live.file().cloned().unwrap_or_else(|| HistoryFile::new("", format));
        Self { current: Level { live, ..Level::default() }, pushed: Vec::new(), model }
    }

    /// Starts as a shell with these `options` does, by reading its history file. That is `file`,
    /// which then becomes the value of `HISTFILE`, or else the file that `HISTFILE` names, if any.
    ///
    /// ```
    /// use histx_fc::{Dialect, Event, Options, Stack};
    ///
    /// let mut stack = Stack::open(Options::new(Dialect::Zsh), None)?;
    /// stack.record(Event::now("make"))?;
    /// stack.record(Event::now("HISTSIZE=1"))?;
    ///
    /// let mut options = stack.options().clone();
    /// options.set("HISTSIZE=1")?;
    /// stack.set_options(options)?;
    /// assert_eq!(stack.current().list().len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file exists but cannot be read.
    pub fn open(mut options: Options, file: Option<HistoryFile>) -> Result<Self, Error> {
        let file = file.or_else(|| Some(HistoryFile::new(options.path()?, options.format())));
        let list = List::with_policy(options.policy().clone());
        let live = match &file {
            Some(file) => {
                let name = file.path().as_os_str().as_encoded_bytes();
                options.set_variable(Variable::HistFile, Some(name))?;
                LiveHistory::load(list, options.configure(file.clone()))?
            }
            None => LiveHistory::new(list),
        };
        let mut stack = Self::new(live, options.format());
        stack.model = file.unwrap_or(stack.model);
        stack.set_options(options).map(|()| stack)
    }

    /// The events of a file in memory, for a builtin that only reads, if `options` drop older copies
    /// as they load. Otherwise there is no need: a [`FileTarget`](crate::FileTarget) gives the same.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn without_copies(reader: &Reader, options: &Options) -> Result<Option<Self>, Error> {
        if !options.is_on(Flag::HistIgnoreAllDups) && !options.is_on(Flag::HistExpireDupsFirst) {
            return Ok(None);
        }
        Ok(Some(Self::in_memory(options.list_of(reader)?, options.clone())))
    }

    /// The list in use, with its file.
    pub fn current(&self) -> &LiveHistory {
        &self.current.live
    }

    /// The same, to change it.
    pub fn current_mut(&mut self) -> &mut LiveHistory {
        &mut self.current.live
    }

    /// Saves every list, as the shell does when it exits.
    ///
    /// # Errors
    ///
    /// The first failure, which does not stop the others.
    pub fn save(&mut self) -> Result<Losses, Error> {
        let levels = [&mut self.current].into_iter().chain(self.pushed.iter_mut().rev());
        let saved: Vec<_> = levels.map(|level| level.live.save()).collect();
        Ok(saved.into_iter().collect::<Result<Vec<_>, _>>()?.pop().unwrap_or_default())
    }

    /// Adds the events of the list's own file, as a shell does when it starts.
    pub(crate) fn load(&mut self) -> Result<(), Error> {
        let Some(file) = self.current().file().cloned() else { return Ok(()) };
        self.current.live = LiveHistory::load(self.list().clone(), file)?;
        self.current.configure_file(&self.model)
    }

    /// Takes in what other shells have written, under `SHARE_HISTORY`.
    pub(crate) fn read_shared(&mut self) -> Result<(), Error> {
        if self.current().saving() == Saving::Share {
            self.current.live.refresh()?;
        }
        Ok(())
    }

    pub(super) fn write_what_is_due(&mut self) -> Result<(), Error> {
        if self.current().saving() == Saving::AfterCommand {
            self.current.live.append_unsaved()?;
        }
        Ok(self.current.live.save_if_incremental()?)
    }

    pub(super) fn save_current(&mut self) -> Result<Remarks, Error> {
        Ok(self.current.live.save()?.into())
    }

    /// The list that `fc -p` starts.
    pub(super) fn start_list(
        &self,
        list: List,
        path: Option<PathBuf>,
        options: &Options,
    ) -> Result<LiveHistory, Error> {
        let old = self.current();
        let file_size = options.file_size().or(old.file_size().filter(|_| path.is_some()));
        let is_never = [old.saving(), options.saving()].contains(&Saving::Never);
        let live = match path {
            Some(path) => LiveHistory::load(list, self.file(Some(path))?)?,
            None => LiveHistory::new(list),
        };
        Ok(live
            .with_saving(if is_never { options.saving() } else { old.saving() })
            .with_file_size(file_size))
    }

    pub(super) fn read_file(
        &mut self,
        path: Option<PathBuf>,
        reading: Reading,
    ) -> Result<Remarks, Error> {
        let file = self.file(path)?;
        if reading == Reading::New && self.is_own(&file) {
            self.current.live.read_new()?;
            return Ok(Remarks::default());
        }
        let events = events_to_add(self, &file.open()?, reading)?;
        self.list_mut().extend(events);
        if reading == Reading::Merged {
            self.current.own_line = None;
            self.list_mut().sort_by_time();
        }
        Ok(Remarks::default())
    }

    pub(super) fn write_file(
        &mut self,
        path: Option<PathBuf>,
        writing: Writing,
    ) -> Result<Remarks, Error> {
        let (file, Writing { how, only_new }) = (self.file(path)?, writing);
        if self.current().saving() == Saving::Never && self.is_own(&file) {
            return Err(Cause::NeverSaved.into());
        }
        if !only_new {
            return Ok(self.current.live.write_to(&file, how)?.into());
        }
        let size = self.current().file_size();
        let losses = if how == Saving::Append && self.is_own(&file) {
            self.current.live.append_unsaved()?
        } else {
            let mut unsaved = List::with_policy(self.list().policy().clone());
            unsaved.extend(self.list().unsaved());
            LiveHistory::new(unsaved).write_to(&file, how)?
        };
        self.list_mut().mark_saved();
        file.sift(self.list().policy())?;
        size.map(|size| file.trim(size)).transpose()?;
        Ok(losses.into())
    }

    fn file(&self, path: Option<PathBuf>) -> Result<HistoryFile, Cause> {
        match (self.current().file(), path) {
            (Some(own), None) => Ok(own.clone()),
            (Some(own), Some(path)) => Ok(own.sibling(path)),
            (None, Some(path)) => Ok(self.options().configure(self.model.sibling(path))),
            (None, None) => Err(Cause::NoHistoryFile),
        }
    }

    fn is_own(&self, file: &HistoryFile) -> bool {
        self.current().file().is_some_and(|own| own.path() == file.path() || own.is_same_file(file))
    }
}
