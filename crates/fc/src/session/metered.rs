//! Counts the work of searching a history, and of deciding what it keeps.

use std::{
    borrow::Cow,
    cell::Cell,
    io,
    ops::{ControlFlow, Range},
};

use histx_store::{Direction, History, List, Origin, Visitor};

/// What looking at an event costs, in bytes of work, on top of its text.
const EVENT_COST: usize = 16;

/// A list whose searches go through [`History::walk`], where each event is counted.
pub struct Metered<'a> {
    list: &'a List,
    work: Cell<usize>,
}

impl<'a> Metered<'a> {
    pub fn new(list: &'a List) -> Self {
        Self { list, work: Cell::new(0) }
    }

    pub fn work(&self) -> usize {
        self.work.get()
    }
}

/// About what it takes to match `command` with `HISTIGNORE`, in which `&` is the command before.
pub fn ignoring_work(histignore: &[u8], command: &[u8], list: &List) -> usize {
    let count = |wanted| histignore.iter().filter(|&&byte| byte == wanted).count();
    let previous = list.recent(1).ok().flatten().map_or(0, |previous| previous.len());
    (count(b':').saturating_mul(command.len()))
        .saturating_add(count(b'&').saturating_mul(previous))
        .saturating_add(histignore.len())
}

impl History for Metered<'_> {
    fn numbers(&self) -> io::Result<Range<u64>> {
        self.list.numbers()
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        self.list.command(number)
    }

    fn recent(&self, back: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        // It steps back one event at a time.
        let steps = usize::try_from(back).unwrap_or(usize::MAX).min(self.list.len());
        self.work.update(|work| work.saturating_add(steps));
        self.list.recent(back)
    }

    fn walk(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        visitor: &mut Visitor<'_>,
    ) -> io::Result<()> {
        self.list.walk(numbers, direction, &mut |number, event| {
            self.work.update(|work| work.saturating_add(EVENT_COST + event.command().len()));
            visitor(number, event)
        })
    }

    fn was_typed(&self, command: &[u8]) -> bool {
        let mut origin = Origin::Typed;
        _ = self.walk(0..u64::MAX, Direction::Backward, &mut |_, event| {
            if event.command() != command {
                return ControlFlow::Continue(());
            }
            origin = event.origin();
            ControlFlow::Break(())
        });
        origin == Origin::Typed
    }
}
