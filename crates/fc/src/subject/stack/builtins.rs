//! What the builtins do to a [`Stack`].

use std::{ops::Range, path::PathBuf};

use histx_store::{Event, History, List};

use super::{Level, Stack, live};
#[cfg(feature = "files")]
use crate::subject::interface::{Reading, Writing};
use crate::{
    Error, Options, Variable,
    error::Cause,
    subject::interface::{Push, Remarks, Subject},
};

impl Subject for Stack {
    fn history(&self) -> &dyn History {
        self.list()
    }

    fn options(&self) -> Option<&Options> {
        Some(Stack::options(self))
    }

    fn move_to(&mut self, directory: PathBuf) -> Result<(), Error> {
        Stack::move_to(self, directory)
    }

    fn own_line(&self) -> Option<u64> {
        self.current.own_line
    }

    fn record(&mut self, event: Event<'_>) -> Result<Remarks, Error> {
        let level = &mut self.current;
        level.own_line = level.live_mut().list_mut().record(event);
        level.live_mut().save_if_incremental()?;
        Ok(Remarks::default())
    }

    fn store(&mut self, event: Event<'_>) -> Result<Remarks, Error> {
        self.list_mut().store(event);
        self.current.live_mut().save_if_incremental()?;
        Ok(Remarks::default())
    }

    fn delete(&mut self, numbers: Range<u64>) -> Result<Remarks, Error> {
        let own_line = self.current.own_line.filter(|own| !numbers.contains(own));
        self.current.own_line = own_line
            .map(|own| if own < numbers.start { own } else { own - (numbers.end - numbers.start) });
        self.list_mut().delete(numbers);
        Ok(Remarks::default())
    }

    fn clear(&mut self, restart_numbers: bool) -> Result<(), Error> {
        self.current.own_line = None;
        let end = self.list().next_number();
        if restart_numbers {
            self.list_mut().delete(1..end)
        } else {
            self.list_mut().remove(..)
        }
        Ok(())
    }

    #[cfg(feature = "files")]
    fn read(&mut self, path: Option<PathBuf>, reading: Reading) -> Result<Remarks, Error> {
        self.read_file(path, reading)
    }

    #[cfg(feature = "files")]
    fn write(&mut self, path: Option<PathBuf>, writing: Writing) -> Result<Remarks, Error> {
        self.write_file(path, writing)
    }

    fn push(&mut self, push: Push) -> Result<(), Error> {
        let policy = self.list().policy();
        // With a file and no sizes, zsh keeps the sizes that it had.
        let inherits = push.file.is_some();
        let size = push
            .size
            .map(|size| usize::try_from(size).unwrap_or(usize::MAX))
            .or(policy.size().filter(|_| inherits));
        let list = List::with_policy(policy.clone().with_size(size));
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
        let live = self.files.pushed(&self.current.live, list, push.file, &options)?;
        let level = Level { scope: push.scope, ..Level::new(live, options) };
        self.pushed.push(std::mem::replace(&mut self.current, level));
        Ok(())
    }

    fn pop(&mut self) -> Result<Remarks, Error> {
        if self.pushed.is_empty() {
            return Err(Cause::NothingPushed.into());
        }
        // If it cannot be saved, it stays, so that nothing is lost.
        let remarks = live::save(&mut self.current)?;
        self.current = self.pushed.pop().unwrap_or_default();
        Ok(remarks)
    }
}
