//! The events of a file, by number, from the end, or by a search.

use std::{
    borrow::Cow,
    io,
    ops::{ControlFlow, Range},
    path::{Path, PathBuf},
    sync::OnceLock,
    time::SystemTime,
};

use histx_formats::{
    detect::is_startup_file,
    text::{Text, may_contain},
};
use memchr::memmem;

use crate::{
    Basis, Damage, Direction, Error, Event, Format, History, List, Query, Visitor,
    database::Database, error::Cause, path::names,
};

/// A history file as it was when it was opened. Its first event is number 1.
///
/// Nothing is read until it is asked for. As a [`History`], it reads only the tail for a recent
/// event, and a search stops at its first match.
#[derive(Debug)]
pub struct Reader {
    path: PathBuf,
    format: Format,
    pub(crate) basis: Basis,
    body: Body,
    /// Text that is in no event, but may have a secret.
    pub(crate) other_texts: Vec<Vec<u8>>,
    count: OnceLock<u64>,
    /// The newest command. Most lines with a reference ask for it, often more than once.
    newest: OnceLock<Option<Vec<u8>>>,
    hides_newest: bool,
}

#[derive(Debug)]
pub(crate) enum Body {
    Text(Text),
    Listed(Vec<Event<'static>>),
    Database(Database),
}

impl Reader {
    pub(crate) fn new(path: &Path, format: Format, basis: Basis, body: Body) -> Self {
        Self {
            path: path.to_owned(),
            format,
            basis,
            body,
            other_texts: Vec::new(),
            count: OnceLock::new(),
            newest: OnceLock::new(),
            hides_newest: false,
        }
    }

    #[cfg(feature = "sqlite")]
    pub(crate) fn of_events(path: &Path, format: Format, events: Vec<Event<'static>>) -> Self {
        Self::new(path, format, Basis::Content, Body::Listed(events))
    }

    /// `None` unless the format is one of lines.
    pub(crate) fn text(&self) -> Option<&Text> {
        if let Body::Text(text) = &self.body { Some(text) } else { None }
    }

    pub(crate) fn text_mut(&mut self) -> Option<&mut Text> {
        if let Body::Text(text) = &mut self.body { Some(text) } else { None }
    }

    pub(crate) fn database(&self) -> Option<&Database> {
        if let Body::Database(database) = &self.body { Some(database) } else { None }
    }

    /// The file's path.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The file's format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Why the file is taken to be in that format.
    pub fn basis(&self) -> Basis {
        self.basis
    }

    /// What the file has outside its events, such as xonsh's saved output. It may hold a secret too.
    pub fn other_texts(&self) -> &[Vec<u8>] {
        &self.other_texts
    }

    /// Whether nothing but the usual format speaks for [`format`](Self::format), while another would
    /// read or mend these very bytes differently. It may read the whole file.
    ///
    /// # Errors
    /// If the file cannot be read.
    pub fn is_ambiguous(&self) -> Result<bool, Error> {
        self.text().map_or(Ok(false), Text::is_ambiguous).map_err(|error| self.failure(error))
    }

    /// The damage in the file, in the order of its lines. Empty for a healthy file.
    ///
    /// # Errors
    /// If the file cannot be read, is a shell's start-up file, or is a corrupt database.
    pub fn check(&self) -> Result<Vec<Damage>, Error> {
        match &self.body {
            _ if is_startup_file(&names(&self.path)) => {
                Err(self.failure(Cause::Foreign("a shell's start-up file")))
            }
            Body::Text(text) => text.check(latest_stamp()).map_err(|error| self.failure(error)),
            Body::Listed(_) => Ok(Vec::new()),
            Body::Database(it) => it.check().map(|()| Vec::new()).map_err(|it| self.failure(it)),
        }
    }

    /// Where each command of one of its events lies, with the newlines after it.
    ///
    /// Mostly that is the whole event. But only time stamps end bash's events, so the commands of a
    /// session that wrote none are read as one.
    pub fn commands_in(&self, event: &Event<'_>) -> Vec<Range<usize>> {
        let whole = || Vec::from_iter(Some(0..event.command().len()));
        self.text().map_or_else(whole, |text| text.commands_in(event))
    }

    fn failure(&self, error: impl Into<Error>) -> Error {
        error.into().about(&self.path)
    }

