//! Several histories as one, by these rules:
//!
//! 1. Two events with exact times are the same only if time and text are ([`timed`]). Whether times
//!    are exact is a fact of the format.
//! 2. Events with no time or an inexact one are lined up by their text and order ([`align`]).
//! 3. An event is only ever taken for one of another input, so no command and no repeat is lost.
//! 4. The result only grows, and an input that it has already adds nothing ([`combine`]). So merging
//!    again changes nothing.
//! 5. Inputs join the result one at a time, each in the same way, however many there are.
//! 6. A command that fits a mask does not come in unmasked ([`masks`]).
//!
//! Each input is read once, put on a [`Shelf`] and closed. The merge moves only small
//! [`Item`](item::Item)s, and the events are fetched back as they are written.

mod align;
mod batch;
mod combine;
mod excerpts;
mod inexact;
mod item;
mod masks;
mod patterns;
mod shelf;
mod timed;

use std::{cmp::Reverse, collections::BinaryHeap, fmt, io, ops::Range};

pub(crate) use self::masks::MaskCounts;
use self::{
    batch::{Batch, Visit},
    excerpts::Whole,
    inexact::Precision,
    item::{EventId, Owner},
    shelf::{Shelf, Shelves},
};
use crate::{Error, Event, Format, List, Reader, gate::Sink, holding::Holding};

/// How many events are in memory at once, if the inputs can be streamed.
const EVENTS_PER_BATCH: usize = 4096;
/// Enough memory for the pages of an input that a batch is in.
const ROOM_PER_INPUT: usize = 64 << 10;

/// The events of all the `inputs`, ordered by time.
///
/// An event that several inputs have appears once, and a repeat within one input is never dropped.
/// Events with no time keep their order. If one of several inputs has everything, the result is that
/// input as it is. A command that another input has masked is left out, or masked too.
///
/// # Errors
/// If an input, or any line of one, cannot be read.
pub fn merge<'a>(inputs: impl IntoIterator<Item = &'a Reader>) -> Result<List, Error> {
    let (mut merge, mut list) = (Merge::default(), List::new());
    inputs.into_iter().try_for_each(|reader| merge.add(reader))?;
    merge.write(None, Format::Json, &mut |event, _| {
        list.push(event.borrowed());
        Ok(())
    })?;
    Ok(list)
}

/// Puts the events of several histories in one order, with those that they share once.
#[derive(Default)]
pub struct Merge {
    shelves: Shelves,
    inputs: Vec<Input>,
}

/// The events of one history, which are on a shelf.
#[derive(Clone)]
struct Input {
    owner: Owner,
    indexes: Range<usize>,
    precision: Precision,
    lacks_times: bool,
    is_unsorted: bool,
}

impl Input {
    fn new(owner: Owner, precision: Precision, start: usize) -> Self {
        Self { owner, indexes: start..start, precision, lacks_times: false, is_unsorted: false }
    }

    fn can_be_streamed(&self) -> bool {
        self.precision.is_exact() && !self.lacks_times && !self.is_unsorted
    }
}

/// What the result is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// To be looked at. It is always sorted, and no mask hides a command that a file has.
    Showing,
    Writing {
        keeps_times: bool,
    },
}

type Take<'a> = dyn FnMut(Event<'_>) -> Result<(), Error> + 'a;

