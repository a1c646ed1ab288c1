//! The events around each match, from its own file.

use std::{
    collections::{BTreeMap, BTreeSet, btree_map::Entry},
    mem, ptr,
};

use histx_store::{Error, HistoryFile};

use super::kept::Found;
use crate::Leftover;

/// A match, with its place among all the matches.
type Turn<'a> = (usize, Found<'a>);

/// Events that follow one another in a file, with the place of their first match.
type Stretch<'a> = (usize, Vec<Found<'a>>);

/// The `matches`, with so many events `around` each. No event comes twice.
pub(super) fn add<'a>(
    matches: Vec<Found<'a>>,
    around: u64,
    leftovers: &mut Vec<Leftover>,
) -> Vec<Found<'a>> {
    let mut by_file = BTreeMap::<_, (&HistoryFile, BTreeMap<_, _>)>::new();
    for (turn, found) in matches.into_iter().enumerate() {
        let of_file =
            by_file.entry(ptr::from_ref(found.file)).or_insert((found.file, BTreeMap::new()));
        of_file.1.insert(found.number, (turn, found));
    }
    let mut stretches = Vec::new();
    for (file, mut matches) in by_file.into_values() {
        let read = read_stretches(file, &mut matches, around, &mut stretches);
        leftovers.extend(read.err().map(|error| Leftover::failed(file, error)));
        // The file has lost these since it was searched.
        stretches.extend(matches.into_values().map(|(turn, found)| (turn, vec![found])));
    }
    stretches.sort_unstable_by_key(|&(turn, _)| turn);
    stretches.iter_mut().skip(1).for_each(|(_, events)| events[0].follows_gap = true);
    stretches.into_iter().flat_map(|(_, events)| events).collect()
}

/// Moves the `matches`, which go by their numbers, into `stretches`.
fn read_stretches<'a>(
    file: &'a HistoryFile,
    matches: &mut BTreeMap<Option<u64>, Turn<'a>>,
    around: u64,
    stretches: &mut Vec<Stretch<'a>>,
) -> Result<(), Error> {
    let numbers: BTreeSet<_> = matches.keys().flatten().copied().collect();
    let (mut events, mut first, mut number) = (Vec::new(), None, 0_u64);
    let read = file.quiet().open()?.for_each(|event| {
        number += 1;
        let near = number.saturating_sub(around)..=number.saturating_add(around);
        if numbers.range(near).next().is_none() {
            let events = mem::take(&mut events);
            stretches.extend(first.take().map(|first| (first, events)));
        } else if let Entry::Occupied(entry) = matches.entry(Some(number))
            && entry.get().1.event.command() == event.command()
        {
            let (turn, found) = entry.remove();
            first = Some(first.map_or(turn, |first| turn.min(first)));
            events.push(found);
        } else {
            events.push(Found { count: 0, ..Found::new(event.into_owned(), file, Some(number)) });
        }
        Ok::<_, Error>(())
    });
    stretches.extend(first.map(|first| (first, events)));
    read.map(drop)
}
