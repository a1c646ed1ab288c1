//! reedline's history as ours.

use std::{
    borrow::Cow,
    io,
    ops::{ControlFlow, Range},
};

use histx_expand::{History, Query};
use histx_history::{Direction, Event, Visitor};
use reedline::{CommandLineSearch, HistoryItem, HistoryItemId, SearchDirection, SearchQuery};

/// Most walks end at once, so the first page is small. Each is then twice the last, up to this.
const LARGEST_PAGE: i64 = 4096;

/// Any history of reedline's, as a [`History`].
///
/// Events have the numbers of their ids, or one more where those start at 0, as a file's do.
/// `!!` and `!-2` pass over the gaps that a delete leaves. A search is left to the store, which
/// for SQLite is one query.
///
/// ```
/// use histx_editors::{Expander, reedline::Store};
/// use reedline::{FileBackedHistory, History, HistoryItem};
///
/// let mut history = FileBackedHistory::default();
/// history.save(HistoryItem::from_command_line("cp a.c /srv/b.c"))?;
/// assert_eq!(Expander::default().expand("cd !1:$:h", &Store::new(&history))?.text(), "cd /srv");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Store<'a>(&'a dyn reedline::History);

impl<'a> Store<'a> {
    /// Nothing is copied.
    pub fn new(history: &'a dyn reedline::History) -> Self {
        Self(history)
    }

    /// Visits the items that come after the id `start` and contain or start with `query`.
    fn scan<T>(
        &self,
        direction: SearchDirection,
        mut start: Option<i64>,
        query: Option<Query<'_>>,
        mut visitor: impl FnMut(i64, String) -> ControlFlow<T>,
    ) -> io::Result<Option<T>> {
        let mut limit = 1;
        loop {
            let mut search = SearchQuery::everything(direction, self.0.session());
            (search.start_id, search.limit) = (start.map(HistoryItemId), Some(limit));
            search.filter.command_line = query.and_then(filter);
            let page = self.0.search(search).map_err(io::Error::other)?;
            let is_last = page.len() < limit as usize;
            for HistoryItem { id, command_line, .. } in page {
                let HistoryItemId(id) = id.ok_or_else(|| io::Error::other("an entry has no id"))?;
                if let ControlFlow::Break(found) = visitor(id, command_line) {
                    return Ok(Some(found));
                }
                start = Some(id);
            }
            if is_last {
                return Ok(None);
            }
            limit = LARGEST_PAGE.min(limit * 2);
        }
    }

    /// The oldest id going forward, or the newest going backward.
    fn first_id(&self, direction: SearchDirection) -> io::Result<Option<i64>> {
        self.scan(direction, None, None, |id, _| ControlFlow::Break(id))
    }

    /// What an event's number is more than its id.
    fn offset(&self) -> io::Result<i64> {
        Ok((self.first_id(SearchDirection::Forward)? == Some(0)).into())
    }
}

impl History for Store<'_> {
    fn numbers(&self) -> io::Result<Range<u64>> {
        let offset = self.offset()?;
        let number = |direction| {
            io::Result::Ok(self.first_id(direction)?.map(|id| (id + offset).unsigned_abs()))
        };
        let ends = number(SearchDirection::Forward)?.zip(number(SearchDirection::Backward)?);
        Ok(ends.map_or(1..1, |(oldest, newest)| oldest..newest + 1))
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        let mut command = None;
        self.walk(number..number.saturating_add(1), Direction::Forward, &mut |_, event| {
            command = Some(event.command().to_vec().into());
            ControlFlow::Break(())
        })?;
        Ok(command)
    }

    fn recent(&self, back: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        let mut seen = 0;
        self.scan(SearchDirection::Backward, None, None, |_, command| {
            seen += 1;
            found_if(seen == back, command)
        })
    }

    fn search(
        &self,
        query: Query<'_>,
        accept: &mut dyn FnMut(&[u8]) -> bool,
    ) -> io::Result<Option<Cow<'_, [u8]>>> {
        let matches = query.matcher();
        self.scan(SearchDirection::Backward, None, Some(query), |_, command| {
            found_if(matches(command.as_bytes()) && accept(command.as_bytes()), command)
        })
    }

    fn walk(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        visitor: &mut Visitor<'_>,
    ) -> io::Result<()> {
        let (offset, known) = (self.offset()?, self.numbers()?);
        let numbers = numbers.start.max(known.start)..numbers.end.min(known.end);
        if numbers.is_empty() {
            return Ok(());
        }
        let (direction, outside) = match direction {
            Direction::Forward => (SearchDirection::Forward, numbers.start.cast_signed() - 1),
            Direction::Backward => (SearchDirection::Backward, numbers.end.cast_signed()),
        };
        let within = |id: i64, command: String| match (id + offset).unsigned_abs() {
            number if numbers.contains(&number) => visitor(number, &Event::new(&command)),
            _ => ControlFlow::Break(()),
        };
        self.scan(direction, Some(outside - offset), None, within).map(drop)
    }
}

fn found_if(is_wanted: bool, command: String) -> ControlFlow<Cow<'static, [u8]>> {
    if is_wanted {
        ControlFlow::Break(command.into_bytes().into())
    } else {
        ControlFlow::Continue(())
    }
}

/// `None` leaves all of the matching to us.
fn filter(query: Query<'_>) -> Option<CommandLineSearch> {
    let text = str::from_utf8(query.text()).ok().filter(|text| !text.is_empty())?.to_owned();
    match query {
        Query::Prefix(_) => Some(CommandLineSearch::Prefix(text)),
        Query::Substring(_) => Some(CommandLineSearch::Substring(text)),
        _ => None,
    }
}
