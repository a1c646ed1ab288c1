//! Lines up two sequences of commands by their text and order.
//!
//! A diff would pair every `ls` that it could. But a history grows at its end and is trimmed at its
//! start, so only two things show that events are the same:
//!
//! - the commands that one side starts with are all in the other, in order;
//! - each side has a command just once, and with the same neighbour. Such a place is an *anchor*,
//!   and the stretch after it has a start of its own.
//!
//! Anything else may be chance, and both are kept.

use std::{cmp::max_by_key, ops::Range};

use foldhash::{HashMap, HashSet};

use super::{
    inexact::DAY,
    item::{Item, Text},
};
use crate::rising::longest_rising;

/// An index in our sequence, and one in theirs.
pub(super) type Pair = (usize, usize);

/// Both indexes rise from each pair to the next. If one side has all of the other, all are paired.
pub(super) fn align(ours: &[Item], theirs: &[Item]) -> Vec<Pair> {
    let from_start = shared_start(ours, theirs);
    if from_start.len() == ours.len().min(theirs.len()) {
        return from_start;
    }
    let anchored = around_anchors(ours, theirs);
    if anchored.len() < from_start.len() { from_start } else { anchored }
}

/// The same, if some commands are `patchy`: one side may lack them, or have them masked. So that they
/// do not end a shared start, the others are lined up first.
pub(super) fn align_around(ours: &[Item], theirs: &[Item], patchy: &HashSet<Text>) -> Vec<Pair> {
    let plain = align(ours, theirs);
    if patchy.is_empty() || plain.len() == theirs.len() {
        return plain;
    }
    let among = |from: Pair, to: Pair, is_patchy: bool| {
        let picked = |items: &[Item], indexes: Range<usize>| -> (Vec<_>, Vec<_>) {
            let all = indexes.map(|at| (at, items[at]));
            all.filter(|(_, item)| patchy.contains(&item.text) == is_patchy).unzip()
        };
        let (ours, theirs) = (picked(ours, from.0..to.0), picked(theirs, from.1..to.1));
        align(&ours.1, &theirs.1)
            .into_iter()
            .map(move |(our, their)| (ours.0[our], theirs.0[their]))
    };
    let (mut pairs, mut from, end) = (Vec::new(), (0, 0), (ours.len(), theirs.len()));
    for pair in among(from, end, false) {
        pairs.extend(among(from, pair, true).chain([pair]));
        from = (pair.0 + 1, pair.1 + 1);
    }
    pairs.extend(among(from, end, true));
    max_by_key(pairs, plain, Vec::len)
}

fn may_be_same(one: &Item, other: &Item) -> bool {
    one.text == other.text
        && (!one.is_timed() || !other.is_timed() || one.time.abs_diff(other.time) <= DAY)
}

/// Where `whole` has the longest start of `part` that it has in order, perhaps with others between.
pub(super) fn start_in(
    whole: &[Item],
    part: &[Item],
    is_same: impl Fn(&Item, &Item) -> bool,
) -> Vec<usize> {
    let mut rest = whole.iter().enumerate();
    let earliest = part.iter().map_while(|item| Some(rest.find(|it| is_same(it.1, item))?.0));
    let mut places: Vec<_> = earliest.collect();
    // The first few may have matched long before the run that they belong to.
    let mut rest = whole[..places.last().map_or(0, |last| last + 1)].iter().enumerate();
    for (place, item) in places.iter_mut().zip(part).rev() {
        *place = rest.rfind(|it| is_same(it.1, item)).map_or(*place, |(latest, _)| latest);
    }
    places
}

fn shared_start(ours: &[Item], theirs: &[Item]) -> Vec<Pair> {
    let in_ours = start_in(ours, theirs, may_be_same);
    let in_theirs = start_in(theirs, ours, may_be_same);
    match in_theirs.len() > in_ours.len() {
        true => (0..).zip(in_theirs).collect(),
        false => in_ours.into_iter().zip(0..).collect(),
    }
}

fn around_anchors(ours: &[Item], theirs: &[Item]) -> Vec<Pair> {
    let (mut pairs, mut from) = (Vec::new(), (0, 0));
    let add_start = |pairs: &mut Vec<Pair>, from: Pair, to: Pair| {
        let shared = shared_start(&ours[from.0..to.0], &theirs[from.1..to.1]);
        pairs.extend(shared.iter().map(|pair| (from.0 + pair.0, from.1 + pair.1)));
    };
    for (our, their) in longest_rising(&anchors(ours, theirs), |pair, before| pair.0 > before.0) {
        let before = ours[from.0..our].iter().rev().zip(theirs[from.1..their].iter().rev());
        let equal = before.take_while(|(one, other)| may_be_same(one, other)).count();
        add_start(&mut pairs, from, (our - equal, their - equal));
        pairs.extend((our - equal..=our).zip(their - equal..));
        from = (our + 1, their + 1);
    }
    if !pairs.is_empty() {
        add_start(&mut pairs, from, (ours.len(), theirs.len()));
    }
    pairs
}

/// In their order.
fn anchors(ours: &[Item], theirs: &[Item]) -> Vec<Pair> {
    #[derive(Clone, Copy)]
    enum Seen {
        OnceInTheirs(u32),
        OnceInEach { our: u32, their: u32 },
        Often,
    }
    let mut seen = HashMap::default();
    for (item, their) in theirs.iter().zip(0..) {
        seen.entry(item.text)
            .and_modify(|it| *it = Seen::Often)
            .or_insert(Seen::OnceInTheirs(their));
    }
    // With many inputs, ours is long and each of them sees it. Few of its commands pass this sieve.
    let mut sieve = vec![false; (theirs.len() * 32).min(ours.len()).next_power_of_two()];
    let mask = sieve.len() - 1;
    theirs.iter().for_each(|item| sieve[item.text.bits(mask)] = true);
    for (item, our) in ours.iter().zip(0..).filter(|(item, _)| sieve[item.text.bits(mask)]) {
        if let Some(seen) = seen.get_mut(&item.text) {
            *seen = match *seen {
                Seen::OnceInTheirs(their) => Seen::OnceInEach { our, their },
                _ => Seen::Often,
            };
        }
    }
    let once = seen.into_values().filter_map(|seen| match seen {
        Seen::OnceInEach { our, their } => Some((our as usize, their as usize)),
        _ => None,
    });
    let agree = |(our, their): Pair, step: isize| {
        let our = ours.get(our.wrapping_add_signed(step));
        our.zip(theirs.get(their.wrapping_add_signed(step)))
            .is_some_and(|it| may_be_same(it.0, it.1))
    };
    let mut anchors: Vec<_> =
        once.filter(|&pair| agree(pair, 0) && (agree(pair, -1) || agree(pair, 1))).collect();
    anchors.sort_unstable_by_key(|&(_, their)| their);
    anchors
}
