//! A merge brings back no secret that was masked.
//!
//! A command *fits* a mask of another input if masking some of its text gives that, unless both have
//! times and those differ. A mask with no other text fits only by time. Then:
//!
//! - The output's own command is masked if the time is exactly the same. Otherwise it is only counted.
//! - Any other command is left out, since the mask stands for it. If it has an exact time that the
//!   mask lacks, it comes in masked instead, so that the next merge still finds a mask that fits.
//!
//! The output's masks always count. Those of another input do not count against a command which that
//! input has too, as it was not taken for a secret there.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::{
    inexact::{DAY, Precision},
    item::{EventId, Item, Owner, Part, Text},
    patterns::{Patterns, has_mask, is_bare, with_both_masks},
};
use crate::Error;

/// What the masks did in a merge.
#[derive(Clone, Copy, Default)]
pub(crate) struct MaskCounts {
    /// Commands of other inputs that were left out, or came in masked.
    pub held_back: usize,
    /// The output's own commands that were masked.
    pub masked: usize,
    /// The output's own commands that fit a mask, and stay as they are.
    pub exposed: usize,
}

/// The masked commands of all inputs.
#[derive(Default)]
pub(super) struct Masks {
    commands: HashMap<Text, Vec<u8>>,
    /// The events that this merge has masked.
    masked: HashMap<EventId, Text>,
    /// The masks that a command fits, and those commands.
    pub involved: HashSet<Text>,
}

/// An index among the parts, and one among its items.
type ItemIndex = (usize, usize);

/// The sorted times at which each part has one masked command.
type Uses = BTreeMap<usize, Vec<u64>>;

/// Why a command and a mask may be the same event, from the strongest reason to the weakest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    SameSecond,
    /// The command has no time, or one of the two has an inexact one.
    TimeUnsure,
    /// The command has an exact time, and the mask has none.
    MaskUntimed,
}

/// A command that fits a mask, which the part `from` has.
struct Fit {
    place: ItemIndex,
    item: Item,
    mask: Text,
    from: usize,
    reason: Reason,
}

impl Masks {
    pub fn note(&mut self, text: Text, command: &[u8]) {
        if has_mask(command) {
            self.commands.entry(text).or_insert_with(|| command.to_vec());
        }
    }

    /// The new command of an event that this merge has masked.
    pub fn command_of(&self, event: EventId) -> Option<&[u8]> {
        Some(&self.commands[self.masked.get(&event)?])
    }

    /// Masks or removes the items that fit a mask. `stored` fetches a command.
    pub fn apply(
        &mut self,
        parts: &mut [Part],
        stored: impl FnMut(EventId) -> Result<Vec<u8>, Error>,
        counts: &mut MaskCounts,
    ) -> Result<(), Error> {
        if self.commands.is_empty() {
            return Ok(());
        }
        let output = parts.iter().position(|part| part.owner == Owner::Output);
        counts.masked += self.blend(parts);
        let fits = self.fits(parts, stored)?;
        self.involved.extend(fits.iter().flat_map(|fit| [fit.item.text, fit.mask]));
        let copies = Copies::of(&fits, parts);
        let (own, others): (Vec<_>, Vec<_>) = fits
            .into_iter()
            .filter(|fit| Some(fit.from) == output || copies.of_command(fit.from, fit) == 0)
            .partition(|fit| Some(fit.place.0) == output);

        let is_sure = copies.can_account_for(&own);
        for fits in own.chunk_by(|one, next| one.place == next.place) {
            match fits.iter().find(|fit| is_sure(fit)) {
                Some(fit) => counts.masked += self.mask(parts, fit.place, fit.mask),
                None => counts.exposed += 1,
            }
        }

        let (copies, mut left_out) = (Copies::of(&others, parts), HashSet::default());
        for fits in others.chunk_by(|one, next| one.place == next.place) {
            let Some(fit) = fits.iter().min_by_key(|fit| fit.reason) else { continue };
            let is_in = |output| copies.of_event(output, fit) >= copies.of_event(fit.place.0, fit);
            let is_new = !output.is_some_and(is_in);
            counts.held_back += usize::from(is_new);
            match fit.reason {
                // It is sure to be taken for the output's own.
                Reason::SameSecond | Reason::MaskUntimed if !is_new => {}
                Reason::MaskUntimed => _ = self.mask(parts, fit.place, fit.mask),
                _ => _ = left_out.insert(fit.item.event),
            }
        }
        parts.iter_mut().for_each(|part| part.items.retain(|it| !left_out.contains(&it.event)));
        Ok(())
    }

    /// Gives the number of the output's events that this changed.
    fn mask(&mut self, parts: &mut [Part], (part, index): ItemIndex, mask: Text) -> usize {
        let item = &mut parts[part].items[index];
        // The extra fields may have the secret too.
        (item.text, item.extra) = (mask, None);
        self.masked.insert(item.event, mask);
        usize::from(parts[part].owner == Owner::Output)
    }

    /// The masked items, in the order of their times.
    fn items(&self, parts: &[Part]) -> Vec<(ItemIndex, Item)> {
        let mut all: Vec<_> =
            items(parts).filter(|it| self.commands.contains_key(&it.1.text)).collect();
        all.sort_by_key(|(_, item)| item.time);
        all
    }

