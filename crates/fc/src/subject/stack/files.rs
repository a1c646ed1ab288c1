//! What a [`Stack`] can do only with the feature `files`.

use std::path::PathBuf;

use histx_store::{Format, HistoryFile, List, LiveHistory, Losses, Reader, Saving};

use super::{Level, Stack, live};
use crate::{
    Error, Flag, Options, Variable,
    error::Cause,
    subject::{
        interface::{Reading, Remarks, Writing},
        reading::events_to_add,
    },
};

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
        live::configure(&mut self.current.live, &self.current.options, &self.model)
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
        let own = || self.current().file().cloned().ok_or(Cause::NoHistoryFile);
        path.map_or_else(own, |path| {
            Ok(live::file_at(path, self.current(), self.options(), &self.model))
        })
    }

    fn is_own(&self, file: &HistoryFile) -> bool {
        self.current().file().is_some_and(|own| own.path() == file.path() || own.is_same_file(file))
    }
}