impl Merge {
    /// Adds an input, whose events `for_each` gives. `format` is that of the file which they are from.
    ///
    /// # Errors
    /// If `for_each` fails. The input is then not added.
    pub fn add_events(
        &mut self,
        format: Option<Format>,
        for_each: impl FnOnce(&mut Take<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let input = self.read(Owner::Other, Precision::of(format), for_each)?;
        self.inputs.push(input);
        Ok(())
    }

    /// Lends each event, oldest first, with the index of the first input that has it, and its index
    /// there. Unlike in a [`merge`], a mask is text like any other.
    ///
    /// An input may be an excerpt of its history, such as the matches of a search. Where times do not
    /// tell which events are the same, `whole` is then called with the index of each input, to give
    /// the history that it is from.
    ///
    /// # Errors
    /// If `visit` or a temporary file fails.
    pub fn for_each(
        &mut self,
        whole: Option<&mut Whole<'_>>,
        mut visit: impl FnMut(&Event<'_>, usize, usize) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let starts: Vec<_> = self.inputs.iter().map(|input| input.indexes.start).collect();
        let visit: &mut Visit<'_> = &mut |event, id| {
            let (_, index) = id.place();
            let input = starts.partition_point(|&start| start <= index) - 1;
            visit(event, input, index - starts[input])
        };
        self.run(Purpose::Showing, Holding::Everything, whole, visit).map(drop)
    }

    pub(crate) fn add(&mut self, reader: &Reader) -> Result<(), Error> {
        self.add_events(Some(reader.format()), |take| reader.for_each_or_fail(take))
    }

    /// Keeps the output's place among the inputs. It is read last, under its lock.
    pub(crate) fn add_output(&mut self) {
        self.inputs.push(Input::new(Owner::Output, Precision::Exact, 0));
    }

    /// Gives `sink` the events for an output in this `format`. `old` is what that has now.
    pub(crate) fn write(
        &mut self,
        old: Option<&Reader>,
        format: Format,
        sink: &mut Sink<'_>,
    ) -> Result<MaskCounts, Error> {
        let mut holding = Holding::Everything;
        if let Some(old) = old {
            *self.shelves.of(Owner::Output) = Shelf::default();
            let own =
                self.read(Owner::Output, Precision::Exact, |take| old.for_each_or_fail(take))?;
            let first = self.inputs.iter_mut().find(|input| input.owner == Owner::Output);
            first.into_iter().for_each(|input| *input = own.clone());
            holding = if old.format().is_kind_of(format) { Holding::of(old) } else { holding };
        }
        let purpose = Purpose::Writing { keeps_times: batch::keeps_times(format) };
        self.run(purpose, holding, None, &mut |event, id| sink(event, id.index_in_output()))
    }

    fn read(
        &mut self,
        owner: Owner,
        precision: Precision,
        for_each: impl FnOnce(&mut Take<'_>) -> Result<(), Error>,
    ) -> Result<Input, Error> {
        let shelf = self.shelves.of(owner);
        let (mut input, mut latest) = (Input::new(owner, precision, shelf.len()), 0);
        for_each(&mut |event| {
            if shelf.len() == EventId::MOST {
                return Err(io::Error::other("there are too many events to merge at once").into());
            }
            match event.time() {
                Some(time) => input.is_unsorted |= time < std::mem::replace(&mut latest, time),
                None => input.lacks_times = true,
            }
            shelf.push(&event);
            Ok(())
        })?;
        if input.is_unsorted {
            // Its events will be fetched in no order, which would be slow from a file.
            shelf.allow(usize::MAX);
        }
        input.indexes.end = shelf.len();
        Ok(input)
    }

    fn run(
        &mut self,
        purpose: Purpose,
        holding: Holding,
        whole: Option<&mut Whole<'_>>,
        visit: &mut Visit<'_>,
    ) -> Result<MaskCounts, Error> {
        let inputs = &self.inputs;
        self.shelves.of(Owner::Other).allow(ROOM_PER_INPUT * inputs.len());
        let mut batch = Batch::new(&mut self.shelves, inputs, purpose, holding, visit);
        let filled = || inputs.iter().enumerate().filter(|(_, input)| !input.indexes.is_empty());
        match (filled().next(), filled().count()) {
            (Some((only, input)), 1) if !input.is_unsorted => batch.copy(only)?,
            _ if filled().all(|(_, input)| input.can_be_streamed()) => stream(inputs, &mut batch)?,
            _ => batch.merge(inputs.iter().map(|input| input.indexes.clone()), whole)?,
        }
        Ok(batch.mask_counts)
    }
}

/// Merges a few seconds at a time, since an event with an exact time has no twin in another second.
fn stream(inputs: &[Input], batch: &mut Batch<'_>) -> Result<(), Error> {
    let mut taken: Vec<_> = inputs.iter().map(|it| it.indexes.start..it.indexes.start).collect();
    let mut next = BinaryHeap::new();
    for (input, range) in taken.iter().enumerate() {
        next.extend(batch.time_at(input, range.end)?.map(|time| Reverse((time, input))));
    }
    let mut count = 0;
    while let Some(Reverse((time, input))) = next.pop() {
        (taken[input].end, count) = (taken[input].end + 1, count + 1);
        next.extend(batch.time_at(input, taken[input].end)?.map(|time| Reverse((time, input))));
        if next.peek().is_none_or(|Reverse((later, _))| *later > time && count >= EVENTS_PER_BATCH)
        {
            batch.merge(taken.iter().cloned(), None)?;
            taken.iter_mut().for_each(|range| range.start = range.end);
            count = 0;
        }
    }
    Ok(())
}

impl fmt::Debug for Merge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Merge").field("inputs", &self.inputs.len()).finish_non_exhaustive()
    }
}
