//! The history list in memory.

mod copy;
mod dialect;
mod eviction;
mod policy;
mod record;
mod saving;
mod table;

use std::{
    borrow::Cow,
    collections::BTreeMap,
    io,
    ops::{Bound, Range, RangeBounds},
};

use memchr::memmem::Finder;

use self::table::{State, Table};
pub use self::{
    dialect::ListDialect,
    policy::{Duplicates, Keep, LeadingSpace, Policy},
    saving::{Saving, Size},
};
use crate::{Direction, Event, History, Origin, Query, Visitor};

/// How many commands a search looks through at once.
const BATCH: usize = 128;
/// What looking at an event adds to [`List::work`], on top of its text.
const EVENT_COST: usize = 16;

/// A shell's history list. Events are numbered from 1, and keep their numbers when others go.
///
/// ```
/// use histx_history::{Direction, Duplicates, Event, List, Policy, Query};
///
/// let mut list = List::with_policy(Policy::default().with_duplicates(Duplicates::EraseOlder));
/// for command in ["make", "vim main.c", "make"] {
///     list.record(Event::now(command));
/// }
/// let (number, event) = list.find(Query::Prefix(b"ma"), .., Direction::Backward).unwrap();
/// assert_eq!((number, event.command(), list.len()), (3, &b"make"[..], 2));
/// ```
///
/// As a [`History`], it passes over events from other shells unless one is asked for by number, as zsh does.
#[derive(Clone, Debug, Default)]
pub struct List {
    table: Table,
    last_number: u64,
    policy: Policy,
    /// Events that were referred to, each with the number that was the newest then.
    referred: BTreeMap<u64, u64>,
    work: usize,
}

impl List {
    /// An empty list that keeps everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty list with these rules.
    pub fn with_policy(policy: Policy) -> Self {
        Self { policy, ..Self::default() }
    }

    /// Its rules.
    pub fn policy(&self) -> &Policy {
        &self.policy
    }

    /// How many events it holds.
    pub fn len(&self) -> usize {
        self.table.rows().len()
    }

    /// Whether it holds none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number that the next event will get, for a prompt.
    pub fn next_number(&self) -> u64 {
        self.last_number + 1
    }

    /// The work that its policy has taken so far in going through the events, as to erase
    /// duplicates. The unit is the time of processing a byte of text. A caller that records commands
    /// from an untrusted source can set a bound on it.
    pub fn work(&self) -> usize {
        self.work
    }

    /// Adds an event whatever the policy says, except on size. Gives its number.
    #[inline(always)] // Loading a file calls it for each event.
    pub fn push(&mut self, event: Event<'_>) -> u64 {
        let state = State::on_arrival(event.origin);
        self.last_number += 1;
        self.table.push(self.last_number, event, state);
        self.enforce_size();
        self.last_number
    }

    /// Makes room for the events of a file of this many bytes.
    pub fn reserve_for_file(&mut self, bytes: u64) {
        if self.policy.size.is_none() {
            self.table.reserve_for_file(bytes);
        }
    }

    /// Sets how many seconds the command of an event ran.
    pub fn set_duration(&mut self, number: u64, seconds: u32) {
        let indexes = self.indexes(number..=number);
        self.table.rows_mut()[indexes].iter_mut().for_each(|row| row.set_duration(seconds));
    }

