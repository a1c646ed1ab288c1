//! Builds the result: first the events with exact times, then those with inexact ones, then the rest.
//!
//! No step moves or removes what an earlier one placed. So an input can always be found again in the
//! result, and the same code that would add it then finds nothing to add.

use std::cmp::{Reverse, max_by_key};

use foldhash::HashSet;

use super::{
    align::{Pair, align, align_around, start_in},
    inexact::{DAY, Spellings},
    item::{Item, Owner, Part, Text},
    timed,
};

/// For each item of an input, the index of its twin in the result.
type Twins = Vec<Option<usize>>;

/// A new item, with the index in the result before which it goes.
type Addition = (usize, Item);

#[derive(Clone, Copy)]
pub(super) struct Combiner<'a> {
    /// Otherwise an input that has every event keeps its order.
    pub always_sorts: bool,
    pub spellings: &'a Spellings,
    /// The commands that masks have made differ between the inputs.
    pub patchy: &'a HashSet<Text>,
}

impl Combiner<'_> {
    pub fn combine(self, mut parts: Vec<Part>) -> Vec<Item> {
        let exact = parts.iter().filter(|part| part.precision.is_exact());
        let longest = exact.min_by_key(|part| (Reverse(part.size), part.owner != Owner::Output));
        let leader = longest.filter(|_| !self.always_sorts);
        if let Some(result) = leader.and_then(|leader| self.if_it_has_all(leader, &parts)) {
            return result;
        }
        let (longest, mut result) = (longest.map(|part| part.input), Vec::new());
        for part in parts.iter_mut().filter(|part| part.precision.is_exact()) {
            match part.has_untimed() {
                true => result.extend(part.items.iter().filter(|item| item.is_timed())),
                false if result.is_empty() => result = std::mem::take(&mut part.items),
                false => result.extend(std::mem::take(&mut part.items)),
            }
        }
        let mut result = timed::union(result, longest);
        // What is better known comes first, so that the rest is compared with it.
        parts.sort_by_cached_key(|it| (it.precision, !it.has_timed(), it.owner != Owner::Output));
        // Each addition can change what lines up, so this goes on until there is none.
        let inexact = || parts.iter().filter(|part| !part.precision.is_exact());
        while inexact().map(|part| self.add_inexact(&mut result, part)).sum::<usize>() > 0 {}
        let mut latest = if result.is_empty() { 0 } else { u32::MAX };
        for part in parts.into_iter().filter(Part::has_untimed) {
            latest = latest.max(part.input);
            if result.is_empty() {
                result = part.items;
            } else {
                self.add_untimed(&mut result, &part, latest == part.input);
            }
        }
        result
    }

    /// The items of `leader`, unless another part has something to add to them.
    fn if_it_has_all(self, leader: &Part, parts: &[Part]) -> Option<Vec<Item>> {
        let (all, others) = (&leader.items, || parts.iter().filter(|it| it.input != leader.input));
        let found = |part: &Part| {
            let twins = self.in_order(all, part).or_else(|| {
                let may_fit = part.has_timed() && part.items.len() <= all.len();
                may_fit.then(|| self.between_timed_twins(all, part))
            })?;
            twins.iter().all(Option::is_some).then_some(twins)
        };
        let twins: Vec<_> = others().map(found).collect::<Option<_>>()?;
        let mut result = all.clone();
        others().zip(twins).for_each(|(part, twins)| absorb(&mut result, part, &twins));
        Some(result)
    }

    /// Gives the number of events that it added.
    fn add_inexact(self, result: &mut Vec<Item>, part: &Part) -> usize {
        let twins = self.timed_twins(result, part);
        absorb(result, part, &twins);
        let mut timed: Vec<_> = part.items.iter().zip(twins).filter(|it| it.0.is_timed()).collect();
        timed.sort_by_key(|(item, _)| item.time);
        let (mut additions, mut previous) = (Vec::new(), (0, 0));
        for (item, twin) in timed {
            if let Some(twin) = twin {
                previous = (result[twin].time, twin + 1);
                continue;
            }
            // An event that is known only to the minute stays after the one before it.
            let may_start = item.time..=item.time.saturating_add(part.precision.usual_error().1);
            if !may_start.contains(&previous.0) {
                previous = (item.time, result.partition_point(|it| it.time < item.time));
            }
            additions.push((previous.1, Item { time: previous.0, ..*item }));
        }
        additions.sort_by_key(|(place, item)| (*place, item.time));
        insert(result, &additions);
        additions.len()
    }

    /// A new event goes after the one before it, and after the untimed events of earlier inputs there.
    /// With `all_are_earlier`, the result has no others, which saves a walk through it.
    fn add_untimed(self, result: &mut Vec<Item>, part: &Part, all_are_earlier: bool) {
        let in_order = part.has_timed().then(|| self.in_order(result, part)).flatten();
        let twins = in_order.unwrap_or_else(|| self.between_timed_twins(result, part));
        let (bounds, mut additions, mut place) = (Bounds::of(&twins, result), Vec::new(), 0);
        for (item, twin) in part.items.iter().zip(&twins) {
            if let Some(twin) = twin {
                place = twin + 1;
                continue;
            }
            let others = &result[place..bounds.after(place)];
            let is_earlier = |other: &&Item| other.input < part.input && !other.is_timed();
            place += if all_are_earlier {
                others.len()
            } else {
                others.iter().take_while(is_earlier).count()
            };
            additions.push((place, *item));
        }
        absorb(result, part, &twins);
        additions.sort_by_key(|&(place, _)| place);
        insert(result, &additions);
    }

    /// `None` unless the result has the whole of `part`, in order, with the same times.
    fn in_order(self, result: &[Item], part: &Part) -> Option<Twins> {
        let [ours, theirs] =
            [result, &part.items].map(|items| self.spellings.as_seen_by(part.precision, items));
        let is_same = |our: &Item, their: &Item| {
            our.text == their.text && (our.time == their.time || !their.is_timed())
        };
        let places = start_in(&ours, &theirs, is_same);
        (places.len() == theirs.len()).then(|| places.into_iter().map(Some).collect())
    }

    /// An untimed event can only be one that follows the same timed event, before the next such twin.
    fn between_timed_twins(self, result: &[Item], part: &Part) -> Twins {
        let [ours, theirs] =
            [result, &part.items].map(|items| self.spellings.as_seen_by(part.precision, items));
        let mut twins = self.timed_twins(result, part);
        let (bounds, mut first) = (Bounds::of(&twins, result), 0_usize);
        for run in theirs.split(Item::is_timed) {
            let start = first.checked_sub(1).map_or(Some(0), |it| twins[it].map(|twin| twin + 1));
            if let Some(start) = start.filter(|_| !run.is_empty()) {
                for (our, their) in
                    align_around(&ours[start..bounds.after(start)], run, self.patchy)
                {
                    twins[first + their] = Some(start + our);
                }
            }
            first += run.len() + 1;
        }
        twins
    }

    fn timed_twins(self, result: &[Item], part: &Part) -> Twins {
        let none = vec![None; part.items.len()];
        if !part.has_timed() {
            return none;
        }
        let [ours, theirs] =
            [result, &part.items].map(|items| self.spellings.as_seen_by(part.precision, items));
        let by_time = |twins| {
            pair_more(&ours, &theirs, twins, |ours, theirs| {
                timed::twins(ours, theirs, part.precision.usual_error())
            })
        };
        if part.precision.is_exact() {
            return by_time(none);
        }
        // Times that have drifted would pair the wrong copies of a command, and order alone finds
        // too little where both sides have events of their own.
        let by_order = |twins| pair_more(&ours, &theirs, twins, align);
        let (one, other) = (by_time(by_order(none.clone())), by_order(by_time(none)));
        max_by_key(one, other, |twins| twins.iter().flatten().count())
    }
}

