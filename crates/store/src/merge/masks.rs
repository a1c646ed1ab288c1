//! A masked event wins over the one that it was made from, so that a merge brings no secret back.

use std::collections::{BTreeMap, HashMap, HashSet};

use memchr::memmem;

use super::{
    align::{align, runs},
    item::{Item, texts},
    near::Precision,
};
use crate::secrets::MASK;

/// An input, and an index in its list.
pub(super) type Place = (usize, usize);

/// An event with a mask in it.
struct Mask {
    place: Place,
    precision: Precision,
    /// The text around the masks. There are at least two.
    pieces: Vec<Vec<u8>>,
}

impl Mask {
    /// Whether masking some text of `command` gives this.
    fn fits(&self, command: &[u8]) -> bool {
        let [first, middle @ .., last] = &self.pieces[..] else { return false };
        let inside = command.strip_prefix(&first[..]).and_then(|rest| rest.strip_suffix(&last[..]));
        let after_middle = inside.and_then(|inside| {
            middle.iter().try_fold(inside, |rest, piece| {
                let rest = rest.get(1..)?;
                Some(&rest[memmem::find(rest, piece)? + piece.len()..])
            })
        });
        after_middle.is_some_and(|rest| !rest.is_empty())
    }
}

/// The masked events of all inputs, and the events that they may have been made from.
#[derive(Default)]
pub(super) struct Masks {
    all: Vec<Mask>,
    /// Indexes in `all`, by time.
    timed: BTreeMap<u64, Vec<usize>>,
    /// For each text of each input, one index in `all`: of any event, and of one with no time.
    distinct: [BTreeMap<(usize, u32), usize>; 2],
    reach: u64,
    /// Each with the index of a mask that fits it, at the same time.
    simultaneous: Vec<(Place, usize)>,
    /// By the mask's input and the other: the others that a mask fits, where a time is missing.
    untimed: BTreeMap<(usize, usize), HashMap<usize, usize>>,
}

impl Masks {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Call it first for every event.
    pub fn note(&mut self, place: Place, item: &Item, precision: Precision, command: &[u8]) {
        if !command.contains(&b'*') || memmem::find(command, MASK.as_bytes()).is_none() {
            return;
        }
        let (mut pieces, mut start, index) = (Vec::new(), 0, self.all.len());
        for at in memmem::find_iter(command, MASK).chain([command.len()]) {
            pieces.push(command[std::mem::replace(&mut start, at + MASK.len())..at].to_vec());
        }
        self.all.push(Mask { place, precision, pieces });
        self.reach = self.reach.max(precision.reach());
        self.distinct[0].insert((place.0, item.text.0), index);
        match item.time {
            Some(time) => self.timed.entry(time.get()).or_default().push(index),
            None => _ = self.distinct[1].insert((place.0, item.text.0), index),
        }
    }

    /// Then call this for every event.
    pub fn compare(
        &mut self,
        place: Place,
        time: Option<u64>,
        precision: Precision,
        command: &[u8],
    ) {
        let fits = |mask: &Mask| mask.place.0 != place.0 && mask.fits(command);
        if let Some(time) = time {
            let reach = self.reach + precision.reach();
            for (&other, masks) in
                self.timed.range(time.saturating_sub(reach)..=time.saturating_add(reach))
            {
                let is_twin = |&&at: &&usize| {
                    precision.overlaps(time, self.all[at].precision, other) && fits(&self.all[at])
                };
                self.simultaneous.extend(masks.iter().filter(is_twin).map(|&at| (place, at)));
            }
        }
        let known_bytes = |at: usize| self.all[at].pieces.iter().map(Vec::len).sum::<usize>();
        for &at in
            self.distinct[usize::from(time.is_some())].values().filter(|&&at| fits(&self.all[at]))
        {
            let fitting = self.untimed.entry((self.all[at].place.0, place.0)).or_default();
            let best = fitting.entry(place.1).or_insert(at);
            *best = std::cmp::max_by_key(*best, at, |&at| known_bytes(at));
        }
    }

    /// Each event that was masked elsewhere, with its masked twin. If the twin's input has the event
    /// itself too, the twin was not made from it.
    pub fn originals(&self, lists: &[Vec<Item>]) -> Vec<(Place, Place)> {
        let (mut pairs, mut held, mut used) = (Vec::new(), HashMap::new(), HashSet::new());
        for &(place, at) in &self.simultaneous {
            let (mask, item) = (self.all[at].place, lists[place.0][place.1]);
            let held = held.entry(mask.0).or_insert_with(|| {
                lists[mask.0].iter().map(|item| (item.time, item.text)).collect::<HashSet<_>>()
            });
            let is_paired = pairs.last().is_some_and(|&(last, _)| last == place);
            if !is_paired && !held.contains(&(item.time, item.text)) && used.insert((place.0, at)) {
                pairs.push((place, mask));
            }
        }
        for (&(masked, other), fitting) in &self.untimed {
            let found = self.in_same_place(&lists[masked], &lists[other], fitting);
            pairs.extend(found.into_iter().map(|(ours, theirs)| ((other, theirs), (masked, ours))));
        }
        pairs
    }

    /// With no time to go by, the commands before or after must be the same too.
    fn in_same_place(
        &self,
        masked: &[Item],
        other: &[Item],
        fitting: &HashMap<usize, usize>,
    ) -> Vec<Place> {
        let (ours, mut theirs) = (texts(masked), texts(other));
        let held: HashSet<_> = ours.iter().collect();
        for (&index, &at) in
            fitting.iter().filter(|&(&index, _)| !held.contains(&other[index].text))
        {
            theirs[index] = ours[self.all[at].place.1];
        }
        let pairs = align(&ours, &theirs);
        let is_telling = |run: &&[Place]| run.len() >= ours.len().min(theirs.len()).min(2);
        let is_original = |&(our, their): &Place| {
            theirs[their] != other[their].text && masked[our].time.and(other[their].time).is_none()
        };
        runs(&pairs).filter(is_telling).flatten().copied().filter(is_original).collect()
    }
}
