//! Event numbers that hold still while the history file changes.

use std::ops::Range;

use histx_store::{Event, List, Origin};

use super::fingerprint::{fingerprint, last_numbers};

/// Which command had which number.
///
/// fish drops the older copy of a command that is run again, and nushell drops its oldest lines,
/// so a place in their files is no lasting number. This keeps a keyed fingerprint of each command
/// in its place. It holds no text: a command that is deleted from the history is gone from here too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Numbering {
    key: u64,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Entry {
    fingerprint: u64,
    time: u64,
}

impl Numbering {
    pub(super) fn new<'a>(key: u64, events: impl Iterator<Item = Event<'a>>) -> Self {
        let entry = |event: Event<'_>| Entry {
            fingerprint: fingerprint(key, &event),
            time: event.time().unwrap_or(0),
        };
        Self { key, entries: events.map(entry).collect() }
    }

    /// Takes back what [`to_bytes`](Self::to_bytes) gave. With another key, it knows no command.
    pub fn from_bytes(key: u64, bytes: &[u8]) -> Self {
        let (numbers, _) = bytes.as_chunks();
        let entries = numbers.as_chunks().0.iter().map(|&[fingerprint, time]| Entry {
            fingerprint: u64::from_le_bytes(fingerprint),
            time: u64::from_le_bytes(time),
        });
        Self { key, entries: entries.collect() }
    }

    /// All but the key, in 16 bytes for each event.
    pub fn to_bytes(&self) -> Vec<u8> {
        let numbers = self.entries.iter().flat_map(|entry| [entry.fingerprint, entry.time]);
        numbers.flat_map(u64::to_le_bytes).collect()
    }

    pub(super) fn restore(&self, known: &List) -> List {
        let numbers = last_numbers(self.key, known.iter());
        let event_of = |entry: &Entry| known.get(*numbers.get(&entry.fingerprint)?);
        let (mut list, mut gaps) = (List::new(), Vec::<Range<u64>>::new());
        for entry in &self.entries {
            if let Some(event) = event_of(entry) {
                list.push(event.with_time(entry.time).with_origin(Origin::File));
                continue;
            }
            let number = list.push(Event::new(""));
            match gaps.last_mut() {
                Some(gap) if gap.end == number => gap.end += 1,
                _ => gaps.push(number..number + 1),
            }
        }
        gaps.into_iter().for_each(|gap| list.remove(gap));
        list
    }
}
