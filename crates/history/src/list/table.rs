//! The storage of a list: all commands end to end in one buffer, and 32 bytes for each event.

use std::{collections::BTreeMap, num::NonZeroU64, ops::Range};

use crate::{Event, Origin, event::Rare};

#[derive(Clone, Debug, Default)]
pub(super) struct Table {
    text: Vec<u8>,
    rows: Vec<Row>,
    /// Rows before this one are gone. They are cleared away in bulk.
    first: usize,
    /// By event number, for the few events that have them.
    rare: BTreeMap<u64, Rare<'static>>,
    pub watch: Option<Watch>,
}

/// A log of which of the leading rows go, for a copy of them that is kept elsewhere.
#[derive(Clone, Debug)]
pub(super) struct Watch {
    /// How many rows the copy has, once it has followed the log.
    pub count: usize,
    /// Each range counts the rows that the ranges before it have left.
    pub removed: Vec<Range<usize>>,
}

impl Watch {
    fn note(&mut self, indexes: Range<usize>) {
        let indexes = indexes.start..indexes.end.min(self.count);
        self.count -= indexes.len();
        match self.removed.last_mut() {
            _ if indexes.is_empty() => {}
            Some(last) if last.start == indexes.start => last.end += indexes.len(),
            _ => self.removed.push(indexes),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub number: u64,
    /// Where its command ends in the text. It starts where the one before it ends.
    end: usize,
    time: Option<NonZeroU64>,
    seconds: u32,
    has_duration: bool,
    pub origin: Origin,
    pub state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    Unsaved,
    Saved,
    /// It goes with the next command, and is never saved.
    Lingering,
    NeverSaved,
}

impl State {
    pub fn on_arrival(origin: Origin) -> Self {
        if origin == Origin::Typed { Self::Unsaved } else { Self::Saved }
    }
}

impl Row {
    pub fn set_duration(&mut self, seconds: u32) {
        (self.seconds, self.has_duration) = (seconds, true);
    }
}

impl Table {
    pub fn rows(&self) -> &[Row] {
        &self.rows[self.first..]
    }

    pub fn rows_mut(&mut self) -> &mut [Row] {
        &mut self.rows[self.first..]
    }

    /// The commands at these indexes, end to end.
    #[inline]
    pub fn text(&self, indexes: Range<usize>) -> &[u8] {
        let end_before =
            |index: usize| (self.first + index).checked_sub(1).map_or(0, |row| self.rows[row].end);
        &self.text[end_before(indexes.start)..end_before(indexes.end)]
    }

    pub fn command(&self, index: usize) -> &[u8] {
        self.text(index..index + 1)
    }

    pub fn event(&self, index: usize) -> Event<'_> {
        let row = self.rows()[index];
        Event {
            command: self.command(index).into(),
            time: row.time,
            duration: row.has_duration.then_some(row.seconds),
            origin: row.origin,
            rare: self.rare.get(&row.number).map(|rare| Box::new(rare.borrowed())),
        }
    }

    #[inline(always)] // Loading a file calls it for each event.
    pub fn push(&mut self, number: u64, event: Event<'_>, state: State) {
        let Event { command, time, duration, origin, rare } = event;
        self.text.extend_from_slice(&command);
        let (seconds, has_duration) = (duration.unwrap_or(0), duration.is_some());
        self.rows.push(Row {
            number,
            end: self.text.len(),
            time,
            seconds,
            has_duration,
            origin,
            state,
        });
        if let Some(rare) = rare {
            self.rare.insert(number, rare.into_owned());
        }
    }

    /// Saves moving the buffers as they grow. Pages that stay unused are never touched, and so cost nothing.
    pub fn reserve_for_file(&mut self, bytes: u64) {
        const TYPICAL_RECORD: usize = 32;
        let bytes = usize::try_from(bytes).unwrap_or(0);
        _ = (self.text.try_reserve(bytes), self.rows.try_reserve(bytes / TYPICAL_RECORD));
    }

    pub fn pop(&mut self) {
        let Some(&Row { number, .. }) = self.rows().last() else { return };
        self.rows.pop();
        let index = self.rows().len();
        if let Some(watch) = &mut self.watch {
            watch.note(index..index + 1);
        }
        self.text.truncate(self.rows.last().map_or(0, |row| row.end));
        self.rare.remove(&number);
    }

    /// The event keeps its number, and is not saved a second time.
    pub fn replace_newest(&mut self, event: Event<'_>) -> Option<u64> {
        let &Row { number, state, .. } = self.rows().last()?;
        self.pop();
        self.push(number, event, state);
        Some(number)
    }

    /// `new` must keep the order of the events.
    pub fn renumber(&mut self, new: impl Fn(u64) -> u64) {
        self.retain(|_, _| true);
        self.rows.iter_mut().for_each(|row| row.number = new(row.number));
        let rare = std::mem::take(&mut self.rare).into_iter();
        self.rare = rare.map(|(number, rare)| (new(number), rare)).collect();
    }

    pub fn keep_newest(&mut self, count: usize) {
        let excess = self.rows().len().saturating_sub(count);
        self.first += excess;
        if let Some(watch) = &mut self.watch {
            watch.note(0..excess);
        }
        if self.first > self.rows.len() / 2 {
            self.retain(|_, _| true);
        }
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&Row, &[u8]) -> bool) {
        let (mut start, mut length, mut index, mut kept) = (0, 0, 0, 0);
        self.rows.retain_mut(|row| {
            let range = std::mem::replace(&mut start, row.end)..row.end;
            index += 1;
            if index <= self.first || !keep(row, &self.text[range.clone()]) {
                self.rare.remove(&row.number);
                if let Some(watch) = self.watch.as_mut().filter(|_| index > self.first) {
                    watch.note(kept..kept + 1);
                }
                return false;
            }
            kept += 1;
            if range.start != length {
                self.text.copy_within(range.clone(), length);
            }
            length += range.len();
            row.end = length;
            true
        });
        self.text.truncate(length);
        self.first = 0;
    }
}
