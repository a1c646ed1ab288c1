use std::{
    borrow::Cow,
    collections::VecDeque,
    io,
    ops::{ControlFlow, Range},
};

use memchr::memmem;

use crate::Event;

/// Takes each event of a [walk](History::walk) with its number, until it breaks.
pub type Visitor<'a> = dyn FnMut(u64, &Event<'_>) -> ControlFlow<()> + 'a;

/// Read-only access to past commands: all that history expansion needs.
///
/// Slices, arrays, `Vec`s and `VecDeque`s of strings or bytes implement it, oldest first and
/// numbered from 1. Another store writes the first two methods, and overrides the others only
/// if it can answer them without counting its events. A database should override
/// [`walk`](Self::walk), which then makes a search one query and not one for each event.
pub trait History {
    /// The numbers that events may have. The end is the number of the next event.
    ///
    /// # Errors
    ///
    /// If the store cannot be read.
    fn numbers(&self) -> io::Result<Range<u64>>;

    /// The command of the event with this number, which may be any that the user types after `!`.
    ///
    /// # Errors
    ///
    /// If the store cannot be read.
    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>>;

    /// The command `back` events before the next one: 1 is the newest.
    ///
    /// # Errors
    ///
    /// If the store cannot be read.
    fn recent(&self, back: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        match self.numbers()?.end.checked_sub(back) {
            Some(number) => self.command(number),
            None => Ok(None),
        }
    }

    /// Lends the events with these `numbers` to `visitor`, passing over numbers that have none.
    ///
    /// By default an event is its command alone. Override this to give times and origins too.
    /// histx asks your type only for a range within [`numbers`](Self::numbers).
    ///
    /// # Errors
    ///
    /// If the store cannot be read.
    fn walk(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        visitor: &mut Visitor<'_>,
    ) -> io::Result<()> {
        let all = self.numbers()?;
        let mut numbers = numbers.start.max(all.start)..numbers.end.min(all.end);
        while let Some(number) = match direction {
            Direction::Forward => numbers.next(),
            Direction::Backward => numbers.next_back(),
        } {
            if let Some(command) = self.command(number)?
                && visitor(number, &Event::new(&command)).is_break()
            {
                break;
            }
        }
        Ok(())
    }

    /// The newest command that matches `query` and that `accept` agrees to.
    ///
    /// # Errors
    ///
    /// If the store cannot be read.
    fn search(
        &self,
        query: Query<'_>,
        accept: &mut dyn FnMut(&[u8]) -> bool,
    ) -> io::Result<Option<Cow<'_, [u8]>>> {
        let (matches, mut found) = (query.matcher(), None);
        let numbers = self.numbers()?;
        if numbers.is_empty() {
            return Ok(None);
        }
        self.walk(numbers, Direction::Backward, &mut |number, event| {
            if matches(event.command()) && accept(event.command()) {
                found = Some(number);
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        })?;
        found.map_or(Ok(None), |number| self.command(number))
    }

    /// Whether the newest event with this command was typed in this shell, and not loaded.
    /// zsh divides a comment into words differently in the two cases.
    fn was_typed(&self, _command: &[u8]) -> bool {
        true
    }
}

/// Which way to go through events.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Oldest first.
    Forward,
    /// Newest first.
    Backward,
}

/// What to look for in a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Query<'a> {
    /// The command starts with these bytes.
    Prefix(&'a [u8]),
    /// The command contains these bytes.
    Substring(&'a [u8]),
}

impl<'a> Query<'a> {
    /// The bytes to look for.
    pub fn text(self) -> &'a [u8] {
        let (Self::Prefix(text) | Self::Substring(text)) = self;
        text
    }

    /// A test for commands, set up once for a whole search.
    pub fn matcher(self) -> impl Fn(&[u8]) -> bool + 'a {
        let needle = self.text();
        let finder = matches!(self, Self::Substring(_)).then(|| memmem::Finder::new(needle));
        move |command| match &finder {
            Some(finder) => finder.find(command).is_some(),
            None => command.starts_with(needle),
        }
    }
}

macro_rules! numbered_from_one {
    ($sequence:ty $(, const $length:ident)?) => {
        impl<T: AsRef<[u8]> $(, const $length: usize)?> History for $sequence {
            fn numbers(&self) -> io::Result<Range<u64>> {
                Ok(1..self.len() as u64 + 1)
            }

            fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
                let index = number.checked_sub(1).and_then(|index| usize::try_from(index).ok());
                Ok(index.and_then(|index| self.get(index)).map(|command| command.as_ref().into()))
            }
        }
    };
}

numbered_from_one!([T]);
numbered_from_one!([T; N], const N);
numbered_from_one!(Vec<T>);
numbered_from_one!(VecDeque<T>);

impl<H: History + ?Sized> History for &H {
    fn numbers(&self) -> io::Result<Range<u64>> {
        H::numbers(self)
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        H::command(self, number)
    }

    fn recent(&self, back: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        H::recent(self, back)
    }

    fn walk(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        visitor: &mut Visitor<'_>,
    ) -> io::Result<()> {
        H::walk(self, numbers, direction, visitor)
    }

    fn search(
        &self,
        query: Query<'_>,
        accept: &mut dyn FnMut(&[u8]) -> bool,
    ) -> io::Result<Option<Cow<'_, [u8]>>> {
        H::search(self, query, accept)
    }

    fn was_typed(&self, command: &[u8]) -> bool {
        H::was_typed(self, command)
    }
}
