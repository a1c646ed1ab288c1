//! Merges any number of histories.
//!
//! A few are merged two at a time. For a folder of session files that would go through all the
//! events again for each file, so there the events are grouped first.

use std::{cmp::Reverse, collections::HashSet};

use imara_diff::Interner;

use super::{
    item::{Item, Token, texts},
    order::by_time,
    two::settled,
};

/// The most histories that are merged two at a time.
const FEW: usize = 8;
/// Untimed histories that share so many commands in a row overlap. Others are separate sessions.
const SHARED_RUN: usize = 8;
/// With fewer distinct commands than this, such a run may be a habit.
const FEWEST_DISTINCT: usize = 5;

pub(super) fn merged(mut lists: Vec<Vec<Item>>) -> Vec<Item> {
    if let [only] = &lists[..] {
        return by_time(only);
    }
    if lists.len() > FEW {
        lists.retain(|list| !list.is_empty());
    }
    if lists.len() <= FEW {
        return one_by_one(lists);
    }
    drop_copies_of_longest(&mut lists);
    // In the order of their first lists.
    let mut groups: Vec<(Times, Vec<Vec<Item>>)> = Vec::new();
    for (times, list) in lists.into_iter().filter_map(|list| Some((Times::of(&list)?, list))) {
        match groups.iter_mut().find(|(known, _)| *known == times) {
            Some((_, group)) => group.push(list),
            None => groups.push((times, vec![list])),
        }
    }
    let merge_group = |(times, group)| match times {
        Times::All => by_second(group),
        Times::Some => in_halves(group),
        Times::None => overlapping(group).into_iter().flat_map(in_halves).collect(),
    };
    one_by_one(groups.into_iter().map(merge_group).collect())
}

/// Which events of a list have a time.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Times {
    All,
    Some,
    None,
}

impl Times {
    fn of(list: &[Item]) -> Option<Self> {
        let each = list.iter().map(|item| if item.time.is_some() { Self::All } else { Self::None });
        each.reduce(|all, next| if all == next { all } else { Self::Some })
    }
}

fn one_by_one(lists: Vec<Vec<Item>>) -> Vec<Item> {
    lists.into_iter().reduce(|all, next| settled(&all, &next)).unwrap_or_default()
}

fn in_halves(mut lists: Vec<Vec<Item>>) -> Vec<Item> {
    if lists.len() <= 2 {
        return one_by_one(lists);
    }
    let later = lists.split_off(lists.len() / 2);
    settled(&in_halves(lists), &in_halves(later))
}

/// For lists whose events all have times. Within a second, the list with most events sets the order.
fn by_second(lists: Vec<Vec<Item>>) -> Vec<Item> {
    let numbered = lists.iter().enumerate();
    let mut all: Vec<_> =
        numbered.flat_map(|(input, list)| list.iter().map(move |&item| (input, item))).collect();
    all.sort_by_key(|(_, item)| item.time);
    let mut merged = Vec::new();
    for second in all.chunk_by(|(_, one), (_, next)| one.time == next.time) {
        match second {
            [(_, only)] => merged.push(*only),
            _ => merged.extend(without_twins(second)),
        }
    }
    // If one list has everything, its order stands.
    let whole = lists.iter().find(|list| list.len() == merged.len());
    whole.map(|whole| settled(whole, &merged)).unwrap_or(merged)
}

/// The nth copy of a command in one input is the twin of the nth in each other.
fn without_twins(second: &[(usize, Item)]) -> impl Iterator<Item = Item> {
    let mut inputs: Vec<_> = second.chunk_by(|one, next| one.0 == next.0).collect();
    inputs.sort_by_key(|events| Reverse(events.len()));
    let mut events: Vec<_> = inputs.concat().into_iter().enumerate().collect();
    events.sort_by_key(|(_, (_, item))| item.text.0);
    let mut kept: Vec<(usize, Item)> = Vec::new();
    for same_text in events.chunk_by(|(_, one), (_, next)| one.1.text == next.1.text) {
        let first = kept.len();
        for of_input in same_text.chunk_by(|(_, one), (_, next)| one.0 == next.0) {
            for (nth, &(place, (_, item))) in of_input.iter().enumerate() {
                match kept.get_mut(first + nth) {
                    Some((_, twin)) => twin.absorb(&item),
                    None => kept.push((place, item)),
                }
            }
        }
    }
    kept.sort_unstable_by_key(|&(place, _)| place);
    kept.into_iter().map(|(_, item)| item)
}