/// The places of an input's twins in the result, and then its end.
struct Bounds(Vec<usize>);

impl Bounds {
    fn of(twins: &Twins, result: &[Item]) -> Self {
        let mut all: Vec<_> = twins.iter().flatten().copied().chain([result.len()]).collect();
        all.sort_unstable();
        Self(all)
    }

    /// The first that is not before `place`.
    fn after(&self, place: usize) -> usize {
        self.0[self.0.partition_point(|&bound| bound < place)]
    }
}

/// Adds to `twins` what `pair` finds among the timed items that have none yet, in the order of time.
fn pair_more(
    ours: &[Item],
    theirs: &[Item],
    mut twins: Twins,
    pair: impl Fn(&[Item], &[Item]) -> Vec<Pair>,
) -> Twins {
    let mut their_rest: Vec<_> =
        (0..theirs.len()).filter(|&at| theirs[at].is_timed() && twins[at].is_none()).collect();
    their_rest.sort_by_key(|&at| theirs[at].time);
    let Some((&first, &last)) = their_rest.first().zip(their_rest.last()) else { return twins };
    let times =
        theirs[first].time.saturating_sub(DAY).max(1)..=theirs[last].time.saturating_add(DAY);
    let mut is_free = vec![true; ours.len()];
    twins.iter().flatten().for_each(|&twin| is_free[twin] = false);
    let our_rest: Vec<_> =
        (0..ours.len()).filter(|&at| is_free[at] && times.contains(&ours[at].time)).collect();
    let picked = |items: &[Item], at: &[usize]| Vec::from_iter(at.iter().map(|&at| items[at]));
    for (our, their) in pair(&picked(ours, &our_rest), &picked(theirs, &their_rest)) {
        twins[their_rest[their]] = Some(our_rest[our]);
    }
    twins
}

fn absorb(result: &mut [Item], part: &Part, twins: &Twins) {
    for (item, twin) in part.items.iter().zip(twins) {
        twin.iter().for_each(|&twin| result[twin].absorb(item));
    }
}

/// The `additions` are in order.
fn insert(result: &mut Vec<Item>, additions: &[Addition]) {
    let mut end = result.len();
    result.extend(additions.iter().map(|&(_, item)| item));
    for (earlier, &(place, item)) in additions.iter().enumerate().rev() {
        result.copy_within(place..end, place + earlier + 1);
        (result[place + earlier], end) = (item, place);
    }
}
