use std::{borrow::Cow, collections::VecDeque, io, ops::Range};

use memchr::memmem;

/// Read-only access to past commands: all that history expansion needs.
///
/// Slices, arrays, `Vec`s and `VecDeque`s of strings or bytes implement it, oldest first and
/// numbered from 1. Another store writes the first two methods, and overrides the others only
/// if it can answer them without counting its events.
pub trait History {
    /// The numbers that events may have. The end is the number of the next event.
    fn numbers(&self) -> io::Result<Range<u64>>;

    /// The command of the event with this number.
    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>>;

    /// The command `back` events before the next one: 1 is the newest.
    fn recent(&self, back: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        match self.numbers()?.end.checked_sub(back) {
            Some(number) => self.command(number),
            None => Ok(None),
        }
    }

    /// The newest command that matches `query` and that `accept` agrees to.
    fn search(
        &self,
        query: Query<'_>,
        accept: &mut dyn FnMut(&[u8]) -> bool,
    ) -> io::Result<Option<Cow<'_, [u8]>>> {
        let matches = query.matcher();
        for number in self.numbers()?.rev() {
            if let Some(command) = self.command(number)?
                && matches(&command)
                && accept(&command)
            {
                return Ok(Some(command));
            }
        }
        Ok(None)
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
