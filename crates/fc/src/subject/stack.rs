//! A running shell's history, with the lists that `fc -p` has set aside.

use std::{ops::Range, path::PathBuf};

use histx_store::{Event, Format, History, HistoryFile, List, LiveHistory, Losses, Saving};

use super::{
    interface::{Push, Reading, Remarks, Subject, Writing},
    reading::events_to_add,
};
use crate::{Error, Flag, Options, Variable, error::Cause};

/// The live history of a shell, for [`Request::run`](crate::Request::run).
#[derive(Clone, Debug)]
pub struct Stack {
    current: Level,
    pushed: Vec<Level>,
    /// Every other file is treated as this one is.
    first_file: HistoryFile,
}

#[derive(Clone, Debug, Default)]
struct Level {
    live: LiveHistory,
    options: Options,
    /// The number of the line that is running, if the list took it.
    own_line: Option<u64>,
    /// The scope whose end pops this list.
    scope: Option<usize>,
}

/// What `fc -p` sets, and `fc -P` restores.
const PUSHED: [Variable; 3] = [Variable::HistFile, Variable::HistSize, Variable::SaveHist];

impl Level {
    fn set_options(&mut self, options: Options, first_file: &HistoryFile) -> Result<(), Error> {
        self.live = std::mem::take(&mut self.live)
            .with_saving(options.saving())
            .with_file_size(options.file_size())
            .with_literal_saving(options.is_on(Flag::HistLit));
        self.live.list_mut().set_policy(options.policy().clone());
        let file = options.path().map(|path| match path == first_file.path() {
            true => options.configure(first_file.clone()),
            false => options.configure(first_file.sibling(path)),
        });
        self.options = options;
        Ok(self.live.set_file(file)?)
    }
}

impl Default for Stack {
    fn default() -> Self {
        Self::new(LiveHistory::default(), Format::Zsh)
    }
}

impl Stack {
    /// Starts with one list. Files that a builtin creates are in this `format`.
    pub fn new(live: LiveHistory, format: Format) -> Self {
        let first_file = live.file().cloned().unwrap_or_else(|| HistoryFile::new("", format));
        Self { current: Level { live, ..Level::default() }, pushed: Vec::new(), first_file }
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
        stack.first_file = file.unwrap_or(stack.first_file);
        stack.set_options(options).map(|()| stack)
    }

    /// The options in force. As in zsh, `fc -p` and `fc -P` change `HISTFILE`, `HISTSIZE` and `SAVEHIST`.
    pub fn options(&self) -> &Options {
        &self.current.options
    }

    /// Puts these options in force. A new `HISTFILE` is not read, and with none nothing is saved.
    /// Give [their syntax](Options::syntax) to your [`Expander`](crate::Expander) too.
    ///
    /// # Errors
    ///
    /// If a new file exists but cannot be read. The options apply all the same, but with no file.
    pub fn set_options(&mut self, options: Options) -> Result<(), Error> {
        let current = self.current.set_options(options.clone(), &self.first_file);
        for level in &mut self.pushed {
            let mut its_own = options.clone();
            for variable in PUSHED {
                its_own.set_variable(variable, level.options.value(variable))?;
            }
            level.set_options(its_own, &self.first_file)?;
        }
        current
    }

    /// The list in use, with its file.
    pub fn current(&self) -> &LiveHistory {
        &self.current.live
    }

    /// The same, to change it.
    pub fn current_mut(&mut self) -> &mut LiveHistory {
        &mut self.current.live
    }

    /// Records a line that is about to run, as [`LiveHistory::record`] does. A builtin that it
    /// calls then knows its own line, and counts back from there.
    ///
    /// # Errors
    ///
    /// If saving is incremental and fails. The event is in the list all the same.
    pub fn record(&mut self, event: Event<'_>) -> Result<Option<u64>, Error> {
        let level = &mut self.current;
        level.own_line = level.live.list_mut().record(event);
        level.live.save_if_incremental()?;
        Ok(level.own_line)
    }

    /// Adds an event that was not typed, as zsh's `print -s` does. See [`List::add`].
    ///
    /// # Errors
    ///
    /// As [`record`](Self::record).
    pub fn add(&mut self, event: Event<'_>) -> Result<u64, Error> {
        let level = &mut self.current;
        let number = level.live.list_mut().add(event);
        // A line that only lingered has made way.
        level.own_line = level.own_line.filter(|&own| own < number);
        level.live.save_if_incremental()?;
        Ok(number)
    }

    /// Call it when the function at depth `scope` returns: it pops what `fc -p -a` pushed there.
    ///
    /// # Errors
    ///
    /// If a list cannot be saved. It then stays, so that nothing is lost.
    pub fn leave_scope(&mut self, scope: usize) -> Result<(), Error> {
        let ends_here = |level: &Level| level.scope.is_some_and(|pushed_in| pushed_in >= scope);
        while ends_here(&self.current) || self.pushed.iter().any(ends_here) {
            self.pop()?;
        }
        Ok(())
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
