//! What a builtin acts on: a shell's live lists, or just a file.

mod file;
mod stack;

use std::{
    collections::HashSet,
    ops::{ControlFlow, Range},
    path::PathBuf,
};

use histx_store::{Direction, Event, History, Losses, Reader, Saving};

pub use self::{file::FileTarget, stack::Stack};
use crate::{Error, error::Cause, request::Reading};

pub(crate) type Visitor<'a> = dyn FnMut(u64, &Event<'_>) -> ControlFlow<()> + 'a;

/// The arguments of `fc -p`.
pub(crate) struct Push {
    pub file: Option<PathBuf>,
    pub size: Option<u64>,
    pub file_size: Option<u64>,
    pub scope: Option<usize>,
}

/// Where a path is `None`, it is the history's own file.
pub(crate) trait Target {
    fn history(&self) -> &dyn History;
    fn visit(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        visitor: &mut Visitor<'_>,
    ) -> Result<(), Error>;

    fn numbers(&self) -> Result<Range<u64>, Error> {
        Ok(self.history().numbers()?)
    }

    /// The number of the line that called the builtin, if it is an event.
    fn own_line(&self) -> Option<u64> {
        None
    }

    /// That number, or the one that the line would have got.
    fn own_number(&self) -> Result<u64, Error> {
        self.own_line().map_or_else(|| Ok(self.numbers()?.end), Ok)
    }

    /// Whether a prefix or an offset may pick this event to run.
    fn may_rerun(&self, _: &Event<'_>) -> bool {
        true
    }

    fn forget_own_line(&mut self) {}

    fn replace_own_line(&mut self, event: Event<'_>) -> Result<Losses, Error> {
        self.forget_own_line();
        self.record(event)
    }

    fn record(&mut self, event: Event<'_>) -> Result<Losses, Error>;
    /// The events after them move up, as in bash.
    fn delete(&mut self, numbers: Range<u64>) -> Result<Losses, Error>;
    fn clear(&mut self, restart_numbers: bool) -> Result<(), Error>;
    fn read(&mut self, path: Option<PathBuf>, reading: Reading) -> Result<Losses, Error>;
    fn write(
        &mut self,
        path: Option<PathBuf>,
        how: Saving,
        only_new: bool,
    ) -> Result<Losses, Error>;
    fn push(&mut self, push: Push) -> Result<(), Error>;
    fn pop(&mut self) -> Result<Losses, Error>;
}

/// The events of `reader` that this way of `reading` adds to `target`.
fn events_to_add(
    target: &dyn Target,
    reader: &Reader,
    reading: Reading,
) -> Result<Vec<Event<'static>>, Error> {
    let key = |event: &Event<'_>| {
        (event.command().to_vec(), event.time().filter(|_| reading != Reading::Unlisted))
    };
    let mut known = HashSet::new();
    if reading != Reading::All {
        target.visit(0..u64::MAX, Direction::Forward, &mut |_, event| {
            known.insert(key(event));
            ControlFlow::Continue(())
        })?;
    }
    let mut events = Vec::new();
    let unreadable = reader.for_each(|event| {
        if reading == Reading::All || known.insert(key(&event)) {
            events.push(event.into_owned());
        }
        Ok::<_, Error>(())
    })?;
    all_read(reader, unreadable).map(|()| events)
}

/// A copy that silently lacked some lines could later replace its original.
fn all_read(reader: &Reader, unreadable: u64) -> Result<(), Error> {
    if unreadable == 0 {
        Ok(())
    } else {
        Err(Cause::Unreadable(reader.path().to_owned(), unreadable).into())
    }
}
