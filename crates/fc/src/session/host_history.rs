//! Keeps a host's own history equal to the session's list.
//!
//! Every rule acts on the list alone, which is why the results are the same with or without a host's
//! type. The two number their events as they like, so an event is known here by its position.

use std::{
    collections::VecDeque,
    io,
    ops::{ControlFlow, Range},
};

use histx_store::{Direction, Event, History, List, Origin, Visitor};

use crate::HistoryMut;

/// What is known of the host's history.
#[derive(Clone, Debug, Default)]
pub(super) struct HostHistory {
    /// How many events the host has.
    count: usize,
    /// The host's numbers as we left them. If they differ now, positions mean nothing.
    numbers: Option<Range<u64>>,
    /// The host may have changed a command in place.
    was_lent: bool,
    /// Positions that the host has yet to delete. They wait here if it fails.
    to_delete: VecDeque<Range<usize>>,
    must_clear: bool,
}

impl HostHistory {
    pub fn expect_changes(&mut self) {
        self.was_lent = true;
    }

    /// The host is to hear of a `history -c`, and not a deletion.
    pub fn note_clearing(&mut self) {
        self.must_clear = true;
    }

    /// Whether the host has changed nothing since the two were last equal.
    pub fn is_unchanged(&self, history: &impl History) -> io::Result<bool> {
        Ok(!self.was_lent && !self.must_clear && self.numbers == Some(history.numbers()?))
    }

    /// Makes the two equal. Where the host has changed its history, it has the last word.
    pub fn catch_up(&mut self, history: &mut impl HistoryMut, list: &mut List) -> io::Result<()> {
        if self.numbers != Some(history.numbers()?) {
            self.read_host(history, list)?;
        }
        self.update_host(history, list)?;
        // A host with a limit or a filter of its own may have dropped something.
        if self.numbers.is_none() || self.was_lent {
            self.read_host(history, list)?;
            self.update_host(history, list)?;
        }
        Ok(())
    }

    /// Takes into the list what the host has changed by itself.
    fn read_host(&mut self, history: &impl HistoryMut, list: &mut List) -> io::Result<()> {
        let numbers = history.numbers()?;
        let (unsaved, mut events) = (history.unsaved().unwrap_or_default(), Vec::new());
        walk_all(history, &mut |number, event| {
            let origin = match event.origin() {
                _ if unsaved.contains(&number) => Origin::Typed,
                Origin::Typed => Origin::File,
                origin => origin,
            };
            events.push(event.clone().into_owned().with_origin(origin));
            ControlFlow::Continue(())
        })?;
        *self = Self { count: events.len(), numbers: Some(numbers), ..Self::default() };
        let held_back = list.iter().skip_while(|&(number, _)| !list.is_lingering(number));
        events.extend(held_back.map(|(_, event)| event.into_owned()));
        list.conform_to(events);
        Ok(())
    }

    /// Makes in the host's history the changes that the list has had.
    fn update_host(&mut self, history: &mut impl HistoryMut, list: &mut List) -> io::Result<()> {
        let everything = 0..self.in_both();
        // The host never had those that are held back.
        for positions in list.take_removed().unwrap_or_else(|| vec![everything]) {
            let end = positions.end.min(self.in_both());
            self.to_delete.push_back(positions.start.min(end)..end);
        }
        let updated = self.delete(history).and_then(|()| self.add(history, list));
        list.watch(self.in_both());
        updated
    }

    /// How many of the list's oldest events the host has.
    fn in_both(&self) -> usize {
        self.count - self.to_delete.iter().map(Range::len).sum::<usize>()
    }

    fn delete(&mut self, history: &mut impl HistoryMut) -> io::Result<()> {
        if self.must_clear {
            history.clear()?;
            *self = Self { numbers: Some(history.numbers()?), ..Self::default() };
        }
        while let Some(positions) = self.to_delete.front().cloned() {
            if let Some(numbers) = self.numbers_at(&positions, history)? {
                history.delete(numbers)?;
            }
            self.count -= positions.len();
            self.to_delete.pop_front();
            self.numbers = Some(history.numbers()?);
        }
        Ok(())
    }

    fn add(&mut self, history: &mut impl HistoryMut, list: &List) -> io::Result<()> {
        let new: Vec<(_, Event<'_>)> = list.iter().rev().take(list.len() - self.count).collect();
        // A host that stores its events could be left with a private command for good.
        for (_, event) in
            new.into_iter().rev().take_while(|&(number, _)| !list.is_lingering(number))
        {
            history.add(event)?;
            self.count += 1;
            let now = history.numbers()?;
            let has_grown =
                |old: &Range<u64>| now.end > old.end && (now.start == old.start || old.is_empty());
            self.numbers = self.numbers.take().filter(has_grown).map(|_| now);
        }
        Ok(())
    }

    fn numbers_at(
        &self,
        positions: &Range<usize>,
        history: &impl History,
    ) -> io::Result<Option<Range<u64>>> {
        let all = history.numbers()?;
        if all.end.saturating_sub(all.start) == self.count as u64 {
            let numbers = all.start + positions.start as u64..all.start + positions.end as u64;
            return Ok(Some(numbers).filter(|numbers| !numbers.is_empty()));
        }
        let (mut position, mut numbers) = (0, None::<Range<u64>>);
        walk_all(history, &mut |number, _| {
            if positions.contains(&position) {
                numbers.get_or_insert(number..number).end = number + 1;
            }
            position += 1;
            if position < positions.end {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        })?;
        Ok(numbers)
    }
}

fn walk_all(history: &impl History, visitor: &mut Visitor<'_>) -> io::Result<()> {
    let numbers = history.numbers()?;
    if numbers.is_empty() { Ok(()) } else { history.walk(numbers, Direction::Forward, visitor) }
}
