//! The selected events of one file, oldest first.

use foldhash::{HashMap, HashSet};
use histx_store::{Error, Event, Reader, is_always_spelled_out};
use memchr::memmem::Finder;

use super::{LeftOut, Selection};

/// An event's time, and its number.
type Age = (Option<u64>, u64);
type BlockTest<'a> = Box<dyn Fn(&[u8]) -> bool + 'a>;

/// The numbers of all but the newest event of each command.
pub(crate) struct Repeats(HashSet<u64>);

impl Repeats {
    pub fn of(file: &Reader) -> Result<Self, Error> {
        let (mut newest, mut repeats) = (HashMap::<Vec<u8>, Age>::default(), HashSet::default());
        let mut age = (None, 0);
        file.for_each(|event| {
            // An event with no time is as new as the one before it.
            age = (event.time().or(age.0), age.1 + 1);
            let known = newest.entry(event.command().to_vec()).or_insert(age);
            if *known != age {
                repeats.insert(age.min(*known).1);
                *known = age.max(*known);
            }
            Ok::<_, Error>(())
        })?;
        Ok(Self(repeats))
    }

    pub fn has(&self, number: u64) -> bool {
        self.0.contains(&number)
    }
}

impl Selection<'_> {
    /// Leaves the finder aside. Gives the number of lines that could not be read, as far as it came upon them.
    pub(crate) fn for_each_match(
        &self,
        file: &Reader,
        left_out: &mut LeftOut,
        mut visit: impl FnMut(Event<'_>) -> Result<(), Error>,
    ) -> Result<u64, Error> {
        let Some(tests) = self.block_tests() else {
            return self.for_each_numbered_match(file, left_out, |_, event| visit(event));
        };
        let may_have_one = |block: &[u8]| tests.iter().any(|test| test(block));
        let filtered = |event: Event<'_>| match self.filters.pass(&event, left_out) {
            true => visit(event),
            false => Ok(()),
        };
        file.for_each_wanted(may_have_one, |command| self.picks(command), filtered)
    }

    /// The same, with each event's number. For that, it cannot skip any of the file.
    pub(crate) fn for_each_numbered_match(
        &self,
        file: &Reader,
        left_out: &mut LeftOut,
        mut visit: impl FnMut(u64, Event<'_>) -> Result<(), Error>,
    ) -> Result<u64, Error> {
        let repeats = self.duplicates.then(|| Repeats::of(file)).transpose()?;
        let (takes_all, mut number) = (!self.has_selectors(), 0);
        file.for_each(|event| {
            number += 1;
            let is_repeat = || repeats.as_ref().is_some_and(|it| it.has(number));
            let is_picked = takes_all || self.picks(event.command()) || is_repeat();
            if is_picked && self.filters.pass(&event, left_out) {
                visit(number, event)
            } else {
                Ok(())
            }
        })
    }

    /// A block that passes none of these has no selected event. `None` if that cannot be told.
    fn block_tests(&self) -> Option<Vec<BlockTest<'_>>> {
        let mut tests = Vec::<BlockTest<'_>>::new();
        for text in &self.texts {
            let runs = text.finder.needle().split(|&byte| !is_always_spelled_out(byte));
            let longest = Finder::new(runs.max_by_key(|run| run.len())?);
            tests.push(Box::new(move |block| longest.find(block).is_some()));
        }
        for patterns in &self.patterns {
            let parts = patterns.iter().map(|pattern| pattern.part.as_ref());
            let parts: Vec<_> = parts.collect::<Option<_>>()?;
            tests.push(Box::new(move |block| parts.iter().all(|part| part.is_match(block))));
        }
        (!tests.is_empty() && self.tests.is_empty() && !self.duplicates).then_some(tests)
    }
}
