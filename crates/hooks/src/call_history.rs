//! The events of a call, as the builtins want them.

use std::{borrow::Cow, io, ops::Range};

use histx_fc::{HistoryMut, Options};
use histx_store::{Direction, Event, History, List, Visitor};

pub struct CallHistory<'a> {
    pub list: List,
    /// The number of the command that called us.
    pub own_line: Option<u64>,
    pub options: &'a Options,
}

impl History for CallHistory<'_> {
    fn numbers(&self) -> io::Result<Range<u64>> {
        self.list.numbers()
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        self.list.command(number)
    }

    fn walk(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        visitor: &mut Visitor<'_>,
    ) -> io::Result<()> {
        self.list.walk(numbers, direction, visitor)
    }
}

impl HistoryMut for CallHistory<'_> {
    fn add(&mut self, event: Event<'_>) -> io::Result<()> {
        self.list.push(event);
        Ok(())
    }

    fn delete(&mut self, numbers: Range<u64>) -> io::Result<()> {
        self.list.delete(numbers);
        Ok(())
    }

    fn own_line(&self) -> Option<u64> {
        self.own_line
    }

    fn options(&self) -> Option<&Options> {
        Some(self.options)
    }
}
