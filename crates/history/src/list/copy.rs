//! Keeping a list and a copy of it in step, as `histx-fc` does for a shell's own history type.

use std::{
    collections::{BTreeSet, HashMap},
    ops::Range,
};

use super::{
    List,
    table::{State, Watch},
};
use crate::Event;

/// For keeping a copy of the list elsewhere.
impl List {
    /// Starts to log which of the oldest `count` events go.
    pub fn watch(&mut self, count: usize) {
        self.table.watch = Some(Watch { count, removed: Vec::new() });
    }

    /// Whether this event is only lingering, and so private.
    pub fn is_lingering(&self, number: u64) -> bool {
        self.table.rows()[self.indexes(number..=number)]
            .iter()
            .any(|row| row.state == State::Lingering)
    }

    /// Ends the log, and gives the positions of the events that went, to be removed in this order.
    /// `None` if the list has been rebuilt since.
    pub fn take_removed(&mut self) -> Option<Vec<Range<usize>>> {
        self.table.watch.take().map(|watch| watch.removed)
    }

    /// Makes the list hold these events, and watches them. It keeps what it knows of those that it
    /// has, and their numbers as far as the order allows. New ones are subject to the size.
    pub fn conform_to(&mut self, events: Vec<Event<'_>>) {
        let old = std::mem::take(&mut self.table);
        // As text, since the copy may be of strings.
        let mut unmatched: HashMap<_, BTreeSet<usize>> = HashMap::new();
        for index in 0..old.rows().len() {
            unmatched.entry(String::from_utf8_lossy(old.command(index))).or_default().insert(index);
        }
        let (mut next_index, mut number, mut has_new) = (0, 0, false);
        for event in &events {
            let known = unmatched.get_mut(&event.text());
            let index = known.and_then(|indexes| {
                let index = *indexes.range(next_index..).next().or(indexes.last())?;
                indexes.take(&index)
            });
            let Some(index) = index else {
                (number, has_new) = (number + 1, true);
                self.table.push(number, event.clone(), State::on_arrival(event.origin));
                continue;
            };
            let row = old.rows()[index];
            (next_index, number) = (index + 1, row.number.max(number + 1));
            self.table.push(number, old.event(index), row.state);
        }
        self.last_number = self.last_number.max(number);
        self.watch(self.len());
        if has_new {
            self.loading(Self::enforce_size);
        }
    }
}
