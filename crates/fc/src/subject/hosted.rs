//! A history of the host's own, used in place.

use std::{io, ops::Range, path::PathBuf};

use histx_store::{Direction, Event, History, Visitor};

use super::interface::{Remarks, Subject};
use crate::{Error, Options};
#[cfg(feature = "files")]
use {
    super::{
        interface::{Reading, Writing},
        reading::events_to_add,
    },
    crate::error::Cause,
    histx_store::{HistoryFile, List, LiveHistory},
    std::ops::ControlFlow,
};

/// A shell's own history type. Write [`add`](Self::add) and [`delete`](Self::delete), and give it to
/// [`Session::with_history`](crate::Session::with_history). [`check_history`](crate::check_history)
/// tests what you wrote.
///
/// A [`Request`](crate::Request) can also run on it directly, which copies nothing. Only that needs
/// `own_line`, `options` and `mark_saved`. No option then decides what is recorded, and `fc -p` fails.
pub trait HistoryMut: History {
    /// Adds an event as the newest.
    ///
    /// # Errors
    ///
    /// If the store fails.
    fn add(&mut self, event: Event<'_>) -> io::Result<()>;

    /// Removes the events with these numbers. The range is never empty, and lies within
    /// [`numbers`](History::numbers). Later events may keep their numbers, or move up as in bash.
    ///
    /// # Errors
    ///
    /// If the store fails.
    fn delete(&mut self, numbers: Range<u64>) -> io::Result<()>;

    /// Removes every event, for `history -c`. By default it deletes them. A store that keeps a
    /// lasting record may prefer to hide them from [`History`], since the shells leave their files alone.
    ///
    /// # Errors
    ///
    /// If the store fails.
    fn clear(&mut self) -> io::Result<()> {
        let numbers = self.numbers()?;
        if numbers.is_empty() { Ok(()) } else { self.delete(numbers) }
    }

    /// The number of the line that is running, so that `r` does not pick it and `history -s` replaces
    /// it. `None` if that line was not recorded, or has been deleted.
    fn own_line(&self) -> Option<u64> {
        None
    }

    /// The shell's options, from which the builtins take the history file, its format and size,
    /// and how to list. By default there is no history file, and a new file is in zsh's format.
    fn options(&self) -> Option<&Options> {
        None
    }

    /// The numbers of the events that are in no file yet, for `history -a` and `fc -AI`.
    /// By default this is not known: a `Session` then takes the events that it did not add for
    /// saved ones, and without a `Session` those two builtins fail.
    fn unsaved(&self) -> Option<Range<u64>> {
        None
    }

    /// Notes that the [`unsaved`](Self::unsaved) events have been written.
    fn mark_saved(&mut self) {}
}

pub(super) struct Hosted<'a> {
    history: &'a mut dyn HistoryMut,
    #[cfg_attr(not(feature = "files"), allow(dead_code, reason = "no file is looked for"))]
    directory: PathBuf,
}

impl<'a> Hosted<'a> {
    pub fn new(history: &'a mut dyn HistoryMut) -> Self {
        Self { history, directory: PathBuf::new() }
    }
}

impl Subject for Hosted<'_> {
    fn history(&self) -> &dyn History {
        self.history
    }

    /// The builtins ask for more than there is, which a host's `walk` need not expect.
    fn visit(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        visitor: &mut Visitor<'_>,
    ) -> Result<(), Error> {
        let all = self.numbers()?;
        let numbers = numbers.start.max(all.start)..numbers.end.min(all.end);
        if !numbers.is_empty() {
            self.history.walk(numbers, direction, visitor)?;
        }
        Ok(())
    }

    fn options(&self) -> Option<&Options> {
        self.history.options()
    }

    fn move_to(&mut self, directory: PathBuf) -> Result<(), Error> {
        self.directory = directory;
        Ok(())
    }

    fn own_line(&self) -> Option<u64> {
        self.history.own_line()
    }

    fn store(&mut self, event: Event<'_>) -> Result<Remarks, Error> {
        self.history.add(event)?;
        Ok(Remarks::default())
    }

    fn delete(&mut self, numbers: Range<u64>) -> Result<Remarks, Error> {
        self.history.delete(numbers)?;
        Ok(Remarks::default())
    }

    fn clear(&mut self, _: bool) -> Result<(), Error> {
        Ok(self.history.clear()?)
    }

    #[cfg(feature = "files")]
    fn read(&mut self, path: Option<PathBuf>, reading: Reading) -> Result<Remarks, Error> {
        for event in events_to_add(self, &self.file(path)?.open()?, reading)? {
            self.history.add(event)?;
        }
        Ok(Remarks::default())
    }

    #[cfg(feature = "files")]
    fn write(&mut self, path: Option<PathBuf>, writing: Writing) -> Result<Remarks, Error> {
        let (options, file) = (self.options().cloned().unwrap_or_default(), self.file(path)?);
        let numbers = match writing.only_new {
            true => self.history.unsaved().ok_or(Cause::NotOffered("writing only what is new"))?,
            false => self.numbers()?,
        };
        let mut list = List::with_policy(options.policy().clone().with_size(None));
        self.visit(numbers, Direction::Forward, &mut |_, event| {
            list.push(event.clone());
            ControlFlow::Continue(())
        })?;
        let mut live = LiveHistory::new(list).with_file_size(options.file_size());
        let losses = live.write_to(&file, writing.how)?;
        if writing.only_new || self.file(None).is_ok_and(|own| own.path() == file.path()) {
            self.history.mark_saved();
        }
        Ok(losses.into())
    }
}

#[cfg(feature = "files")]
impl Hosted<'_> {
    fn file(&self, path: Option<PathBuf>) -> Result<HistoryFile, Cause> {
        let options = self.options().cloned().unwrap_or_default();
        let path = path
            .or_else(|| Some(self.directory.join(options.path()?)))
            .ok_or(Cause::NoHistoryFile)?;
        Ok(options.configure(options.file_at(path)))
    }
}