/// Groups the lists that overlap, directly or through others.
fn overlapping(lists: Vec<Vec<Item>>) -> Vec<Vec<Vec<Item>>> {
    let commands: Vec<_> = lists.iter().map(texts).collect();
    let is_telling = |run: &[Token]| {
        run.len() < SHARED_RUN || run.iter().collect::<HashSet<_>>().len() >= FEWEST_DISTINCT
    };
    let (mut runs, mut first_with) =
        (Interner::new(commands.iter().map(Vec::len).sum()), Vec::new());
    // Each list's group is named after its first list.
    let mut groups: Vec<_> = (0..lists.len()).collect();
    for (index, commands) in commands.iter().enumerate() {
        for run in commands.windows(SHARED_RUN.min(commands.len())) {
            let Some(&other) = first_with.get(runs.intern(run).0 as usize) else {
                first_with.push(index);
                continue;
            };
            let (ours, theirs): (usize, usize) = (groups[index], groups[other]);
            if ours != theirs && is_telling(run) {
                let later = groups.iter_mut().filter(|group| **group == ours.max(theirs));
                later.for_each(|group| *group = ours.min(theirs));
            }
        }
    }
    let mut grouped = vec![Vec::new(); lists.len()];
    lists.into_iter().zip(groups).for_each(|(list, group)| grouped[group].push(list));
    grouped
}

/// Takes the untimed events out of each list of which the longest one has everything. That is so for
/// the copies that a terminal keeps of its sessions, and for every input when a merge is run again.
fn drop_copies_of_longest(lists: &mut [Vec<Item>]) {
    let longest = (0..lists.len()).rev().max_by_key(|&at| lists[at].len());
    let has_untimed = lists.iter().flatten().any(|item| item.time.is_none());
    let Some(longest) = longest.filter(|_| has_untimed) else { return };
    let mut whole = std::mem::take(&mut lists[longest]);
    let places = Places::of(&whole);
    let known: HashSet<_> = whole.iter().filter_map(|item| Some((item.time?, item.text))).collect();
    for list in lists.iter_mut() {
        let (timed, bare): (Vec<Item>, Vec<_>) = list.iter().partition(|item| item.time.is_some());
        if timed.iter().all(|item| item.time.is_some_and(|time| known.contains(&(time, item.text))))
            && let Some(found) = places.in_order(&bare).or_else(|| places.in_a_row(&bare, &whole))
        {
            found.into_iter().zip(&bare).for_each(|(at, twin)| whole[at].absorb(twin));
            *list = timed;
        }
    }
    lists[longest] = whole;
}

/// Where each command is in a list: whether the event has a time, its text, and its index. Sorted.
struct Places(Vec<(bool, u32, usize)>);

impl Places {
    fn of(list: &[Item]) -> Self {
        let places =
            list.iter().enumerate().map(|(at, item)| (item.time.is_some(), item.text.0, at));
        let mut places: Vec<_> = places.collect();
        places.sort_unstable();
        Self(places)
    }

    /// Those of one text, from an index on.
    fn from(&self, is_timed: bool, text: Token, index: usize) -> &[(bool, u32, usize)] {
        let before = |index| self.0.partition_point(|&place| place < (is_timed, text.0, index));
        &self.0[before(index)..before(usize::MAX)]
    }

    /// Among the untimed events, perhaps with others between them.
    fn in_order(&self, items: &[Item]) -> Option<Vec<usize>> {
        let mut next = 0;
        let place = |item: &Item| {
            let &(.., at) = self.from(false, item.text, next).first()?;
            next = at + 1;
            Some(at)
        };
        items.iter().map(place).collect()
    }

    /// Among the timed events, as a copy that has lost its stamps.
    fn in_a_row(&self, items: &[Item], list: &[Item]) -> Option<Vec<usize>> {
        let each = items.iter().enumerate().map(|(at, item)| (at, self.from(true, item.text, at)));
        let (offset, rarest) = each.min_by_key(|(_, places)| places.len())?;
        let mut runs = rarest.iter().map(|&(.., at)| at - offset..at - offset + items.len());
        let is_copy =
            |run: &[Item]| run.iter().zip(items).all(|(one, other)| one.text == other.text);
        let run = runs.find(|run| items.len() > 1 && list.get(run.clone()).is_some_and(is_copy))?;
        Some(run.collect())
    }
}
