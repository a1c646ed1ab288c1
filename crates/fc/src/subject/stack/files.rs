//! What a [`Stack`] can do only with the feature `files`.

use std::{mem, path::PathBuf};

use histx_lexer::rules::Builtins;
use histx_store::{HistoryFile, List, LiveHistory, Losses, Saving};

use super::{Level, Stack};
use crate::{
    Error, Variable,
    error::Cause,
    subject::{
        interface::{Reading, Remarks, Writing},
        reading::events_to_add,
    },
};

impl Level {
    pub(super) fn save(&mut self) -> Result<Losses, Error> {
        // Even without `histappend`, bash overwrites its file only if the list has lost a new command.
        let (list, saving) = (self.live.list(), self.live.saving());
        let has_overflowed = list
            .policy()
            .size()
            .is_some_and(|size| self.entered > size && list.unsaved().count() >= size);
        let appends = saving == Saving::Overwrite
            && self.options.syntax().rules().builtins == Builtins::Bash
            && !has_overflowed;
        let live = self.live_mut();
        *live = mem::take(live).with_saving(if appends { Saving::Append } else { saving });
        let losses = live.save();
        *live = mem::take(live).with_saving(saving);
        Ok(losses?)
    }
}

impl Stack {
    /// Makes `file` the value of `HISTFILE`, and the model for every other file.
    pub(crate) fn set_file(&mut self, file: HistoryFile) -> Result<(), Error> {
        let mut options = self.options().clone();
        options
            .set_variable(Variable::HistFile, Some(file.path().as_os_str().as_encoded_bytes()))?;
        self.files.model = file;
        self.set_options(options)
    }

    /// Saves every list, as the shell does when it exits. A failure does not stop the others.
    pub(crate) fn save(&mut self) -> Result<Losses, Error> {
        let levels = [&mut self.current].into_iter().chain(self.pushed.iter_mut().rev());
        let saved: Vec<_> = levels.map(Level::save).collect();
        Ok(saved.into_iter().collect::<Result<Vec<_>, _>>()?.pop().unwrap_or_default())
    }

    /// Adds the events of the list's own file, as a shell does when it starts.
    pub(crate) fn load(&mut self) -> Result<(), Error> {
        let Some(file) = self.current.live.file().cloned() else { return Ok(()) };
        let mut live = LiveHistory::load(self.list().clone(), file)?;
        self.files.configure(&mut live, self.options())?;
        *self.current.live_mut() = live;
        Ok(())
    }

    pub(super) fn read_file(
        &mut self,
        path: Option<PathBuf>,
        reading: Reading,
    ) -> Result<Remarks, Error> {
        let file = self.file(path)?;
        if reading == Reading::New && self.is_own(&file) {
            self.current.live_mut().read_new()?;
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
        if self.current.live.saving() == Saving::Never && self.is_own(&file) {
            return Err(Cause::NeverSaved.into());
        }
        if !only_new {
            return Ok(self.current.live_mut().write_to(&file, how)?.into());
        }
        let size = self.current.live.file_size();
        let losses = if how == Saving::Append && self.is_own(&file) {
            self.current.live_mut().append_unsaved()?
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
        let own = || self.current.live.file().cloned().ok_or(Cause::NoHistoryFile);
        path.map_or_else(own, |path| Ok(self.files.at(path, &self.current.live, self.options())))
    }

    fn is_own(&self, file: &HistoryFile) -> bool {
        self.current
            .live
            .file()
            .is_some_and(|own| own.path() == file.path() || own.is_same_file(file))
    }
}
