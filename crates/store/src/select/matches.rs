//! The selected events of one file, oldest first.

use std::{collections::HashMap, ops::ControlFlow};

use super::{filters::LeftOut, selection::Selection};
use crate::{Direction, Error, Event, Reader, read::may_contain};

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
        let may_have_one = |block: &[u8]| tests.iter().any(|test| test(block));
        let mut result = Ok(());
        let picks = |command: &[u8]| selection.picks(command);
        let unreadable = text.search(Direction::Forward, may_have_one, picks, |event| {
            result = filtered(event);
            if result.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        return result.and(unreadable).map_err(|it| it.about(file.path()));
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

/// A block that passes none of these has no selected event. `None` if that cannot be told.
fn block_tests<'a>(selection: &'a Selection<'_>) -> Option<Vec<BlockTest<'a>>> {
    let mut tests = Vec::<BlockTest<'_>>::new();
    for text in &selection.texts {
        tests.push(Box::new(may_contain(text.needle())));
    }
    #[cfg(feature = "regex")]
    for pattern in &selection.patterns {
        let part = pattern.part.as_ref()?;
        tests.push(Box::new(|block| part.is_match(block)));
    }
    (!tests.is_empty() && !selection.has_opaque_selectors()).then_some(tests)
}
