//! A running shell's history, with the lists that `fc -p` has set aside.

use std::{ops::Range, path::PathBuf};

use histx_store::{
    Direction, Event, Format, History, HistoryFile, List, LiveHistory, Losses, Saving, Size,
};

use super::{Push, Target, Visitor, events_to_add};
use crate::{Error, error::Cause, request::Reading};

/// The live history of a shell, for [`Request::run`](crate::Request::run).
#[derive(Clone, Debug)]
pub struct Stack {
    current: Level,
    pushed: Vec<Level>,
    /// For files that a builtin names, where their content cannot tell.
    format: Format,
}

#[derive(Clone, Debug, Default)]
struct Level {
    live: LiveHistory,
    /// The number of the line that is running, if the list took it.
    own_line: Option<u64>,
    /// The scope whose end pops this list.
    scope: Option<usize>,
}

impl Default for Stack {
    fn default() -> Self {
        Self::new(LiveHistory::default(), Format::Zsh)
    }
}

impl Stack {
    /// Starts with one list. Files that a builtin creates are in this `format`.
    pub fn new(live: LiveHistory, format: Format) -> Self {
        Self { current: Level { live, ..Level::default() }, pushed: Vec::new(), format }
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
    pub fn record(&mut self, event: Event<'_>) -> Result<Option<u64>, Error> {
        let level = &mut self.current;
        level.own_line = level.live.list_mut().record(event);
        level.live.save_if_incremental()?;
        Ok(level.own_line)
    }

    /// Call it when the function at depth `scope` returns: it pops what `fc -p -a` pushed there.
    pub fn leave_scope(&mut self, scope: usize) -> Result<(), Error> {
        let ends_here = |level: &Level| level.scope.is_some_and(|pushed_in| pushed_in >= scope);
        while ends_here(&self.current) || self.pushed.iter().any(ends_here) {
            self.pop()?;
        }
        Ok(())
    }

    /// Saves every list, as the shell does when it exits. One failure does not stop the others.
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
            (None, Some(path)) => Ok(HistoryFile::new(path, self.format)),
            (None, None) => Err(Cause::NoHistoryFile),
        }
    }

    fn is_own(&self, file: &HistoryFile) -> bool {
        self.current().file().is_some_and(|own| own.path() == file.path() || own.is_same_file(file))
    }
}

impl Target for Stack {
    fn history(&self) -> &dyn History {
        self.current().list()
    }

    fn visit(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        visitor: &mut Visitor<'_>,
    ) -> Result<(), Error> {
        let mut events = self.current().list().range(numbers);
        _ = match direction {
            Direction::Forward => events.try_for_each(|(number, event)| visitor(number, &event)),
            Direction::Backward => {
                events.rev().try_for_each(|(number, event)| visitor(number, &event))
            }
        };
        Ok(())
    }

    fn own_line(&self) -> Option<u64> {
        self.current.own_line
    }

    fn forget_own_line(&mut self) {
        if let Some(number) = self.current.own_line.take() {
            self.list().delete(number..number + 1);
        }
    }

    fn record(&mut self, event: Event<'_>) -> Result<Losses, Error> {
        Stack::record(self, event).map(|_| Losses::default())
    }

    fn replace_own_line(&mut self, event: Event<'_>) -> Result<Losses, Error> {
        self.forget_own_line();
        // Unlike its own line, what a builtin stores is there for the next builtin to see.
        self.current.live.record(event)?;
        Ok(Losses::default())
    }

    fn delete(&mut self, numbers: Range<u64>) -> Result<Losses, Error> {
        let own_line = self.current.own_line.filter(|own| !numbers.contains(own));
        self.current.own_line = own_line
            .map(|own| if own < numbers.start { own } else { own - (numbers.end - numbers.start) });
        self.list().delete(numbers);
        Ok(Losses::default())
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

    fn read(&mut self, path: Option<PathBuf>, reading: Reading) -> Result<Losses, Error> {
        let file = self.file(path)?;
        if reading == Reading::New && self.is_own(&file) {
            self.current.live.read_new()?;
            return Ok(Losses::default());
        }
        for event in events_to_add(self, &file.open()?, reading)? {
            self.list().push(event);
        }
        if reading == Reading::Merged {
            self.current.own_line = None;
            self.list().sort_by_time();
        }
        Ok(Losses::default())
    }

    fn write(
        &mut self,
        path: Option<PathBuf>,
        how: Saving,
        only_new: bool,
    ) -> Result<Losses, Error> {
        let file = self.file(path)?;
        if !only_new {
            return Ok(self.current.live.write_to(&file, how)?);
        }
        let size = self.current().file_size();
        let losses = if how == Saving::Append && self.is_own(&file) {
            self.current.live.append_unsaved()?
        } else {
            LiveHistory::new(self.current().list().unsaved().collect()).write_to(&file, how)?
        };
        self.list().mark_saved();
        size.map(|size| file.trim(size)).transpose()?;
        Ok(losses)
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
        let live = match push.file {
            Some(path) => LiveHistory::load(list, self.file(Some(path))?)?,
            None => LiveHistory::new(list),
        };
        let live = live.with_saving(old.saving()).with_file_size(
            push.file_size.map(Size::Events).or(old.file_size().filter(|_| inherits)),
        );
        self.pushed.push(std::mem::replace(
            &mut self.current,
            Level { live, own_line: None, scope: push.scope },
        ));
        Ok(())
    }

    fn pop(&mut self) -> Result<Losses, Error> {
        if self.pushed.is_empty() {
            return Err(Cause::NothingPushed.into());
        }
        // If it cannot be saved, it stays, so that nothing is lost.
        let losses = self.current.live.save()?;
        self.current = self.pushed.pop().unwrap_or_default();
        Ok(losses)
    }
}
