//! rustyline's history as ours.

use std::{borrow::Cow, io, ops::Range};

use histx_expand::History;
use rustyline::history::{self, SearchDirection};

/// Any history of rustyline's, as a [`History`]. Its first entry is event 1.
///
/// A search goes through the entries, since rustyline's own may ignore case or match whole words.
///
/// ```
/// use histx_editors::{Expander, rustyline::Store};
/// use rustyline::history::{History, MemHistory};
///
/// let mut history = MemHistory::new();
/// history.add("cp a.c /srv/b.c")?;
/// assert_eq!(Expander::default().expand("cd !$:h", &Store::new(&history))?.text(), "cd /srv");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Store<'a>(&'a dyn history::History);

impl<'a> Store<'a> {
    /// Nothing is copied.
    pub fn new(history: &'a dyn history::History) -> Self {
        Self(history)
    }

    /// The newest entry before the index `end`. The SQLite history has gaps.
    fn before(&self, end: usize) -> io::Result<Option<history::SearchResult<'a>>> {
        let Some(index) = end.checked_sub(1) else { return Ok(None) };
        self.0.get(index, SearchDirection::Reverse).map_err(io::Error::other)
    }
}

impl History for Store<'_> {
    fn numbers(&self) -> io::Result<Range<u64>> {
        Ok(1..self.0.len() as u64 + 1)
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        let Ok(end) = usize::try_from(number) else { return Ok(None) };
        Ok(self.before(end)?.filter(|found| found.idx + 1 == end).map(bytes))
    }

    fn recent(&self, back: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        let (mut end, mut found) = (self.0.len(), None);
        for _ in 0..back {
            let Some(entry) = self.before(end)? else { return Ok(None) };
            (end, found) = (entry.idx, Some(entry));
        }
        Ok(found.map(bytes))
    }
}

fn bytes(found: history::SearchResult<'_>) -> Cow<'_, [u8]> {
    match found.entry {
        Cow::Borrowed(text) => text.as_bytes().into(),
        Cow::Owned(text) => text.into_bytes().into(),
    }
}
