//! Drives a merge. Inputs whose events all have times, in order, are merged a stretch at a time.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    catalogue::Catalogue,
    input::{Input, Visit},
    item::{EventId, Item, Owner},
    many::merged,
    order::by_time,
    shelf::Shelf,
};
use crate::{Error, Event, Format, Reader, gate::Sink, holding::Holding};

/// How many events are merged at once, if their times allow a cut.
const STRETCH: usize = 4096;
/// Enough memory for the pages of an input that a stretch is in.
const ROOM_PER_INPUT: usize = 64 << 10;

/// What to do if one input has every event, but not in the order of their times.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// Keep that input's order.
    OfFullInput,
    /// Sort it.
    ByTime,
}

/// Several streams of events as one.
#[derive(Default)]
pub struct Merge {
    catalogue: Catalogue,
    /// `None` stands for the output, which is read last, under its lock.
    inputs: Vec<Option<Input>>,
}

impl Merge {
    pub(crate) fn of<'a>(readers: impl IntoIterator<Item = &'a Reader>) -> Result<Self, Error> {
        let mut merge = Self::default();
        readers.into_iter().try_for_each(|reader| merge.add(reader)).map(|()| merge)
    }

    pub(crate) fn add(&mut self, reader: &Reader) -> Result<(), Error> {
        self.add_events(Some(reader.format()), |visit| reader.for_each_or_fail(visit))
    }

    /// `format` is that of the file which the events come from.
    pub fn add_events(
        &mut self,
        format: Option<Format>,
        for_each: impl FnOnce(&mut Visit<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let input = Input::read(format, Owner::Other, &mut self.catalogue.of_others, for_each)?;
        self.inputs.push(Some(input));
        Ok(())
    }

    /// Keeps the output's place among the inputs.
    pub(crate) fn add_output(&mut self) {
        self.inputs.push(None);
    }

    pub(crate) fn for_each(&mut self, sink: &mut Sink<'_>) -> Result<(), Error> {
        self.for_each_with_input(Order::OfFullInput, &mut |event, _| sink(event, None))
    }

    /// Each event comes with the index of the first input that has it.
    pub fn for_each_with_input(
        &mut self,
        order: Order,
        visit: &mut dyn FnMut(&Event<'_>, usize) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let inputs: Vec<_> = self.inputs.iter().flatten().collect();
        let visit = &mut |event: &Event<'_>, id: EventId| {
            visit(event, inputs.partition_point(|input| input.indexes.end <= id.place().1))
        };
        Run {
            catalogue: &mut self.catalogue,
            inputs: &inputs,
            holding: Holding::Everything,
            order,
            visit,
        }
        .whole()
    }

    /// `old` is what the output has now.
    pub(crate) fn for_each_into(
        &mut self,
        old: &Reader,
        holding: Holding,
        sink: &mut Sink<'_>,
    ) -> Result<(), Error> {
        self.catalogue.of_output = Shelf::default();
        let own = Input::of_reader(old, Owner::Output, &mut self.catalogue.of_output)?;
        let inputs: Vec<_> =
            self.inputs.iter().map(|input| input.as_ref().unwrap_or(&own)).collect();
        let visit = &mut |event: &Event<'_>, id: EventId| {
            let (owner, index) = id.place();
            sink(event, (owner == Owner::Output).then_some(index))
        };
        Run {
            catalogue: &mut self.catalogue,
            inputs: &inputs,
            holding,
            order: Order::OfFullInput,
            visit,
        }
        .whole()
    }

    /// How many events gave way to a masked twin, and how many stay though they may have one.
    pub(crate) fn masked(&self) -> [usize; 2] {
        let Catalogue { masked, perhaps_masked, .. } = &self.catalogue;
        [masked.len(), perhaps_masked.difference(masked).count()]
    }
}

/// The next event of an input: its time, the input, and its index. The earliest is the greatest.
type Head = Reverse<(u64, usize, usize)>;