    /// Where machines masked different words of one event, each gets the masks of all.
    fn blend(&mut self, parts: &mut [Part]) -> usize {
        let mut changed = 0;
        for second in self.items(parts).chunk_by(|one, next| one.1.time == next.1.time) {
            let one_each = second.is_sorted_by(|(one, _), (next, _)| one.0 < next.0);
            let mut commands = second.iter().map(|(_, item)| &self.commands[&item.text]);
            let first = commands.next().filter(|_| one_each && second[0].1.is_timed()).cloned();
            let all =
                first.and_then(|it| commands.try_fold(it, |all, it| with_both_masks(&all, it)));
            let Some((text, all)) = all.map(|all| (Text::of(&all), all)) else { continue };
            self.commands.insert(text, all);
            for (place, _) in second.iter().filter(|(_, item)| item.text != text) {
                changed += self.mask(parts, *place, text);
            }
        }
        changed
    }

    /// In the order of the items.
    fn fits(
        &self,
        parts: &[Part],
        mut stored: impl FnMut(EventId) -> Result<Vec<u8>, Error>,
    ) -> Result<Vec<Fit>, Error> {
        let mut masks = BTreeMap::<_, Uses>::new();
        for ((part, _), item) in self.items(parts) {
            masks.entry(item.text).or_default().entry(part).or_default().push(item.time);
        }
        let masks = Vec::from_iter(masks);
        let patterns = Patterns::new(masks.iter().map(|(text, _)| &self.commands[text][..]))?;
        let mut fits = Vec::new();
        for (place, item) in items(parts) {
            let known = self.commands.get(&item.text).cloned();
            let fitting = patterns.fitting(&known.map_or_else(|| stored(item.event), Ok)?);
            for &(mask, ref uses) in fitting.into_iter().map(|at| &masks[at]) {
                for (&from, times) in uses.iter().filter(|it| *it.0 != place.0 && mask != item.text)
                {
                    let precision = parts[place.0].precision.max(parts[from].precision);
                    let reason = reason(&item, times, is_bare(&self.commands[&mask]), precision);
                    fits.extend(reason.map(|reason| Fit { place, item, mask, from, reason }));
                }
            }
        }
        Ok(fits)
    }
}

fn items(parts: &[Part]) -> impl Iterator<Item = (ItemIndex, Item)> {
    let numbered = parts.iter().enumerate();
    numbered
        .flat_map(|(at, part)| (0..).map(move |index| (at, index)).zip(part.items.iter().copied()))
}

/// `times` are those of the mask. `precision` is the worse of the two inputs'.
fn reason(item: &Item, times: &[u64], is_bare: bool, precision: Precision) -> Option<Reason> {
    let (earlier, later) = precision.usual_error();
    let error = if is_bare || precision.is_exact() { earlier + later } else { DAY };
    let next =
        times.get(times.partition_point(|&time| time < item.time.saturating_sub(error).max(1)));
    let is_then = item.is_timed() && next.is_some_and(|time| time.abs_diff(item.time) <= error);
    let lacks_time = !is_bare && (!item.is_timed() || times.first() == Some(&0));
    match (is_then, lacks_time) {
        (false, false) => None,
        _ if !item.is_timed() || !precision.is_exact() => Some(Reason::TimeUnsure),
        (true, _) => Some(Reason::SameSecond),
        (false, true) => Some(Reason::MaskUntimed),
    }
}

/// How often each part has the commands and masks of some fits: at one time, or at any.
struct Copies(HashMap<(usize, Text, Option<u64>), usize>);

impl Copies {
    fn of(fits: &[Fit], parts: &[Part]) -> Self {
        let texts: HashSet<_> = fits.iter().flat_map(|fit| [fit.item.text, fit.mask]).collect();
        let mut copies = HashMap::default();
        for ((part, _), item) in items(parts).filter(|(_, item)| texts.contains(&item.text)) {
            for time in [Some(item.time), None] {
                *copies.entry((part, item.text, time)).or_default() += 1;
            }
        }
        Self(copies)
    }

    fn get(&self, part: usize, text: Text, time: Option<u64>) -> usize {
        self.0.get(&(part, text, time)).copied().unwrap_or(0)
    }

    /// Those of the command that the mask could be compared with.
    fn of_command(&self, part: usize, fit: &Fit) -> usize {
        self.get(part, fit.item.text, (fit.reason == Reason::SameSecond).then_some(fit.item.time))
    }

    /// Those that the command itself could be taken for.
    fn of_event(&self, part: usize, fit: &Fit) -> usize {
        self.get(part, fit.item.text, (fit.reason != Reason::TimeUnsure).then_some(fit.item.time))
    }

    /// Tells whether a fit of the output's is in a second that has a new mask for each such command.
    /// A shell gives all old events one time when stamps are turned on, so very many may fit one mask.
    fn can_account_for(&self, own: &[Fit]) -> impl Fn(&Fit) -> bool {
        let key = |fit: &Fit| (fit.from, fit.mask, fit.item.time);
        let mut commands = HashMap::<_, HashSet<_>>::default();
        own.iter().for_each(|fit| _ = commands.entry(key(fit)).or_default().insert(fit.item.text));
        move |fit| {
            let masks = |part| self.get(part, fit.mask, Some(fit.item.time));
            fit.reason == Reason::SameSecond
                && commands[&key(fit)].len() + masks(fit.place.0) <= masks(fit.from)
        }
    }
}
