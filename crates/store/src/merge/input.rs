//! Reading one input of a merge, and finding out how far its times can be trusted.

use std::{io, ops::Range};

use histx_formats::members::JSON;
use memchr::memmem;

use super::{
    item::{EventId, Owner},
    near::Precision,
    shelf::Shelf,
};
use crate::{Error, Event, Format, Reader};

/// So many different times in a row on whole minutes are no chance.
const FEWEST_MINUTES: usize = 3;
/// Midnight in any time zone is a multiple of this.
const QUARTER_HOUR: u64 = 15 * 60;
const SHORTEST_DAY: u64 = 23 * 60 * 60;

/// The events of one history, which are on a shelf.
#[derive(Clone)]
pub(super) struct Input {
    owner: Owner,
    pub indexes: Range<usize>,
    pub times: Times,
    precision: Precision,
}

/// What the times of an input are like.
#[derive(Clone, Default)]
pub(super) struct Times {
    pub are_missing: bool,
    pub fall: bool,
    has_seconds: bool,
    has_hours: bool,
    /// The runs of events that once came from a listing with no seconds.
    on_minutes: Vec<Range<usize>>,
    latest: u64,
    /// Where the latest run of times on whole minutes starts, and how many minutes it has.
    run: Option<(usize, usize)>,
}

impl Times {
    fn note(&mut self, index: usize, time: Option<u64>) {
        let Some(time) = time else { return self.are_missing = true };
        let latest = std::mem::replace(&mut self.latest, time);
        self.fall |= time < latest;
        self.has_seconds |= time % 60 != 0;
        self.has_hours |=
            time % QUARTER_HOUR != 0 || (1..SHORTEST_DAY).contains(&time.abs_diff(latest));
        let (start, minutes) = self.run.unwrap_or((index, 0));
        self.run = (time % 60 == 0).then_some((start, minutes + usize::from(time != latest)));
        if self.run.is_some_and(|(_, minutes)| minutes >= FEWEST_MINUTES) {
            self.on_minutes.pop_if(|run| run.start == start);
            self.on_minutes.push(start..index + 1);
        }
    }
}

pub(crate) type Visit<'a> = dyn FnMut(Event<'_>) -> Result<(), Error> + 'a;

impl Input {
    pub fn of_reader(reader: &Reader, owner: Owner, shelf: &mut Shelf) -> Result<Self, Error> {
        Self::read(Some(reader.format()), owner, shelf, |visit| reader.for_each_or_fail(visit))
    }

    /// `format` is that of the file which the events come from.
    pub fn read(
        format: Option<Format>,
        owner: Owner,
        shelf: &mut Shelf,
        for_each: impl FnOnce(&mut Visit<'_>) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let (start, mut times, mut has_hosts) = (shelf.len(), Times::default(), false);
        let is_json = format.is_some_and(|format| format.is_kind_of(Format::Json));
        for_each(&mut |event| {
            if shelf.len() == EventId::MOST {
                return Err(io::Error::other("there are too many events to merge at once").into());
            }
            times.note(shelf.len(), event.time());
            has_hosts = has_hosts || (is_json && has_host(&event));
            shelf.push(&event);
            Ok(())
        })?;
        let precision = match format {
            Some(Format::Listing) if !times.has_hours && shelf.len() - start > 1 => Precision::Day,
            Some(Format::Listing) if !times.has_seconds => Precision::Minute,
            Some(Format::Listing) => Precision::Listed,
            _ if has_hosts || format == Some(Format::Atuin) => Precision::Late,
            _ => Precision::Exact,
        };
        Ok(Self { owner, indexes: start..shelf.len(), times, precision })
    }

    pub fn id(&self, index: usize) -> EventId {
        EventId::new(self.owner, index)
    }

    pub fn precision(&self, index: usize) -> Precision {
        let runs = &self.times.on_minutes;
        let next = runs.get(runs.partition_point(|run| run.end <= index));
        let is_on_minutes = next.is_some_and(|run| run.contains(&index));
        if is_on_minutes { self.precision.max(Precision::Minute) } else { self.precision }
    }

    pub fn is_listing(&self) -> bool {
        !matches!(self.precision, Precision::Exact | Precision::Late)
    }

    pub fn worst_precision(&self) -> Precision {
        self.times.on_minutes.first().map_or(self.precision, |run| self.precision(run.start))
    }
}

/// The shells record no host, so JSON that has one was exported from a database such as atuin's.
fn has_host(event: &Event<'_>) -> bool {
    memmem::find(event.extra_in(JSON), br#","hostname":"#).is_some()
}