    /// Leaves the newest event out, for a caller that finds its own command line there.
    #[must_use]
    pub fn without_newest(self) -> Self {
        Self { hides_newest: true, count: OnceLock::new(), newest: OnceLock::new(), ..self }
    }

    /// Lends every event to `visit`, oldest first. Gives the number of lines that could not be
    /// read as any part of an event, which only fish and JSON files can have.
    pub fn for_each<E: From<Error>>(
        &self,
        mut visit: impl FnMut(Event<'_>) -> Result<(), E>,
    ) -> Result<u64, E> {
        let mut remaining = if self.hides_newest { self.count()? } else { u64::MAX };
        let mut result = Ok(());
        let unreadable = self.forward(
            #[inline(always)]
            |event| {
                if remaining > 0 {
                    remaining -= 1;
                    if let Err(error) = visit(event) {
                        result = Err(error);
                        return ControlFlow::Break(());
                    }
                }
                ControlFlow::Continue(())
            },
        )?;
        result.map(|()| unreadable)
    }

    /// Lends the bytes of each record, oldest first, with its event if it has one. A database has none.
    pub fn for_each_record(
        &self,
        mut visit: impl FnMut(&[u8], Option<&Event<'_>>),
    ) -> Result<(), Error> {
        let Some(text) = self.text() else { return Ok(()) };
        let read = text.as_stored().records(|bytes, record| {
            visit(bytes, record.event.as_ref());
            ControlFlow::Continue(())
        });
        read.map_err(|error| self.failure(error))
    }

    /// As [`for_each`](Self::for_each), for a copy: lines that it would lose are an error.
    pub(crate) fn for_each_or_fail(
        &self,
        visit: impl FnMut(Event<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.refuse_unreadable(self.for_each(visit)?)
    }

    /// All the events. Lines that would be lost are an error.
    pub(crate) fn whole_list(&self) -> Result<List, Error> {
        let mut list = List::new();
        self.refuse_unreadable(self.read_into(&mut list)?).map(|()| list)
    }

    fn refuse_unreadable(&self, lines: u64) -> Result<(), Error> {
        if lines == 0 { Ok(()) } else { Err(self.failure(Cause::Unreadable(lines))) }
    }

    /// As [`for_each`](Self::for_each), for the events whose commands are `wanted`.
    ///
    /// `may_have_one` sees a stretch of the file as it is stored, and `false` skips that unread. It
    /// can rely only on the bytes that are [always spelled out](crate::is_always_spelled_out).
    pub fn for_each_wanted(
        &self,
        may_have_one: impl Fn(&[u8]) -> bool,
        wanted: impl Fn(&[u8]) -> bool,
        mut visit: impl FnMut(Event<'_>) -> Result<(), Error>,
    ) -> Result<u64, Error> {
        let Some(text) = self.text().filter(|_| !self.hides_newest) else {
            return self
                .for_each(|event| if wanted(event.command()) { visit(event) } else { Ok(()) });
        };
        let mut result = Ok(());
        let unreadable = text.search(Direction::Forward, may_have_one, wanted, |event| {
            result = visit(event);
            if result.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        result.and(unreadable.map_err(|error| self.failure(error)))
    }

    /// Lends the events with these `numbers` to `visit`, until it breaks.
    pub fn visit(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        mut visit: impl FnMut(u64, &Event<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let end = if direction == Direction::Backward || self.hides_newest {
            self.count()? + 1
        } else {
            u64::MAX
        };
        if direction == Direction::Backward {
            let mut number = end;
            return self
                .backward(b"", |event| {
                    number -= 1;
                    match number {
                        _ if number < numbers.start.max(1) => ControlFlow::Break(()),
                        _ if number < numbers.end => visit(number, &event),
                        _ => ControlFlow::Continue(()),
                    }
                })
                .map(drop);
        }
        let (mut number, end) = (0, numbers.end.min(end));
        self.forward(
            #[inline(always)]
            move |event| {
                number += 1;
                match number {
                    _ if number >= end => ControlFlow::Break(()),
                    _ if number >= numbers.start => visit(number, &event),
                    _ => ControlFlow::Continue(()),
                }
            },
        )
        .map(drop)
    }

    /// Oldest first, the newest included. Gives the number of lines that could not be read.
    fn forward(&self, mut visit: impl FnMut(Event<'_>) -> ControlFlow<()>) -> Result<u64, Error> {
        let unreadable = match &self.body {
            Body::Text(text) => text.forward(visit).map_err(Error::from),
            Body::Listed(events) => {
                _ = events.iter().map(Event::borrowed).try_for_each(visit);
                Ok(0)
            }
            Body::Database(database) => {
                database.visit(Direction::Forward, b"", &mut visit).map(|()| 0)
            }
        };
        unreadable.map_err(|error| self.failure(error))
    }

    /// Lends the events that contain `needle`, newest first, until `visit` breaks. It reads from the end.
    pub fn backward<T>(
        &self,
        needle: &[u8],
        mut visit: impl FnMut(Event<'_>) -> ControlFlow<T>,
    ) -> Result<Option<T>, Error> {
        let (mut is_hidden, mut result) = (false, None);
        if self.hides_newest {
            self.all_backward(b"", &mut |newest| {
                is_hidden = memmem::find(newest.command(), needle).is_some();
                ControlFlow::Break(())
            })?;
        }
        self.all_backward(needle, &mut |event| match std::mem::take(&mut is_hidden) {
            true => ControlFlow::Continue(()),
            false => visit(event).map_break(|found| result = Some(found)),
        })?;
        Ok(result)
    }

    fn all_backward(
        &self,
        needle: &[u8],
        visit: &mut dyn FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let has_needle = Query::Substring(needle).matcher();
        let visited = match &self.body {
            Body::Text(text) => text
                .search(Direction::Backward, may_contain(needle), has_needle, visit)
                .map(drop)
                .map_err(Error::from),
            Body::Listed(events) => {
                let events = events.iter().rev().filter(|event| has_needle(event.command()));
                _ = events.map(Event::borrowed).try_for_each(visit);
                Ok(())
            }
            Body::Database(database) => database.visit(Direction::Backward, needle, visit),
        };
        visited.map_err(|error| self.failure(error))
    }

    pub(crate) fn count(&self) -> Result<u64, Error> {
        if let Some(&count) = self.count.get() {
            return Ok(count);
        }
        let mut count = 0_u64;
        if let Some(database) = self.database() {
            count = database.count().map_err(|error| self.failure(error))?;
        } else {
            self.forward(|_| {
                count += 1;
                ControlFlow::Continue(())
            })?;
        }
        Ok(*self.count.get_or_init(|| count.saturating_sub(self.hides_newest.into())))
    }

    /// [Pushes](List::push) every event on `list`. Gives the number of lines that could not be read.
    pub fn read_into(&self, list: &mut List) -> Result<u64, Error> {
        list.reserve_for_file(self.text().map_or(0, |text| text.source.range.end));
        self.for_each(
            #[inline(always)]
            |event| {
                list.push(event);
                Ok(())
            },
        )
    }
}

/// The latest time that is not in the future. In its first second, fish stamps a command with the next.
pub(crate) fn latest_stamp() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs()) + 1
}

impl History for Reader {
    fn was_typed(&self, _: &[u8]) -> bool {
        false
    }

    fn numbers(&self) -> io::Result<Range<u64>> {
        Ok(1..self.count()? + 1)
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        let mut command = None;
        self.visit(number..number.saturating_add(1), Direction::Forward, |_, event| {
            command = Some(event.command().to_vec().into());
            ControlFlow::Break(())
        })?;
        Ok(command)
    }

    fn walk(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        visitor: &mut Visitor<'_>,
    ) -> io::Result<()> {
        Ok(self.visit(numbers, direction, visitor)?)
    }

    fn recent(&self, back: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        if let (1, Some(newest)) = (back, self.newest.get()) {
            return Ok(newest.as_deref().map(Cow::Borrowed));
        }
        let mut seen = 0;
        let command = self.search(Query::Prefix(b""), &mut |_| {
            seen += 1;
            seen == back
        })?;
        Ok(match back {
            1 => self.newest.get_or_init(|| command.map(Cow::into_owned)).as_deref().map(Cow::from),
            _ => command,
        })
    }

    fn search(
        &self,
        query: Query<'_>,
        accept: &mut dyn FnMut(&[u8]) -> bool,
    ) -> io::Result<Option<Cow<'_, [u8]>>> {
        let matches = query.matcher();
        Ok(self.backward(query.text(), |event| {
            match matches(event.command()) && accept(event.command()) {
                true => ControlFlow::Break(event.into_command().into_owned().into()),
                false => ControlFlow::Continue(()),
            }
        })?)
    }
}
