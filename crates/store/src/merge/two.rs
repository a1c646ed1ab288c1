//! Merges two histories, of which either may have events with no time.

use std::collections::HashMap;

use super::{
    align::{align, runs},
    item::{Item, texts},
    order::joined,
};

/// So many commands in a row show that one history is the other with its stamps stripped.
const STRIPPED_STRETCH: usize = 8;
/// Where timed and untimed events mix, a second look can find an event that belongs in two places.
const MOST_LOOKS: usize = 4;

type Add = fn(&[Item], &[Item]) -> Vec<Item>;

/// A merge to which neither side has anything to add.
pub(super) fn settled(left: &[Item], right: &[Item]) -> Vec<Item> {
    let has = |timed: bool| left.iter().chain(right).any(|item| item.time.is_some() == timed);
    if !(has(true) && has(false)) {
        return joined(left, right);
    }
    let look_again = |all: &[Item], add: Add| add(&add(all, right), left);
    // Times that were lent must be found the same way the next time, or they do more harm than good.
    let all = with_times_lent(left, right);
    if look_again(&all, with_times_lent).len() == all.len() {
        return all;
    }
    let mut all = joined(left, right);
    for _ in 0..MOST_LOOKS {
        let length = all.len();
        all = look_again(&all, joined);
        if all.len() == length {
            break;
        }
    }
    all
}

/// A shell with stamps turned off strips them all when it rewrites its file.
fn with_times_lent(left: &[Item], right: &[Item]) -> Vec<Item> {
    let as_they_are = joined(left, right);
    if as_they_are.len() == left.len().max(right.len()) {
        return as_they_are;
    }
    let (mut left, mut right) = (left.to_vec(), right.to_vec());
    let any_lent = lend_times(&left, &mut right) | lend_times(&right, &mut left);
    let with_lent = any_lent.then(|| joined(&left, &right));
    with_lent.filter(|with_lent| with_lent.len() < as_they_are.len()).unwrap_or(as_they_are)
}

fn lend_times(from: &[Item], to: &mut [Item]) -> bool {
    let mut held = HashMap::<_, usize>::new();
    to.iter().for_each(|item| *held.entry((item.time, item.text)).or_default() += 1);
    let mut spare = Vec::new();
    for item in from.iter().filter(|item| item.time.is_some()) {
        match held.get_mut(&(item.time, item.text)) {
            Some(count @ 1..) => *count -= 1,
            _ => spare.push(item),
        }
    }
    let bare: Vec<_> = (0..to.len()).filter(|&at| to[at].time.is_none()).collect();
    let pairs = align(&texts(spare.iter().copied()), &texts(bare.iter().map(|&at| &to[at])));
    let enough = spare.len().min(bare.len()).div_ceil(2).clamp(2, STRIPPED_STRETCH);
    let mut any = false;
    for &(lender, borrower) in runs(&pairs).filter(|run| run.len() >= enough).flatten() {
        (to[bare[borrower]].time, any) = (spare[lender].time, true);
    }
    any
}
