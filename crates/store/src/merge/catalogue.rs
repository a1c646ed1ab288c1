//! From events to the items that are merged, and back.

use std::collections::{HashMap, HashSet};

use histx_formats::scan::any_byte;
use imara_diff::Interner;
use twox_hash::XxHash3_128;

use super::{
    blend::with_both_masks,
    input::Input,
    item::{EventId, Item, Owner, Token},
    masks::Masks,
    near::{Precision, Sighting, Spellings, as_listed, loosely, make_twins_equal},
    shelf::Shelf,
};
use crate::{Error, Event, holding::Holding};

/// Numbers the distinct commands. It keeps a 128-bit hash of each in place of its text, and at that
/// size two commands never meet by chance.
struct Tokens(Interner<u128>);

impl Tokens {
    fn of(&mut self, command: &[u8]) -> Token {
        self.0.intern(XxHash3_128::oneshot(command))
    }
}

/// The events of all the inputs.
#[derive(Default)]
pub(super) struct Catalogue {
    pub of_output: Shelf,
    pub of_others: Shelf,
    spellings: Spellings,
    /// The commands of masked events that have gained a twin's masks.
    blended: HashMap<EventId, Vec<u8>>,
    /// The events that gave way to a masked twin.
    pub masked: HashSet<EventId>,
    /// Those that may have one, but stay.
    pub perhaps_masked: HashSet<EventId>,
}

impl Catalogue {
    pub fn get(&mut self, id: EventId) -> Result<Event<'_>, Error> {
        match id.place() {
            (Owner::Output, index) => self.of_output.get(index),
            (Owner::Other, index) => self.of_others.get(index),
        }
    }

    /// For each input, the items of the events at these indexes. Twins have equal times and texts.
    pub fn items<'a>(
        &mut self,
        parts: impl Iterator<Item = (&'a Input, impl ExactSizeIterator<Item = usize>)> + Clone,
        holding: Holding,
    ) -> Result<Vec<Vec<Item>>, Error> {
        let count = parts.clone().map(|(_, indexes)| indexes.len()).sum();
        let is_inexact = parts.clone().any(|(input, _)| input.worst_precision() > Precision::Exact);
        let (mut texts, mut loose_texts) = (Tokens(Interner::new(count)), Tokens(Interner::new(0)));
        let (mut lists, mut sightings, mut masks) = (Vec::new(), Vec::new(), Masks::default());
        let has_listing = parts.clone().any(|(input, _)| input.is_listing());
        // By the way that a listing spells them, the items that have control characters.
        let mut listed_as = HashMap::new();
        for (input, indexes) in parts.clone() {
            let mut items = Vec::with_capacity(indexes.len());
            for index in indexes {
                let id = input.id(index);
                let event = self.get(id)?;
                let command = holding.stored(&event);
                sightings.extend(event.time().filter(|_| is_inexact).map(|time| Sighting {
                    command: loose_texts.of(&loosely(&command)),
                    input: lists.len(),
                    precision: input.precision(index),
                    time: std::num::NonZeroU64::new(time).unwrap_or(std::num::NonZeroU64::MIN),
                    index: items.len(),
                }));
                let item = Item {
                    time: event.time().and_then(std::num::NonZeroU64::new),
                    text: texts.of(&command),
                    event: id,
                    extra: event.extra().map(|_| id),
                    duration: event.duration().map_or(0, |seconds| seconds.saturating_add(1)),
                };
                masks.note((lists.len(), items.len()), &item, input.precision(index), &command);
                if has_listing && any_byte(&command, |byte| byte.is_ascii_control()) {
                    listed_as.insert(texts.of(&as_listed(&command)), item);
                }
                items.push(item);
            }
            lists.push(items);
        }
        drop((texts, loose_texts));
        let has_masks = !masks.is_empty() && lists.len() > 1;
        for (list, (input, indexes)) in parts.clone().enumerate().filter(|_| has_masks) {
            for (at, index) in indexes.enumerate() {
                let event = self.get(input.id(index))?;
                masks.compare(
                    (list, at),
                    event.time(),
                    input.precision(index),
                    &holding.stored(&event),
                );
            }
        }
        self.spellings = make_twins_equal(&mut lists, &sightings);
        let listings = lists.iter_mut().zip(parts).filter(|(_, (input, _))| input.is_listing());
        for item in listings.flat_map(|(list, _)| list).filter(|item| item.time.is_none()) {
            if let Some(typed) = listed_as.get(&item.text) {
                item.text = typed.text;
                self.spellings.insert(item.event, typed.event);
            }
        }
        let originals = masks.originals(&lists);
        self.perhaps_masked.extend(originals.doubtful.iter().map(|it| lists[it.0][it.1].event));
        // A twin may itself give way to one in a further input.
        for _ in 1..lists.len() {
            for (original, twin) in &originals.pairs {
                let (twin, item) = (lists[twin.0][twin.1], &mut lists[original.0][original.1]);
                if item.text != twin.text {
                    self.mask(item, &twin)?;
                }
            }
        }
        for (original, twin) in originals.likely {
            let (twin, item) = (lists[twin.0][twin.1], &mut lists[original.0][original.1]);
            self.mask(item, &twin)?;
            // The output's own event then counts as lost, so the gate keeps a backup.
            item.event = item.event.max(twin.event);
        }
        Ok(lists)
    }

    /// The extra fields go too, since they may have the secret.
    fn mask(&mut self, item: &mut Item, twin: &Item) -> Result<(), Error> {
        let worded = self.spellings.get(&twin.event).copied().unwrap_or(twin.event);
        let (own, masked) = (self.event(item)?.command().to_vec(), self.event(twin)?.into_owned());
        let both = with_both_masks(&own, masked.command()).filter(|both| both != masked.command());
        self.blended.extend(both.map(|both| (worded, both)));
        self.spellings.insert(item.event, worded);
        self.masked.insert(item.event);
        *item = Item {
            text: twin.text,
            time: item.time.and(twin.time).or(item.time),
            extra: None,
            ..*item
        };
        Ok(())
    }

    /// The event that one of the latest [`items`](Self::items) has become.
    pub fn event(&mut self, item: &Item) -> Result<Event<'_>, Error> {
        let worded = self.spellings.get(&item.event).copied().unwrap_or(item.event);
        let borrowed_fields = match item.extra.filter(|&id| id != worded) {
            Some(id) => self.get(id)?.into_owned().extra().cloned(),
            None => None,
        };
        let own_time = if worded == item.event {
            None
        } else {
            Some(self.get(item.event)?.time().and_then(std::num::NonZeroU64::new))
        };
        let event = match self.blended.get(&worded).cloned() {
            Some(command) => Event::from_file(
                command,
                self.get(worded)?.time().and_then(std::num::NonZeroU64::new),
            ),
            None => self.get(worded)?,
        };
        let time =
            item.time.or(own_time.unwrap_or(event.time().and_then(std::num::NonZeroU64::new)));
        Ok(event
            .with_time(time.map_or(0, Into::into))
            .with_duration(item.duration.checked_sub(1))
            .with_extra(borrowed_fields))
    }
}