    /// The event with this number.
    pub fn get(&self, number: u64) -> Option<Event<'_>> {
        self.range(number..=number).next().map(|(_, event)| event)
    }

    /// Every event with its number, oldest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (u64, Event<'_>)> + Clone {
        self.range(..)
    }

    /// The events with these numbers. To search with a test of your own, use `find` or `rfind` on it.
    pub fn range<R: RangeBounds<u64>>(
        &self,
        numbers: R,
    ) -> impl DoubleEndedIterator<Item = (u64, Event<'_>)> + Clone + use<'_, R> {
        self.indexes(numbers).map(|index| self.numbered(index))
    }

    /// The first event among `numbers` that matches, going in `direction`.
    pub fn find(
        &self,
        query: Query<'_>,
        numbers: impl RangeBounds<u64>,
        direction: Direction,
    ) -> Option<(u64, Event<'_>)> {
        self.position(query, self.indexes(numbers), direction, |_| true)
            .map(|index| self.numbered(index))
    }

    /// Removes the events with these numbers.
    pub fn remove(&mut self, numbers: impl RangeBounds<u64>) {
        self.table.retain(|row, _| !numbers.contains(&row.number));
    }

    /// Removes the events with these numbers, and moves the later ones up to take them, as bash does.
    pub fn delete(&mut self, numbers: Range<u64>) {
        let numbers = numbers.start.max(1)..numbers.end.min(self.next_number());
        let gap = numbers.end.saturating_sub(numbers.start);
        self.remove(numbers.clone());
        self.table.renumber(|number| if number < numbers.end { number } else { number - gap });
        self.last_number -= gap;
    }

    /// Orders the events by time and numbers them anew, as tcsh does after merging a file in.
    pub fn sort_by_time(&mut self) {
        let old = std::mem::take(&mut self.table);
        let mut order: Vec<_> = (0..old.rows().len()).collect();
        order.sort_by_key(|&index| old.event(index).time);
        for (index, row) in order.into_iter().zip(old.rows()) {
            self.table.push(row.number, old.event(index), old.rows()[index].state);
        }
    }

    /// The events that were typed here and are in no file yet, but for those that the policy keeps out of files.
    pub fn unsaved(&self) -> impl Iterator<Item = Event<'_>> {
        self.events_where(|state| state == State::Unsaved)
    }

    /// The events that may go into a file: all but one that is only [lingering](LeadingSpace::Linger),
    /// and those that the policy [keeps out](Policy::not_saving) or that are [never saved](Keep::NeverSaved).
    pub fn savable(&self) -> impl DoubleEndedIterator<Item = Event<'_>> + Clone {
        self.events_where(|state| matches!(state, State::Saved | State::Unsaved))
    }

    /// Notes that the [`unsaved`](Self::unsaved) events have been written.
    pub fn mark_saved(&mut self) {
        self.table
            .rows_mut()
            .iter_mut()
            .filter(|row| row.state == State::Unsaved)
            .for_each(|row| row.state = State::Saved);
    }

    fn events_where(
        &self,
        wanted: fn(State) -> bool,
    ) -> impl DoubleEndedIterator<Item = Event<'_>> + Clone {
        (0..self.len())
            .filter(move |&index| wanted(self.table.rows()[index].state))
            .map(|index| self.table.event(index))
            .filter(|event| self.policy.saves(event.command()))
    }

    fn numbered(&self, index: usize) -> (u64, Event<'_>) {
        (self.table.rows()[index].number, self.table.event(index))
    }

    fn indexes(&self, numbers: impl RangeBounds<u64>) -> Range<usize> {
        let up_to = |number: u64, inclusive: bool| {
            self.table
                .rows()
                .partition_point(|row| row.number < number || (inclusive && row.number == number))
        };
        let index = |bound: Bound<&u64>, is_end: bool| match bound {
            Bound::Included(&number) => up_to(number, is_end),
            Bound::Excluded(&number) => up_to(number, !is_end),
            Bound::Unbounded => usize::from(is_end) * self.len(),
        };
        let start = index(numbers.start_bound(), false);
        start..index(numbers.end_bound(), true).max(start)
    }

    /// The index of the first match. Commands lie end to end in memory, so one search of a batch's
    /// text shows whether any command in it needs a closer look.
    fn position(
        &self,
        query: Query<'_>,
        indexes: Range<usize>,
        direction: Direction,
        mut accept: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        let (finder, matches) = (Finder::new(query.text()), query.matcher());
        let batches =
            indexes.clone().step_by(BATCH).map(|start| start..indexes.end.min(start + BATCH));
        let mut batches =
            batches.filter(|batch| finder.find(self.table.text(batch.clone())).is_some()).flatten();
        let is_wanted = |&index: &usize| matches(self.table.command(index)) && accept(index);
        match direction {
            Direction::Forward => batches.find(is_wanted),
            Direction::Backward => batches.rfind(is_wanted),
        }
    }

    fn spend(&mut self, work: usize) {
        self.work = self.work.saturating_add(work);
    }

    /// The work of looking closely at every event.
    fn weight(&self) -> usize {
        self.len() * EVENT_COST + self.table.text(0..self.len()).len()
    }

    /// Counts a pass that only compares or moves commands, which goes by many bytes at a time.
    fn spend_quick_pass(&mut self) {
        self.spend(self.weight() / 8);
    }

    fn is_local(&self, index: usize) -> bool {
        self.table.rows()[index].origin != Origin::OtherShell
    }
}

impl<'a> FromIterator<Event<'a>> for List {
    fn from_iter<I: IntoIterator<Item = Event<'a>>>(events: I) -> Self {
        let mut list = Self::new();
        list.extend(events);
        list
    }
}

/// As when a file is read: only the size and the rules for older copies apply.
impl<'a> Extend<Event<'a>> for List {
    fn extend<I: IntoIterator<Item = Event<'a>>>(&mut self, events: I) {
        self.loading(|list| events.into_iter().for_each(|event| _ = list.push(event)));
    }
}

impl History for List {
    fn was_typed(&self, command: &[u8]) -> bool {
        let is_it = |index| self.table.command(index) == command;
        let index =
            self.position(Query::Prefix(command), 0..self.len(), Direction::Backward, is_it);
        index.is_none_or(|index| self.table.rows()[index].origin == Origin::Typed)
    }

    fn numbers(&self) -> io::Result<Range<u64>> {
        Ok(self.table.rows().first().map_or(self.next_number(), |row| row.number)
            ..self.next_number())
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        Ok(self.indexes(number..=number).next().map(|index| self.table.command(index).into()))
    }

    fn recent(&self, back: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        let mut seen = 0;
        let index = self.table.rows().iter().rposition(|row| {
            seen += u64::from(row.origin != Origin::OtherShell);
            seen >= back
        });
        Ok(index.filter(|_| back > 0).map(|index| self.table.command(index).into()))
    }

    fn walk(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        visitor: &mut Visitor<'_>,
    ) -> io::Result<()> {
        let mut events = self.range(numbers);
        _ = match direction {
            Direction::Forward => events.try_for_each(|(number, event)| visitor(number, &event)),
            Direction::Backward => {
                events.rev().try_for_each(|(number, event)| visitor(number, &event))
            }
        };
        Ok(())
    }

    fn search(
        &self,
        query: Query<'_>,
        accept: &mut dyn FnMut(&[u8]) -> bool,
    ) -> io::Result<Option<Cow<'_, [u8]>>> {
        let index = self.position(query, 0..self.len(), Direction::Backward, |index| {
            self.is_local(index) && accept(self.table.command(index))
        });
        Ok(index.map(|index| self.table.command(index).into()))
    }
}
