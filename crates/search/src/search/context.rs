//! The events around each match, from its own file.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    ptr,
};

use histx_store::{Error, Event, HistoryFile, Reader};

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
    let mut by_file = BTreeMap::<_, (&HistoryFile, Vec<_>)>::new();
    for (turn, found) in matches.into_iter().enumerate() {
        let of_file = by_file.entry(ptr::from_ref(found.file)).or_insert((found.file, Vec::new()));
        of_file.1.push((turn, found));
    }
    let mut stretches = Vec::new();
    for (file, mut matches) in by_file.into_values() {
        let read = file.quiet().open().and_then(|reader| {
            let numbered = take_numbered(&reader, &mut matches)?;
            read_stretches(&reader, file, numbered, around)
        });
        match read {
            Ok(of_file) => stretches.extend(of_file),
            Err(error) => leftovers.push(Leftover::failed(file, error)),
        }
        // The file has lost these since it was searched.
        stretches.extend(matches.into_iter().map(|(turn, found)| (turn, vec![found])));
    }
    stretches.sort_unstable_by_key(|&(turn, _)| turn);
    stretches.iter_mut().skip(1).for_each(|(_, events)| events[0].follows_gap = true);
    stretches.into_iter().flat_map(|(_, events)| events).collect()
}

/// A search skips most of a file, and a merge may take an event's time from another file. So a
/// match is found again: it is the last event with its command that is no newer, or else the first.
fn take_numbered<'a>(
    reader: &Reader,
    matches: &mut Vec<Turn<'a>>,
) -> Result<BTreeMap<u64, Turn<'a>>, Error> {
    let commands = matches.iter().map(|(_, found)| found.event.command().to_vec());
    let mut runs: HashMap<_, _> = commands.map(|command| (command, BTreeSet::new())).collect();
    let mut number = 0;
    reader.for_each(|event| {
        number += 1;
        if let Some(runs) = runs.get_mut(event.command()) {
            runs.insert((event.time(), number));
        }
        Ok::<_, Error>(())
    })?;
    let mut claim = |event: &Event<'_>| {
        let runs = runs.get_mut(event.command())?;
        let run = *runs.range(..=(event.time(), u64::MAX)).next_back().or(runs.first())?;
        runs.take(&run).map(|(_, number)| number)
    };
    let mut numbered = BTreeMap::new();
    for (turn, found) in std::mem::take(matches).into_iter().rev() {
        match claim(&found.event) {
            Some(number) => _ = numbered.insert(number, (turn, found)),
            None => matches.push((turn, found)),
        }
    }
    Ok(numbered)
}

fn read_stretches<'a>(
    reader: &Reader,
    file: &'a HistoryFile,
    mut matches: BTreeMap<u64, Turn<'a>>,
    around: u64,
) -> Result<Vec<Stretch<'a>>, Error> {
    let numbers: BTreeSet<_> = matches.keys().copied().collect();
    let (mut stretches, mut events, mut first) = (Vec::new(), Vec::new(), usize::MAX);
    let mut number = 0_u64;
    reader.for_each(|event| {
        number += 1;
        let near = number.saturating_sub(around)..=number.saturating_add(around);
        if let Some((turn, found)) = matches.remove(&number) {
            first = first.min(turn);
            events.push(found);
        } else if numbers.range(near).next().is_some() {
            events.push(Found { count: 0, ..Found::new(event.into_owned(), file) });
        } else if !events.is_empty() {
            stretches.push((first, std::mem::take(&mut events)));
            first = usize::MAX;
        }
        Ok::<_, Error>(())
    })?;
    stretches.extend((!events.is_empty()).then_some((first, events)));
    Ok(stretches)
}
