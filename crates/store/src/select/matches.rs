//! The selected events of one file, oldest first.

use std::{collections::HashMap, ops::ControlFlow};

use memchr::memmem::Finder;

use super::{filters::LeftOut, selection::Selection};
use crate::{
    Direction, Error, Event, Reader,
    read::{Forward, Text},
    spec::Batch,
};

/// An event's time, and its number.
type Age = (Option<u64>, u64);
type BlockTest<'a> = Box<dyn Fn(&[u8]) -> bool + 'a>;

/// The newest event of each command.
pub(crate) struct Repeats(HashMap<Vec<u8>, Age>);

impl Repeats {
    pub fn of(file: &Reader) -> Result<Self, Error> {
        let (mut newest, mut place) = (HashMap::<Vec<u8>, _>::new(), (None, 0));
        file.for_each(|event| {
            // An event with no time is as new as the one before it.
            place = (event.time().or(place.0), place.1 + 1);
            match newest.get_mut(event.command()) {
                Some(known) => *known = place.max(*known),
                None => _ = newest.insert(event.command().to_vec(), place),
            }
            Ok::<_, Error>(())
        })?;
        Ok(Self(newest))
    }

    pub fn has_newer(&self, number: u64, event: &Event<'_>) -> bool {
        self.0.get(event.command()).is_some_and(|&(_, newest)| newest != number)
    }
}

/// Also gives the number of lines that could not be read, as far as it came upon them.
pub(crate) fn for_each_match(
    file: &Reader,
    selection: &Selection<'_>,
    left_out: &mut LeftOut,
    mut visit: impl FnMut(Event<'_>) -> Result<(), Error>,
) -> Result<u64, Error> {
    let mut filtered = |event: Event<'_>| match selection.filters.pass(&event, left_out) {
        true => visit(event),
        false => Ok(()),
    };
    if let Some((text, tests)) = file.text().zip(block_tests(selection)) {
        return in_likely_blocks(text, &tests, selection, filtered)
            .map_err(|it| it.about(file.path()));
    }
    let repeats = selection.duplicates.then(|| Repeats::of(file)).transpose()?;
    let (takes_all, mut number) = (!selection.has_selectors(), 0);
    file.for_each(|event| {
        number += 1;
        let is_repeat = || repeats.as_ref().is_some_and(|it| it.has_newer(number, &event));
        if takes_all || selection.picks(event.command()) || is_repeat() {
            filtered(event)
        } else {
            Ok(())
        }
    })
}

/// No format has an escape for it, unless it says so by `may_disguise`.
pub(super) fn is_always_spelled_out(byte: u8) -> bool {
    matches!(byte, b' '..=b'~') && !b"\\\"/".contains(&byte)
}

/// A block that passes none of these has no selected event. `None` if that cannot be told.
fn block_tests<'a>(selection: &'a Selection<'_>) -> Option<Vec<BlockTest<'a>>> {
    let mut tests = Vec::<BlockTest<'_>>::new();
    for text in &selection.texts {
        let runs = text.needle().split(|&byte| !is_always_spelled_out(byte));
        let run = Finder::new(runs.max_by_key(|run| run.len())?);
        tests.push(Box::new(move |block| run.find(block).is_some()));
    }
    #[cfg(feature = "regex")]
    for pattern in &selection.patterns {
        let part = pattern.part.as_ref()?;
        tests.push(Box::new(|block| part.is_match(block)));
    }
    (!tests.is_empty() && !selection.has_opaque_selectors()).then_some(tests)
}

/// Decodes only the blocks that may have a match, which makes a search for rare text as fast as `grep`.
fn in_likely_blocks(
    text: &Text,
    tests: &[BlockTest<'_>],
    selection: &Selection<'_>,
    mut visit: impl FnMut(Event<'_>) -> Result<(), Error>,
) -> Result<u64, Error> {
    let (mut blocks, mut batch) = (Forward::new(&text.source, text.layout), Batch::default());
    let (mut visited, mut unreadable, mut result) = (0, 0, Ok(()));
    while result.is_ok()
        && let Some(block) = blocks.next()?
    {
        if !tests.iter().any(|test| test(block.text)) && !text.layout.lines.may_disguise(block.text)
        {
            continue;
        }
        if !text.decode(&block, &mut batch)? {
            let events = text.joined().into_iter().flat_map(|joined| &joined.events);
            let mut later = events.filter(|event| selection.picks(event.command())).skip(visited);
            return later.try_for_each(|event| visit(event.borrowed())).map(|()| unreadable);
        }
        unreadable += batch.unreadable;
        _ = batch.visit(block.text, Direction::Forward, &mut |event| {
            if selection.picks(event.command()) {
                (visited, result) = (visited + 1, visit(event));
            }
            if result.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
    }
    result.map(|()| unreadable)
}
