//! What the builtins do to a [`Stack`].

use std::{ops::Range, path::PathBuf};

use histx_store::{Event, History, HistoryFile, List, LiveHistory, Saving};

use super::{Level, Stack};
use crate::{
    Error, Options, Variable,
    error::Cause,
    subject::{
        interface::{Push, Reading, Remarks, Subject, Writing},
        reading::events_to_add,
    },
};

impl Stack {
    fn list(&mut self) -> &mut List {
        self.current.live.list_mut()
    }

    fn file(&self, path: Option<PathBuf>) -> Result<HistoryFile, Cause> {
        match (self.current().file(), path) {
            (Some(own), None) => Ok(own.clone()),
            (Some(own), Some(path)) => Ok(own.sibling(path)),
            (None, Some(path)) => Ok(self.options().configure(self.first_file.sibling(path))),
            (None, None) => Err(Cause::NoHistoryFile),
        }
    }

    fn is_own(&self, file: &HistoryFile) -> bool {
        self.current().file().is_some_and(|own| own.path() == file.path() || own.is_same_file(file))
    }
}

impl Subject for Stack {
    fn history(&self) -> &dyn History {
        self.current().list()
    }

    fn options(&self) -> Option<&Options> {
        Some(Stack::options(self))
    }

    fn own_line(&self) -> Option<u64> {
        self.current.own_line
    }

    fn record(&mut self, event: Event<'_>) -> Result<Remarks, Error> {
        Stack::record(self, event).map(|_| Remarks::default())
    }

    fn store(&mut self, event: Event<'_>) -> Result<Remarks, Error> {
        self.list().store(event);
        self.current.live.save_if_incremental()?;
        Ok(Remarks::default())
    }

    fn delete(&mut self, numbers: Range<u64>) -> Result<Remarks, Error> {
        let own_line = self.current.own_line.filter(|own| !numbers.contains(own));
        self.current.own_line = own_line
            .map(|own| if own < numbers.start { own } else { own - (numbers.end - numbers.start) });
        self.list().delete(numbers);
        Ok(Remarks::default())
    }

    fn clear(&mut self, restart_numbers: bool) -> Result<(), Error> {
        self.current.own_line = None;
        let end = self.list().next_number();
        if restart_numbers {
            self.list().delete(1..end)
        } else {
            self.list().remove(..)
        }
        Ok(())
    }

    fn read(&mut self, path: Option<PathBuf>, reading: Reading) -> Result<Remarks, Error> {
        let file = self.file(path)?;
        if reading == Reading::New && self.is_own(&file) {
            self.current.live.read_new()?;
            return Ok(Remarks::default());
        }
        let events = events_to_add(self, &file.open()?, reading)?;
        self.list().extend(events);
        if reading == Reading::Merged {
            self.current.own_line = None;
            self.list().sort_by_time();
        }
        Ok(Remarks::default())
    }

    fn write(&mut self, path: Option<PathBuf>, writing: Writing) -> Result<Remarks, Error> {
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
            let mut unsaved = List::with_policy(self.current().list().policy().clone());
            unsaved.extend(self.current().list().unsaved());
            LiveHistory::new(unsaved).write_to(&file, how)?
        };
        self.list().mark_saved();
        file.sift(self.current().list().policy())?;
        size.map(|size| file.trim(size)).transpose()?;
        Ok(losses.into())
    }

    fn push(&mut self, push: Push) -> Result<(), Error> {
        let old = self.current();
        // With a file and no sizes, zsh keeps the sizes that it had.
        let inherits = push.file.is_some();
        let size = push.size.map(|size| usize::try_from(size).unwrap_or(usize::MAX)).or(old
            .list()
            .policy()
            .size()
            .filter(|_| inherits));
        let list = List::with_policy(old.list().policy().clone().with_size(size));
        let mut options = self.options().clone();
        let name = push.file.as_ref().map(|path| path.as_os_str().as_encoded_bytes());
        options.set_variable(Variable::HistFile, name)?;
        for (variable, size) in
            [(Variable::HistSize, push.size), (Variable::SaveHist, push.file_size)]
        {
            if size.is_some() || !inherits {
                let size = size.map(|size| size.to_string());
                options.set_variable(variable, size.as_ref().map(String::as_bytes))?;
            }
        }
        let live = match push.file {
            Some(path) => LiveHistory::load(list, self.file(Some(path))?)?,
            None => LiveHistory::new(list),
        };
        let savings = [old.saving(), options.saving()];
        let live = live
            .with_saving(if savings.contains(&Saving::Never) {
                options.saving()
            } else {
                old.saving()
            })
            .with_file_size(options.file_size().or(old.file_size().filter(|_| inherits)));
        let level = Level { live, options, own_line: None, scope: push.scope };
        self.pushed.push(std::mem::replace(&mut self.current, level));
        Ok(())
    }

    fn pop(&mut self) -> Result<Remarks, Error> {
        if self.pushed.is_empty() {
            return Err(Cause::NothingPushed.into());
        }
        // If it cannot be saved, it stays, so that nothing is lost.
        let losses = self.current.live.save()?;
        self.current = self.pushed.pop().unwrap_or_default();
        Ok(losses.into())
    }
}
