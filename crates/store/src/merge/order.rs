//! The one order of the events of two histories.
//!
//! Events with a time go in the order of their times. Those with none are aligned as sequences,
//! and each stays between the timed events that it was between. An event is only ever taken for
//! one of the *other* history, so no repeat is lost.

use std::ops::Range;

use super::{
    align::{Pair, align, gaps},
    item::{Item, Source, Token, texts},
    timed::{Picked, Timed},
};

pub(super) fn by_time(items: &[Item]) -> Vec<Item> {
    let side = Side::of(items);
    let timed = side.timed.iter().map(|&at| (Some(at), None)).collect();
    let bare = side.bare.iter().map(|&at| (Some(at), None)).zip(side.timed_before).collect();
    gathered(interleaved(timed, bare), items, &[])
}

/// If one side has everything, its order stands.
pub(super) fn joined(left: &[Item], right: &[Item]) -> Vec<Item> {
    if left.iter().chain(right).all(|item| item.time.is_none()) {
        return aligned(left, right);
    }
    let (ours, theirs) = (Side::of(left), Side::of(right));
    let timed = Timed::of(
        Picked { items: left, indexes: &ours.timed },
        Picked { items: right, indexes: &theirs.timed },
    );
    let bare = bare_order(
        &Bare {
            items: left,
            indexes: &ours.bare,
            windows: ours.windows(&timed, |source| source.0),
        },
        &Bare {
            items: right,
            indexes: &theirs.bare,
            windows: theirs.windows(&timed, |source| source.1),
        },
    );
    let mut order = interleaved(timed.order, bare);
    if order.len() == left.len() {
        order.sort_by_key(|source| source.0);
    } else if order.len() == right.len() && !left.is_empty() {
        order.sort_by_key(|source| source.1);
    }
    gathered(order, left, right)
}

/// With no times at all, none of the tables below is needed, which saves most of the memory.
fn aligned(left: &[Item], right: &[Item]) -> Vec<Item> {
    let twins = align(&texts(left), &texts(right));
    let order = gaps(&twins, (left.len(), right.len())).flat_map(|(on_left, on_right, twins)| {
        let alone = on_left.map(|at| (Some(at), None)).chain(on_right.map(|at| (None, Some(at))));
        alone.chain(twins.map(|(our, their)| (Some(our), Some(their))))
    });
    gathered(order, left, right)
}

/// The indexes of one history's events.
struct Side {
    /// In the order of their times.
    timed: Vec<usize>,
    bare: Vec<usize>,
    /// For each of `bare`, how many of `timed` come before it.
    timed_before: Vec<usize>,
}

impl Side {
    fn of(items: &[Item]) -> Self {
        let (mut timed, bare): (Vec<_>, Vec<_>) =
            (0..items.len()).partition(|&at| items[at].time.is_some());
        timed.sort_by_key(|&at| items[at].time);
        // An untimed event follows the event before it, wherever that goes.
        let mut up_to = vec![0; items.len() + 1];
        timed.iter().zip(1..).for_each(|(&at, count)| up_to[at + 1] = count);
        let timed_before = bare.iter().scan(0, |most, &at| {
            *most = up_to[at].max(*most);
            Some(*most)
        });
        Self { timed_before: timed_before.collect(), timed, bare }
    }

    fn windows(&self, timed: &Timed, own: fn(&Source) -> Option<usize>) -> Vec<Window> {
        let places: Vec<_> =
            (0..timed.order.len()).filter(|&place| own(&timed.order[place]).is_some()).collect();
        let window = |&before: &usize| {
            let earliest = before.checked_sub(1).map_or(0, |previous| places[previous] + 1);
            let latest = places.get(before).copied().unwrap_or(timed.order.len());
            Window {
                place: earliest,
                least: timed.around(earliest).start,
                most: timed.around(latest).end,
            }
        };
        self.timed_before.iter().map(window).collect()
    }
}

/// Where an untimed event belongs, as counts of the merged timed events before it.
struct Window {
    place: usize,
    /// The bounds on where the other side may have the same event.
    least: usize,
    most: usize,
}

/// The untimed events of one side.
struct Bare<'i> {
    items: &'i [Item],
    indexes: &'i [usize],
    windows: Vec<Window>,
}

