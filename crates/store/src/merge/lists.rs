//! Merges histories in memory, two at a time.

use std::collections::HashMap;

use super::{
    align::{align, runs},
    item::{Item, texts},
    order::{by_time, joined},
};
use crate::{List, detect::Layout, event::Event, spec::Stamps};

/// So many commands in a row show that one history is the other with its stamps stripped.
const STRIPPED_STRETCH: usize = 8;
/// Where timed and untimed events mix, a second look can find an event that belongs in two places.
const MOST_LOOKS: usize = 4;

/// `target` is the file that is one of the inputs and gets the result. The others are compared as
/// it would hold them, or what it changes would be added again each time.
pub(crate) fn merged<'a>(
    lists: impl IntoIterator<Item = &'a List>,
    target: Option<Layout>,
) -> Vec<Event<'a>> {
    let holds_times = target.is_none_or(|target| target.lines.traits().stamps != Stamps::Never);
    let mut inputs = lists.into_iter().map(|list| {
        let mut items: Vec<_> = list.iter().map(|(_, event)| Item::new(event, target)).collect();
        if !holds_times {
            items = by_time(items);
            items.iter_mut().for_each(|item| item.time = None);
        }
        items
    });
    let mut all = inputs.next().unwrap_or_default();
    let mut others = inputs.peekable();
    if others.peek().is_none() {
        all = by_time(all);
    }
    others.fold(all, settled).into_iter().map(|item| item.event).collect()
}

type Add<'a> = fn(Vec<Item<'a>>, Vec<Item<'a>>) -> Vec<Item<'a>>;

/// A merge to which neither side has anything to add.
fn settled<'a>(left: Vec<Item<'a>>, right: Vec<Item<'a>>) -> Vec<Item<'a>> {
    let has = |timed: bool| left.iter().chain(&right).any(|item| item.time.is_some() == timed);
    if !(has(true) && has(false)) {
        return joined(left, right);
    }
    let look_again = |all, add: Add<'a>| add(add(all, right.clone()), left.clone());
    // Times that were lent must be found the same way the next time, or they do more harm than good.
    let all = with_times_lent(left.clone(), right.clone());
    if look_again(all.clone(), with_times_lent).len() == all.len() {
        return all;
    }
    let mut all = joined(left.clone(), right.clone());
    for _ in 0..MOST_LOOKS {
        let length = all.len();
        all = look_again(all, joined);
        if all.len() == length {
            break;
        }
    }
    all
}

/// A shell with stamps turned off strips them all when it rewrites its file.
fn with_times_lent<'a>(mut left: Vec<Item<'a>>, mut right: Vec<Item<'a>>) -> Vec<Item<'a>> {
    let as_they_are = joined(left.clone(), right.clone());
    if as_they_are.len() == left.len().max(right.len()) {
        return as_they_are;
    }
    let any_lent = lend_times(&left, &mut right) | lend_times(&right, &mut left);
    let with_lent = any_lent.then(|| joined(left, right));
    with_lent.filter(|with_lent| with_lent.len() < as_they_are.len()).unwrap_or(as_they_are)
}

fn lend_times(from: &[Item<'_>], to: &mut [Item<'_>]) -> bool {
    let mut held = HashMap::<_, usize>::new();
    to.iter().for_each(|item| *held.entry((item.time, item.text())).or_default() += 1);
    let mut spare = Vec::new();
    for item in from.iter().filter(|item| item.time.is_some()) {
        match held.get_mut(&(item.time, item.text())) {
            Some(count @ 1..) => *count -= 1,
            _ => spare.push(item),
        }
    }
    let bare: Vec<_> = (0..to.len()).filter(|&at| to[at].time.is_none()).collect();
    let pairs = align(&texts(spare.iter().copied()), &texts(bare.iter().map(|&at| &to[at])));
    let enough = spare.len().min(bare.len()).div_ceil(2).clamp(2, STRIPPED_STRETCH);
    let mut any = false;
    for &(lender, borrower) in runs(&pairs).filter(|run| run.len() >= enough).flatten() {
        let item = &mut to[bare[borrower]];
        (item.time, item.event.time, any) = (spare[lender].time, spare[lender].time, true);
    }
    any
}
