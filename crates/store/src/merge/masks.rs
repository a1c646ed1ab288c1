//! A masked event wins over the one that it was made from, so that a merge brings no secret back.

use std::collections::{BTreeMap, HashMap, HashSet};

use memchr::memmem;

use super::{
    align::{align, runs},
    blend::with_both_masks,
    item::{Item, texts},
    near::Precision,
};
use crate::MASK;

/// An input, and an index in its list.
pub(super) type Place = (usize, usize);

/// With no times, so many commands in a row do not match by chance.
const LONG_RUN: usize = 8;

/// How well a mask fits a command, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// Each mask stands for one word, or a part of one.
    Words,
    /// A mask stands for text with blanks, which may be a secret or else quite another command.
    Phrase,
    /// The event is nothing but a mask.
    Anything,
}

/// For each index in an input, the mask that fits its event best.
type Fitting = HashMap<usize, (usize, Fit)>;

/// An event with a mask in it.
struct Mask {
    place: Place,
    precision: Precision,
    command: Vec<u8>,
    /// The text around the masks. There are at least two.
    pieces: Vec<Vec<u8>>,
}

impl Mask {
    /// `None` unless the two may have been one command, of which this hides something more.
    fn fit(&self, command: &[u8]) -> Option<Fit> {
        let each_hides_more = || {
            command.contains(&b'*')
                && with_both_masks(&self.command, command)
                    .is_some_and(|both| both != command && both != self.command)
        };
        self.fit_as_made_from(command).or_else(|| each_hides_more().then_some(Fit::Words))
    }

    /// `None` unless masking some text of `command` gives this.
    fn fit_as_made_from(&self, command: &[u8]) -> Option<Fit> {
        let [first, middle @ .., last] = &self.pieces[..] else { return None };
        let mut rest = command.strip_prefix(&first[..])?.strip_suffix(&last[..])?;
        let has_blank = |hidden: &[u8]| hidden.iter().any(u8::is_ascii_whitespace);
        let mut hides_blank = false;
        for piece in middle {
            let (hidden, after) = rest.split_at(1 + memmem::find(rest.get(1..)?, piece)?);
            (hides_blank, rest) = (hides_blank || has_blank(hidden), &after[piece.len()..]);
        }
        match rest {
            [] => None,
            _ if self.known_bytes() == 0 => Some(Fit::Anything),
            _ if hides_blank || has_blank(rest) => Some(Fit::Phrase),
            _ => Some(Fit::Words),
        }
    }

    fn known_bytes(&self) -> usize {
        self.pieces.iter().map(Vec::len).sum()
    }
}

/// What a merge is to do about masks.
#[derive(Default)]
pub(super) struct Originals {
    /// Each event that was masked elsewhere, with its masked twin.
    pub pairs: Vec<(Place, Place)>,
    /// More such pairs, where the commands around them may match by chance.
    pub likely: Vec<(Place, Place)>,
    /// Events that may be such too. They stay.
    pub doubtful: Vec<Place>,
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
    simultaneous: Vec<(Place, usize, Fit)>,
    /// By the mask's input and the other, where a time is missing.
    untimed: BTreeMap<(usize, usize), Fitting>,
}

