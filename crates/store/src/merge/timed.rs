//! The order of the events that have times. Two are the same if their times and texts are.

use std::{collections::HashMap, num::NonZeroU64, ops::Range};

use super::{
    align::{Pair, align, gaps},
    item::{Item, Source, Token, texts},
};

#[derive(Default)]
pub(super) struct Timed {
    pub order: Vec<Source>,
    /// The parts of the order for seconds in which the two sides have their events in different orders.
    pub disputed: Vec<Range<usize>>,
}

/// Some events of one side, by their indexes.
#[derive(Clone, Copy)]
pub(super) struct Picked<'i> {
    pub items: &'i [Item],
    pub indexes: &'i [usize],
}

impl Picked<'_> {
    fn first_time(&self) -> Option<NonZeroU64> {
        self.items[*self.indexes.first()?].time
    }

    fn take_second(&mut self, time: NonZeroU64) -> Self {
        let length =
            self.indexes.iter().take_while(|&&at| self.items[at].time == Some(time)).count();
        let (second, later) = self.indexes.split_at(length);
        self.indexes = later;
        Self { indexes: second, ..*self }
    }

    pub fn texts(&self) -> Vec<Token> {
        texts(self.indexes.iter().map(|&at| &self.items[at]))
    }
}

impl Timed {
    /// Both sides are in the order of their times.
    pub fn of(mut left: Picked<'_>, mut right: Picked<'_>) -> Self {
        let mut timed = Self::default();
        while let Some(time) = left.first_time().into_iter().chain(right.first_time()).min() {
            let (ours, theirs) = (left.take_second(time), right.take_second(time));
            match (ours.indexes, theirs.indexes) {
                (ours, []) => timed.order.extend(ours.iter().map(|&our| (Some(our), None))),
                ([], theirs) => timed.order.extend(theirs.iter().map(|&their| (None, Some(their)))),
                (&[our], &[their]) if left.items[our].text == right.items[their].text => {
                    timed.order.push((Some(our), Some(their)));
                }
                (&[our], &[their]) => timed.order.extend([(Some(our), None), (None, Some(their))]),
                _ => timed.add_second(ours, theirs),
            }
        }
        timed
    }

    /// Where the two disagree on the order within a second, that of the left stands.
    fn add_second(&mut self, ours: Picked<'_>, theirs: Picked<'_>) {
        let (our_texts, their_texts) = (ours.texts(), theirs.texts());
        let (in_order, lengths) =
            (align(&our_texts, &their_texts), (our_texts.len(), their_texts.len()));
        let out_of_order = other_twins(&our_texts, &their_texts, &in_order);
        let (mut twin_of, mut has_twin) = (vec![None; lengths.0], vec![false; lengths.1]);
        for &(our, their) in in_order.iter().chain(&out_of_order) {
            (twin_of[our], has_twin[their]) = (Some(theirs.indexes[their]), true);
        }
        let (start, with_twin) =
            (self.order.len(), |our: usize| (Some(ours.indexes[our]), twin_of[our]));
        for (on_left, on_right, next) in gaps(&in_order, lengths) {
            self.order.extend(on_left.map(with_twin));
            let alone = on_right.filter(|&their| !has_twin[their]);
            self.order.extend(alone.map(|their| (None, Some(theirs.indexes[their]))));
            self.order.extend(next.map(|(our, _)| with_twin(our)));
        }
        self.disputed.extend((!out_of_order.is_empty()).then_some(start..self.order.len()));
    }

    /// The disputed second that has this place in or beside it; else just the place.
    pub fn around(&self, place: usize) -> Range<usize> {
        let later = &self.disputed[self.disputed.partition_point(|second| second.end < place)..];
        let touching = later.iter().take_while(|second| second.start <= place);
        touching.fold(place..place, |all, second| all.start.min(second.start)..second.end)
    }
}

/// The equal texts that are not among `pairs`.
fn other_twins(ours: &[Token], theirs: &[Token], pairs: &[Pair]) -> Vec<Pair> {
    let (mut spare, mut unpaired) = (HashMap::<_, Vec<_>>::new(), Vec::new());
    for (on_left, on_right, _) in gaps(pairs, (ours.len(), theirs.len())) {
        on_left.for_each(|our| spare.entry(ours[our]).or_default().push(our));
        unpaired.extend(on_right);
    }
    unpaired
        .into_iter()
        .filter_map(|their| Some((spare.get_mut(&theirs[their])?.pop()?, their)))
        .collect()
}
