//! All that the builtins do to a history, whichever kind it is.

use std::{ops::Range, path::PathBuf};

use histx_store::{Direction, Event, History, Saving, Visitor};

use crate::{Error, Options, error::Cause};

/// What the user should hear of a change that succeeded, a line for each remark.
#[derive(Default)]
pub(crate) struct Remarks(pub String);

#[cfg(feature = "files")]
impl From<histx_store::Losses> for Remarks {
    fn from(losses: histx_store::Losses) -> Self {
        Self(losses.to_string())
    }
}

/// The arguments of `fc -p`.
pub(crate) struct Push {
    pub file: Option<PathBuf>,
    pub size: Option<u64>,
    pub file_size: Option<u64>,
    pub scope: Option<usize>,
}

/// Which events of a file are taken in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    All,
    /// `fc -RI`: commands that the list does not have.
    Unlisted,
    /// `history -n`: what was added since the last look.
    New,
    /// `history -M`
    Merged,
}

/// Which events go to a file, and how.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "files"), expect(dead_code, reason = "nothing is written"))]
pub(crate) struct Writing {
    pub how: Saving,
    pub only_new: bool,
}

/// Where a path is `None`, it is the history's own file.
pub(crate) trait Subject {
    fn history(&self) -> &dyn History;

    fn visit(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        visitor: &mut Visitor<'_>,
    ) -> Result<(), Error> {
        Ok(self.history().walk(numbers, direction, visitor)?)
    }

    fn numbers(&self) -> Result<Range<u64>, Error> {
        Ok(self.history().numbers()?)
    }

    fn options(&self) -> Option<&Options>;

    /// Tells the directory that a relative `HISTFILE` is in.
    fn move_to(&mut self, _: PathBuf) -> Result<(), Error> {
        Ok(())
    }

    /// The number of the line that called the builtin, if it is an event.
    fn own_line(&self) -> Option<u64>;

    /// That number, or the one that the line would have got.
    fn own_number(&self) -> Result<u64, Error> {
        self.own_line().map_or_else(|| Ok(self.numbers()?.end), Ok)
    }

    fn forget_own_line(&mut self) -> Result<(), Error> {
        self.own_line().map_or(Ok(()), |number| self.delete(number..number + 1).map(drop))
    }

    /// Whether a prefix or an offset may pick this event to run.
    fn may_rerun(&self, _: &Event<'_>) -> bool {
        true
    }

    /// Adds an event that the next builtin sees like any other, as bash does.
    fn store(&mut self, event: Event<'_>) -> Result<Remarks, Error>;

    /// Adds an event that is the own line of the next builtin, as zsh does.
    fn record(&mut self, event: Event<'_>) -> Result<Remarks, Error> {
        self.store(event)
    }

    /// The events after them move up, as in bash.
    fn delete(&mut self, numbers: Range<u64>) -> Result<Remarks, Error>;

    fn clear(&mut self, restart_numbers: bool) -> Result<(), Error>;

    fn read(&mut self, _: Option<PathBuf>, _: Reading) -> Result<Remarks, Error> {
        Err(Cause::NotOffered("reading a file").into())
    }

    fn write(&mut self, _: Option<PathBuf>, _: Writing) -> Result<Remarks, Error> {
        Err(Cause::NotOffered("writing a file").into())
    }

    fn push(&mut self, _: Push) -> Result<(), Error> {
        Err(Cause::NotOffered("`fc -p`").into())
    }

    fn pop(&mut self) -> Result<Remarks, Error> {
        Err(Cause::NothingPushed.into())
    }
}