impl Masks {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Call it first for every event.
    pub fn note(&mut self, place: Place, item: &Item, precision: Precision, command: &[u8]) {
        // zsh's `***/` is a pattern for files.
        let is_mask = |&at: &usize| {
            !(command[..at].ends_with(b" ") && command[at + MASK.len()..].starts_with(b"/"))
        };
        let masks = || memmem::find_iter(command, MASK).filter(is_mask);
        if !command.contains(&b'*') || masks().next().is_none() {
            return;
        }
        let (mut pieces, mut start, index) = (Vec::new(), 0, self.all.len());
        for at in masks().chain([command.len()]) {
            pieces.push(command[std::mem::replace(&mut start, at + MASK.len())..at].to_vec());
        }
        self.all.push(Mask { place, precision, command: command.to_vec(), pieces });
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
        let fit = |at: usize| {
            let mask = &self.all[at];
            Some((at, (mask.place.0 != place.0).then(|| mask.fit(command))??))
        };
        if let Some(time) = time {
            let reach = self.reach + precision.reach();
            for (&other, masks) in
                self.timed.range(time.saturating_sub(reach)..=time.saturating_add(reach))
            {
                let overlaps =
                    |&&at: &&usize| precision.overlaps(time, self.all[at].precision, other);
                let twins = masks.iter().filter(overlaps).filter_map(|&at| fit(at));
                self.simultaneous.extend(twins.map(|(at, fit)| (place, at, fit)));
            }
        }
        let untimed = self.distinct[usize::from(time.is_some())].values();
        for found @ (at, _) in untimed.filter_map(|&at| fit(at)) {
            let fitting = self.untimed.entry((self.all[at].place.0, place.0)).or_default();
            let best = fitting.entry(place.1).or_insert(found);
            *best = std::cmp::max_by_key(*best, found, |&(at, _)| self.all[at].known_bytes());
        }
    }

    /// If a mask's input has an event itself too, the mask was not made from it.
    pub fn originals(&self, lists: &[Vec<Item>]) -> Originals {
        let (mut found, mut held, mut used) =
            (Originals::default(), HashMap::new(), HashSet::new());
        for &(place, at, fit) in &self.simultaneous {
            let (mask, others) = (self.all[at].place, &lists[place.0]);
            let held = held.entry(mask.0).or_insert_with(|| {
                lists[mask.0].iter().map(|item| (item.time, item.text)).collect::<HashSet<_>>()
            });
            let is_held = |item: &Item| held.contains(&(item.time, item.text));
            let is_paired = found.pairs.last().is_some_and(|&(last, _)| last == place);
            if is_paired || is_held(&others[place.1]) || used.contains(&(place.0, at)) {
                continue;
            }
            // Two histories that share nothing may have one second in common by chance.
            let is_alone = others.len().min(lists[mask.0].len()) == 1;
            if fit == Fit::Words || is_alone || others.iter().any(is_held) {
                used.insert((place.0, at));
                found.pairs.push((place, mask));
            } else {
                found.doubtful.push(place);
            }
        }
        for (&inputs, fitting) in &self.untimed {
            self.in_same_place(lists, inputs, fitting, &mut found);
        }
        found
    }

    /// With no time to go by, the commands around must be the same too: the more, the looser the fit.
    fn in_same_place(
        &self,
        lists: &[Vec<Item>],
        inputs: (usize, usize),
        fitting: &Fitting,
        found: &mut Originals,
    ) {
        let (masked, other) = (&lists[inputs.0], &lists[inputs.1]);
        let (ours, mut theirs) = (texts(masked), texts(other));
        let held: HashSet<_> = ours.iter().collect();
        for (&index, &(at, _)) in
            fitting.iter().filter(|&(&index, _)| !held.contains(&other[index].text))
        {
            theirs[index] = ours[self.all[at].place.1];
        }
        let pairs = align(&ours, &theirs);
        for run in runs(&pairs).filter(|run| run.len() >= ours.len().min(theirs.len()).min(2)) {
            let is_all = run.len() == ours.len().max(theirs.len());
            let is_long = run.len() >= LONG_RUN;
            let may_be_chance = !is_long && run.len() * 2 < ours.len().min(theirs.len());
            for (nth, &(our, their)) in run.iter().enumerate() {
                let is_inside = 0 < nth && nth + 1 < run.len();
                let is_in_place = match fitting.get(&their) {
                    _ if theirs[their] == other[their].text => continue,
                    _ if masked[our].time.and(other[their].time).is_some() => continue,
                    Some((_, Fit::Words)) => true,
                    Some((_, Fit::Phrase)) => is_inside || is_all,
                    _ => is_inside && (is_all || is_long),
                };
                let pair = ((inputs.1, their), (inputs.0, our));
                match is_in_place {
                    true if may_be_chance => found.likely.push(pair),
                    true => found.pairs.push(pair),
                    false => found.doubtful.push(pair.0),
                }
            }
        }
    }
}
