//! From some events of each input to their items, and from the merged items back to events.

use std::ops::Range;

use histx_formats::spec::Stamps;

use super::{
    Input, Purpose,
    combine::Combiner,
    excerpts::{self, Whole},
    inexact::Spellings,
    item::{EventId, Item, Owner, Part},
    masks::{MaskCounts, Masks},
    shelf::Shelves,
};
use crate::{Error, Event, Format, holding::Holding};

/// Takes an event of the result, with the copy that it is.
pub(super) type Visit<'a> = dyn FnMut(&Event<'_>, EventId) -> Result<(), Error> + 'a;

pub(super) fn keeps_times(format: Format) -> bool {
    format.lines().is_none_or(|lines| lines.traits().stamps != Stamps::Never)
}

pub(super) struct Batch<'a> {
    shelves: &'a mut Shelves,
    inputs: &'a [Input],
    purpose: Purpose,
    holding: Holding,
    visit: &'a mut Visit<'a>,
    spellings: Spellings,
    masks: Masks,
    pub mask_counts: MaskCounts,
}

impl<'a> Batch<'a> {
    pub fn new(
        shelves: &'a mut Shelves,
        inputs: &'a [Input],
        purpose: Purpose,
        holding: Holding,
        visit: &'a mut Visit<'a>,
    ) -> Self {
        let spellings = Spellings::for_inputs(inputs.iter().map(|input| input.precision));
        let (masks, mask_counts) = Default::default();
        Self { shelves, inputs, purpose, holding, visit, spellings, masks, mask_counts }
    }

    /// `None` past the input's end.
    pub fn time_at(&mut self, input: usize, index: usize) -> Result<Option<u64>, Error> {
        let Input { owner, indexes, .. } = &self.inputs[input];
        Ok(if index < indexes.end { self.shelves.of(*owner).get(index)?.time() } else { None })
    }

    /// Gives the events of one input as they are.
    pub fn copy(&mut self, input: usize) -> Result<(), Error> {
        let Input { owner, indexes, .. } = &self.inputs[input];
        let mut ids = indexes.clone().map(|index| EventId::new(*owner, index));
        ids.try_for_each(|id| (self.visit)(&self.shelves.get(id)?, id))
    }

    /// Merges the events at these indexes of each input, and gives the result.
    pub fn merge(
        &mut self,
        indexes: impl Iterator<Item = Range<usize>>,
        whole: Option<&mut Whole<'_>>,
    ) -> Result<(), Error> {
        self.spellings.clear();
        self.masks = Masks::default();
        let parts = (0..).zip(indexes).map(|(input, indexes)| self.part(input, indexes));
        let mut parts = parts.collect::<Result<Vec<_>, _>>()?;
        if self.purpose == (Purpose::Writing { keeps_times: false }) {
            parts = self.without_times(parts)?;
        }
        if let Some(whole) = whole.filter(|_| excerpts::are_in_doubt(&parts, &self.spellings)) {
            parts.iter_mut().for_each(|part| excerpts::surround(part, whole, &mut self.spellings));
        }
        let all = self.combined(parts)?;
        all.iter().filter(|item| item.event != EventId::NONE).try_for_each(|item| self.give(item))
    }

    fn combined(&mut self, mut parts: Vec<Part>) -> Result<Vec<Item>, Error> {
        let stored = |id| Ok(self.holding.stored(&self.shelves.get(id)?).into_owned());
        self.masks.apply(&mut parts, stored, &mut self.mask_counts)?;
        let always_sorts = self.purpose == Purpose::Showing || self.inputs.len() == 1;
        Ok(Combiner { always_sorts, spellings: &self.spellings, patchy: &self.masks.involved }
            .combine(parts))
    }

    /// For an output that stores no times. They still decide among the inputs that have them, whose
    /// result then counts as one input with none.
    fn without_times(&mut self, parts: Vec<Part>) -> Result<Vec<Part>, Error> {
        let (mut timed, mut parts): (Vec<_>, Vec<_>) = parts.into_iter().partition(Part::has_timed);
        let best = timed.iter().min_by_key(|part| (part.owner != Owner::Output, part.precision));
        let Some(&Part { input, owner, precision, .. }) = best else { return Ok(parts) };
        // Only an order can be found again in such a file, so it must not depend on the inputs' own.
        timed.sort_by(|one, other| one.keys().cmp(other.keys()));
        (0..).zip(&mut timed).for_each(|(number, part)| part.renumber(number));
        let items =
            self.combined(timed)?.into_iter().map(|item| Item { time: 0, ..item }).collect();
        let mut all = Part { input, owner, precision, size: 0, items };
        all.size = all.items.len();
        all.renumber(input);
        parts.insert(parts.partition_point(|part| part.input < input), all);
        Ok(parts)
    }

    fn part(&mut self, input: u32, indexes: Range<usize>) -> Result<Part, Error> {
        let size = self.inputs[input as usize].indexes.len();
        let Input { owner, precision, .. } = self.inputs[input as usize];
        let mut items = Vec::with_capacity(indexes.len());
        for id in indexes.map(|index| EventId::new(owner, index)) {
            let event = self.shelves.get(id)?;
            let command = self.holding.stored(&event);
            let text = self.spellings.note(&command);
            if self.purpose != Purpose::Showing {
                self.masks.note(text, &command);
            }
            items.push(Item {
                time: event.time().unwrap_or(0),
                text,
                event: id,
                extra: event.extra().map(|_| id),
                duration: event.duration().map_or(0, |seconds| seconds.saturating_add(1)),
                input,
            });
        }
        Ok(Part { input, owner, precision, size, items })
    }

    fn give(&mut self, item: &Item) -> Result<(), Error> {
        let twins_extra = match item.extra.filter(|&id| id != item.event) {
            Some(id) => self.shelves.get(id)?.into_owned().extra().cloned(),
            None => None,
        };
        let stored = self.shelves.get(item.event)?;
        let time = if item.is_timed() { item.time } else { stored.time().unwrap_or(0) };
        let event =
            self.masks.command_of(item.event).map_or(stored, |text| Event::from_file(text, None));
        let event = event
            .with_time(time)
            .with_duration(item.duration.checked_sub(1))
            .with_extra(twins_extra);
        (self.visit)(&event, item.event)
    }
}