struct Run<'a> {
    catalogue: &'a mut Catalogue,
    inputs: &'a [&'a Input],
    holding: Holding,
    order: Order,
    visit: &'a mut dyn FnMut(&Event<'_>, EventId) -> Result<(), Error>,
}

impl Run<'_> {
    fn whole(mut self) -> Result<(), Error> {
        let needs_sorting = self.inputs.iter().any(|input| input.times.fall);
        let mut filled = self.inputs.iter().filter(|input| !input.indexes.is_empty());
        if let (Some(only), None, false) = (filled.next(), filled.next(), needs_sorting) {
            let mut ids = only.indexes.clone().map(|index| only.id(index));
            return ids.try_for_each(|id| (self.visit)(&self.catalogue.get(id)?, id));
        }
        // Sorted events are fetched in no order.
        let room = if needs_sorting { usize::MAX } else { ROOM_PER_INPUT * self.inputs.len() };
        self.catalogue.of_output.allow(room);
        self.catalogue.of_others.allow(room);
        if !needs_sorting && self.inputs.iter().all(|input| !input.times.are_missing) {
            return self.in_stretches();
        }
        let parts = self.inputs.iter().map(|&input| (input, input.indexes.clone()));
        let mut lists = self.catalogue.items(parts, self.holding)?;
        if needs_sorting && self.order == Order::ByTime {
            lists.iter_mut().for_each(|list| *list = by_time(list));
        }
        self.write(lists)
    }

    fn in_stretches(&mut self) -> Result<(), Error> {
        let reach = self.inputs.iter().map(|input| input.worst_precision().reach()).max();
        // Twins are at most this far apart: one may be early, and the other late.
        let reach = 2 * reach.unwrap_or(0);
        let mut heads = BinaryHeap::new();
        for (input, at) in self.inputs.iter().map(|input| input.indexes.start).enumerate() {
            heads.extend(self.head(input, at)?);
        }
        let (mut stretch, mut added) = (vec![Vec::new(); self.inputs.len()], 0);
        let (mut start, mut latest) = (0_u64, 0);
        while let Some(Reverse((time, input, at))) = heads.pop() {
            if added >= STRETCH && time > latest && time - start > 2 * reach {
                self.write_stretch(&mut stretch, Some(time - reach))?;
                (start, added) = (time, 0);
            }
            stretch[input].push(at);
            (latest, added) = (time, added + 1);
            heads.extend(self.head(input, at + 1)?);
        }
        self.write_stretch(&mut stretch, None)
    }

    fn head(&mut self, input: usize, at: usize) -> Result<Option<Head>, Error> {
        if !self.inputs[input].indexes.contains(&at) {
            return Ok(None);
        }
        let time = self.catalogue.get(self.inputs[input].id(at))?.time();
        Ok(time.map(|time| Reverse((time, input, at))))
    }

    /// The events from the second `end` on stay in `stretch`, as their twins may be still to come.
    fn write_stretch(&mut self, stretch: &mut [Vec<usize>], end: Option<u64>) -> Result<(), Error> {
        let parts =
            self.inputs.iter().copied().zip(stretch.iter().map(|part| part.iter().copied()));
        let mut lists = self.catalogue.items(parts, self.holding)?;
        let waits =
            |item: &Item| end.is_some_and(|end| item.time.is_some_and(|time| time.get() >= end));
        for (list, part) in lists.iter_mut().zip(stretch) {
            *part =
                list.extract_if(.., |item| waits(item)).map(|item| item.event.place().1).collect();
        }
        self.write(lists)
    }

    fn write(&mut self, mut lists: Vec<Vec<Item>>) -> Result<(), Error> {
        // The output's own events have lost their times, so the others must be compared without.
        for list in lists.iter_mut().filter(|_| !self.holding.has_times()) {
            *list = by_time(list);
            list.iter_mut().for_each(|item| item.time = None);
        }
        merged(lists)
            .iter()
            .try_for_each(|item| (self.visit)(&self.catalogue.event(item)?, item.event))
    }
}
