//! The events that have exact times. Two are the same only if their times and texts are.

use foldhash::HashMap;

use super::{align::Pair, item::Item};

/// Sorts the timed items of some inputs, and leaves each as often as the input that has it most.
/// Within a second, the input `leader` sets the order if it has every event.
pub(super) fn union(mut all: Vec<Item>, leader: Option<u32>) -> Vec<Item> {
    if !all.is_sorted_by_key(|item| item.time) {
        all.sort_by_key(|item| item.time);
    }
    let (mut start, mut kept) = (0, 0);
    while let Some(first) = all.get(start) {
        let length = all[start..].iter().take_while(|item| item.time == first.time).count();
        let second = start..start + length;
        if all[second.end - 1].input == first.input {
            all.copy_within(second, kept);
            kept += length;
        } else {
            let once = one_second(&all[second], leader);
            all[kept..][..once.len()].copy_from_slice(&once);
            kept += once.len();
        }
        start += length;
    }
    all.truncate(kept);
    all
}

fn one_second(items: &[Item], leader: Option<u32>) -> Vec<Item> {
    let inputs = || items.chunk_by(|one, next| one.input == next.input);
    let all = without_twins(inputs());
    let is_leader = |items: &&[Item]| Some(items[0].input) == leader;
    match inputs().skip(1).find(is_leader).filter(|items| items.len() == all.len().max(2)) {
        Some(leading) => without_twins([leading].into_iter().chain(inputs())),
        None => all,
    }
}

/// The nth copy of a command in one input is the twin of the nth in each other. An event with no
/// twin goes before the next of its input, or else last.
fn without_twins<'a>(inputs: impl Iterator<Item = &'a [Item]>) -> Vec<Item> {
    // A list that is linked backwards: each item has the index of the one before it.
    let (mut list, mut last) = (Vec::<(Item, Option<usize>)>::new(), None);
    let mut indexes = HashMap::default();
    for items in inputs {
        let (mut copies, mut next) = (HashMap::<_, usize>::default(), None::<usize>);
        for item in items.iter().rev() {
            let nth = *copies.entry(item.text).and_modify(|count| *count += 1).or_default();
            let index = *indexes.entry((item.text, nth)).or_insert(list.len());
            if let Some((twin, _)) = list.get_mut(index) {
                twin.absorb(item);
            } else {
                let before = next.map_or(&mut last, |next| &mut list[next].1).replace(index);
                list.push((*item, before));
            }
            next = Some(index);
        }
    }
    let backwards = std::iter::successors(last, |&index| list[index].1);
    let mut items: Vec<_> = backwards.map(|index| list[index].0).collect();
    items.reverse();
    items
}

/// As many twins as there can be, in any order. Each of `theirs` may have happened up to `earlier`
/// seconds before its time, or `later` seconds after it.
pub(super) fn twins(ours: &[Item], theirs: &[Item], (earlier, later): (u64, u64)) -> Vec<Pair> {
    let sorted = |items: &[Item]| {
        let mut keys: Vec<_> =
            items.iter().zip(0..).map(|(it, at)| (it.text, it.time, at)).collect();
        keys.sort_unstable();
        keys
    };
    let mut ours = sorted(ours).into_iter().peekable();
    let twin = |(text, time, their): (_, u64, _)| {
        while ours.next_if(|our| (our.0, our.1) < (text, time.saturating_sub(earlier))).is_some() {}
        let (.., our) = ours.next_if(|our| (our.0, our.1) <= (text, time.saturating_add(later)))?;
        Some((our, their))
    };
    sorted(theirs).into_iter().filter_map(twin).collect()
}
