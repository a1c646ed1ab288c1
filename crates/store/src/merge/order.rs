//! The one order of the events of two histories.
//!
//! Events with a time are the same if time and text are, and go in the order of their times. Those
//! with none are aligned as sequences, and each stays between the timed events that it was between.
//! An event is only ever taken for one of the *other* history, so no repeat is lost.

use std::{collections::HashMap, num::NonZeroU64};

use super::{
    align::{Pair, align, gaps},
    item::{Item, texts},
};

pub(super) fn by_time(items: Vec<Item<'_>>) -> Vec<Item<'_>> {
    let side = Side::of(&items);
    let order = side.timed.iter().map(|&at| (Some(at), None)).collect();
    let places: Vec<_> = side.bare.iter().map(|&(at, after)| ((Some(at), None), after)).collect();
    gathered(interleaved(order, places), items, &[])
}

/// The index of an event on the left, on the right, or on both.
type Source = (Option<usize>, Option<usize>);

/// The indexes of one history's events.
struct Side {
    /// In the order of their times.
    timed: Vec<usize>,
    /// Each with the number of timed events that come before it.
    bare: Vec<(usize, usize)>,
}

impl Side {
    fn of(items: &[Item<'_>]) -> Self {
        let mut timed: Vec<_> = (0..items.len()).filter(|&at| items[at].time.is_some()).collect();
        timed.sort_by_key(|&at| items[at].time);
        let (mut bare, mut after) = (Vec::new(), 0);
        if timed.len() < items.len() {
            let mut ranks = vec![0; items.len()];
            timed.iter().zip(1..).for_each(|(&at, rank)| ranks[at] = rank);
            for at in (0..items.len()).filter(|&at| items[at].time.is_none()) {
                after = after.max(at.checked_sub(1).map_or(0, |previous| ranks[previous]));
                bare.push((at, after));
            }
        }
        Self { timed, bare }
    }

    /// For each untimed event, how many of the merged timed ones may come before it, at the least and at most.
    fn windows(
        &self,
        order: &[Source],
        length: usize,
        own: fn(&Source) -> Option<usize>,
    ) -> Vec<Window> {
        if self.bare.is_empty() {
            return Vec::new();
        }
        let mut ranks = vec![0; length];
        order
            .iter()
            .enumerate()
            .for_each(|(rank, source)| own(source).into_iter().for_each(|at| ranks[at] = rank));
        let mut ranks: Vec<_> = self.timed.iter().map(|&at| ranks[at]).collect();
        ranks.sort_unstable();
        let window = |&(at, after): &(usize, usize)| Window {
            at,
            least: after.checked_sub(1).map_or(0, |previous| ranks[previous] + 1),
            most: ranks.get(after).copied().unwrap_or(order.len()),
        };
        self.bare.iter().map(window).collect()
    }
}

#[derive(Clone, Copy)]
struct Window {
    at: usize,
    least: usize,
    most: usize,
}

/// If one side has everything, its order stands.
pub(super) fn joined<'a>(left: Vec<Item<'a>>, right: Vec<Item<'a>>) -> Vec<Item<'a>> {
    let sides = (Side::of(&left), Side::of(&right));
    let timed = timed_order((&left, &sides.0.timed), (&right, &sides.1.timed));
    let on_left = sides.0.windows(&timed, left.len(), |source| source.0);
    let on_right = sides.1.windows(&timed, right.len(), |source| source.1);
    let mut order = interleaved(timed, bare_order((&left, &on_left), (&right, &on_right)));
    if order.len() == left.len() {
        order.sort_by_key(|source| source.0);
    } else if order.len() == right.len() && !left.is_empty() {
        order.sort_by_key(|source| source.1);
    }
    gathered(order, left, &right)
}

fn gathered<'a>(order: Vec<Source>, left: Vec<Item<'a>>, right: &[Item<'a>]) -> Vec<Item<'a>> {
    let mut left: Vec<_> = left.into_iter().map(Some).collect();
    let item = |(on_left, on_right): Source| {
        let twin = on_right.map(|at| &right[at]);
        let Some(mut item) = on_left.and_then(|at| left[at].take()) else { return twin.cloned() };
        twin.into_iter().for_each(|twin| item.absorb(twin));
        Some(item)
    };
    order.into_iter().filter_map(item).collect()
}

/// Each of `bare` comes with the number of `timed` that go before it, at the least.
fn interleaved(timed: Vec<Source>, bare: Vec<(Source, usize)>) -> Vec<Source> {
    let (mut order, mut timed, mut placed) = (Vec::new(), timed.into_iter(), 0);
    for (source, after) in bare {
        order.extend(timed.by_ref().take(after.saturating_sub(placed)));
        placed = placed.max(after);
        order.push(source);
    }
    order.extend(timed);
    order
}

type Part<'i, 'a, T> = (&'i [Item<'a>], &'i [T]);

fn timed_order(
    (left, mut on_left): Part<'_, '_, usize>,
    (right, mut on_right): Part<'_, '_, usize>,
) -> Vec<Source> {
    let mut order = Vec::with_capacity(left.len().max(right.len()));
    loop {
        let next = |items: &[Item<'_>], rest: &[usize]| items[*rest.first()?].time;
        let Some(time) = next(left, on_left).into_iter().chain(next(right, on_right)).min() else {
            return order;
        };
        let (ours, theirs) =
            (take_second(left, &mut on_left, time), take_second(right, &mut on_right, time));
        let twins = twins_within_a_second((left, ours), (right, theirs));
        // Each of the right's own goes just before the next that the two share.
        let (mut twin_of, mut next_theirs) = (Vec::new(), 0);
        twin_of.resize(if twins.is_empty() { 0 } else { ours.len() }, None);
        let mut is_twin = vec![false; if twins.is_empty() { 0 } else { theirs.len() }];
        twins.iter().for_each(|&(our, their)| (twin_of[our], is_twin[their]) = (Some(their), true));
        let mut theirs_before = |end: usize, order: &mut Vec<Source>| {
            let own = (next_theirs..end).filter(|&their| is_twin.get(their) != Some(&true));
            order.extend(own.map(|their| (None, Some(theirs[their]))));
            next_theirs = next_theirs.max(end);
        };
        for (our, &at) in ours.iter().enumerate() {
            let twin = twin_of.get(our).copied().flatten();
            theirs_before(twin.unwrap_or(0), &mut order);
            order.push((Some(at), twin.map(|their| theirs[their])));
        }
        theirs_before(theirs.len(), &mut order);
    }
}

fn take_second<'i>(items: &[Item<'_>], rest: &mut &'i [usize], time: NonZeroU64) -> &'i [usize] {
    let (second, later) =
        rest.split_at(rest.iter().take_while(|&&at| items[at].time == Some(time)).count());
    *rest = later;
    second
}

/// In order where that can be; but the shells do not agree on the order within a second.
fn twins_within_a_second(
    (left, ours): Part<'_, '_, usize>,
    (right, theirs): Part<'_, '_, usize>,
) -> Vec<Pair> {
    match (ours, theirs) {
        ([], _) | (_, []) => return Vec::new(),
        ([our], [their]) => {
            return Vec::from_iter((left[*our].text() == right[*their].text()).then_some((0, 0)));
        }
        _ => {}
    }
    let (ours, theirs) =
        (texts(ours.iter().map(|&at| &left[at])), texts(theirs.iter().map(|&at| &right[at])));
    let mut twins = align(&ours, &theirs);
    let (mut spare, mut unpaired) = (HashMap::<_, Vec<_>>::new(), Vec::new());
    for (on_left, on_right, _) in gaps(&twins, (ours.len(), theirs.len())) {
        on_left.for_each(|our| spare.entry(ours[our]).or_default().push(our));
        unpaired.extend(on_right);
    }
    twins.extend(
        unpaired
            .into_iter()
            .rev()
            .filter_map(|their| Some((spare.get_mut(theirs[their])?.pop()?, their))),
    );
    twins
}

fn bare_order(
    (left, on_left): Part<'_, '_, Window>,
    (right, on_right): Part<'_, '_, Window>,
) -> Vec<(Source, usize)> {
    let twins = twins_between_times((left, on_left), (right, on_right));
    let mut order = Vec::new();
    for (ours, theirs, twin) in gaps(&twins, (on_left.len(), on_right.len())) {
        let start = order.len();
        order.extend(on_left[ours].iter().map(|our| ((Some(our.at), None), our.least)));
        order.extend(on_right[theirs].iter().map(|their| ((None, Some(their.at)), their.least)));
        order[start..].sort_by_key(|&(_, least)| least);
        order.extend(
            twin.map(|(our, their)| (on_left[our], on_right[their]))
                .map(|(our, their)| ((Some(our.at), Some(their.at)), our.least.max(their.least))),
        );
    }
    order
}

/// Two untimed events can be one only if a place suits both.
fn twins_between_times(
    (left, on_left): Part<'_, '_, Window>,
    (right, on_right): Part<'_, '_, Window>,
) -> Vec<Pair> {
    let (mut twins, mut start) = (Vec::new(), (0, 0));
    while start.0 < on_left.len() && start.1 < on_right.len() {
        // The windows that overlap, directly or through others.
        let (mut end, mut reach) = (start, on_left[start.0].least.min(on_right[start.1].least));
        loop {
            let overlaps = |window: &&Window| window.least <= reach;
            match (on_left.get(end.0).filter(overlaps), on_right.get(end.1).filter(overlaps)) {
                (Some(our), _) => (end.0, reach) = (end.0 + 1, reach.max(our.most)),
                (_, Some(their)) => (end.1, reach) = (end.1 + 1, reach.max(their.most)),
                _ => break,
            }
        }
        let ours = texts(on_left[start.0..end.0].iter().map(|our| &left[our.at]));
        let theirs = texts(on_right[start.1..end.1].iter().map(|their| &right[their.at]));
        let pairs =
            align(&ours, &theirs).into_iter().map(|(our, their)| (start.0 + our, start.1 + their));
        twins.extend(pairs.filter(|&(our, their)| {
            on_left[our].least <= on_right[their].most && on_right[their].least <= on_left[our].most
        }));
        start = end;
    }
    twins
}