impl Bare<'_> {
    fn texts(&self, range: Range<usize>) -> Vec<Token> {
        Picked { items: self.items, indexes: &self.indexes[range] }.texts()
    }
}

/// Each with its place among the timed events.
fn bare_order(ours: &Bare<'_>, theirs: &Bare<'_>) -> Vec<(Source, usize)> {
    let mut order = Vec::new();
    for (on_left, on_right, twins) in
        gaps(&bare_twins(ours, theirs), (ours.indexes.len(), theirs.indexes.len()))
    {
        let start = order.len();
        order.extend(on_left.map(|our| ((Some(ours.indexes[our]), None), ours.windows[our].place)));
        order.extend(
            on_right
                .map(|their| ((None, Some(theirs.indexes[their])), theirs.windows[their].place)),
        );
        order[start..].sort_by_key(|&(_, place)| place);
        order.extend(twins.map(|(our, their)| {
            let place = ours.windows[our].place.max(theirs.windows[their].place);
            ((Some(ours.indexes[our]), Some(theirs.indexes[their])), place)
        }));
    }
    order
}

/// Two untimed events can be one only if a place suits both.
fn bare_twins(ours: &Bare<'_>, theirs: &Bare<'_>) -> Vec<Pair> {
    let (left, right) = (&ours.windows, &theirs.windows);
    let (mut twins, mut start) = (Vec::new(), (0, 0));
    while start.0 < left.len() && start.1 < right.len() {
        // The windows that overlap, directly or through others.
        let (mut end, mut reach) = (start, left[start.0].least.min(right[start.1].least));
        loop {
            let overlaps = |window: &&Window| window.least <= reach;
            match (left.get(end.0).filter(overlaps), right.get(end.1).filter(overlaps)) {
                (Some(our), _) => (end.0, reach) = (end.0 + 1, reach.max(our.most)),
                (_, Some(their)) => (end.1, reach) = (end.1 + 1, reach.max(their.most)),
                _ => break,
            }
        }
        twins.extend(twins_among((ours, start.0..end.0), (theirs, start.1..end.1)));
        start = end;
    }
    twins
}

type Stretch<'b, 'i> = (&'b Bare<'i>, Range<usize>);

fn twins_among((ours, on_left): Stretch<'_, '_>, (theirs, on_right): Stretch<'_, '_>) -> Vec<Pair> {
    let (our_texts, their_texts) = (ours.texts(on_left.clone()), theirs.texts(on_right.clone()));
    let fits = |&(our, their): &Pair| {
        let (left, right) =
            (&ours.windows[on_left.start + our], &theirs.windows[on_right.start + their]);
        left.least <= right.most && right.least <= left.most && our_texts[our] == their_texts[their]
    };
    let mut pairs = align(&our_texts, &their_texts);
    if !pairs.iter().all(fits) {
        pairs.retain(fits);
        // The alignment knows no windows, and so can miss that one side has all of the other.
        let (mut all_ours, mut all_theirs) = (0..on_left.len(), 0..on_right.len());
        let whole: Option<Vec<_>> = if on_left.len() < on_right.len() {
            all_ours.map(|our| all_theirs.by_ref().map(|their| (our, their)).find(fits)).collect()
        } else {
            all_theirs.map(|their| all_ours.by_ref().map(|our| (our, their)).find(fits)).collect()
        };
        pairs = whole.unwrap_or(pairs);
    }
    pairs.into_iter().map(|(our, their)| (on_left.start + our, on_right.start + their)).collect()
}

/// Each of `bare` comes with the number of `timed` that go before it, at the least.
fn interleaved(timed: Vec<Source>, bare: Vec<(Source, usize)>) -> Vec<Source> {
    let (mut order, mut timed, mut placed) = (Vec::new(), timed.into_iter(), 0);
    for (source, place) in bare {
        order.extend(timed.by_ref().take(place.saturating_sub(placed)));
        placed = placed.max(place);
        order.push(source);
    }
    order.extend(timed);
    order
}

fn gathered(order: impl IntoIterator<Item = Source>, left: &[Item], right: &[Item]) -> Vec<Item> {
    let item = |(on_left, on_right): Source| {
        let twin = on_right.map(|at| right[at]);
        let Some(mut item) = on_left.map(|at| left[at]) else { return twin };
        twin.iter().for_each(|twin| item.absorb(twin));
        Some(item)
    };
    order.into_iter().filter_map(item).collect()
}
