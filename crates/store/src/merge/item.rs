//! What a merge knows of an event while it puts them in order.

use std::num::NonZeroU32;

use twox_hash::XxHash3_64;

use super::inexact::Precision;

/// Whose an input is. Each has a shelf of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    /// The file that gets the result.
    Output,
    Other,
}

/// Where an event is kept. Those of the output sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct EventId(NonZeroU32);

impl EventId {
    /// The most events that a shelf may hold.
    pub const MOST: usize = i32::MAX as usize;
    /// That of an item which only helps to [line up](super::excerpts) others.
    pub const NONE: Self = Self(NonZeroU32::MAX);

    pub fn new(owner: Owner, index: usize) -> Self {
        let first = if owner == Owner::Output { 0 } else { Self::MOST };
        Self(NonZeroU32::MIN.saturating_add((first + index) as u32))
    }

    pub fn place(self) -> (Owner, usize) {
        let index = self.0.get() as usize - 1;
        index.checked_sub(Self::MOST).map_or((Owner::Output, index), |index| (Owner::Other, index))
    }

    pub fn index_in_output(self) -> Option<usize> {
        let (owner, index) = self.place();
        (owner == Owner::Output).then_some(index)
    }
}

/// Stands for a command. Only events that are in the same second or line up are taken for twins, so
/// a chance of 1 in 2^64 comes up about once for each event, and not for each pair of them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Text(u64);

impl Text {
    pub fn of(command: &[u8]) -> Self {
        Self(XxHash3_64::oneshot(command))
    }

    pub fn bits(self, mask: usize) -> usize {
        self.0 as usize & mask
    }
}

/// An event, or several copies of one. It is small, since a merge may hold millions.
#[derive(Clone, Copy)]
pub(super) struct Item {
    /// As in the shells, 0 if it is not known.
    pub time: u64,
    /// The command as the output will have it.
    pub text: Text,
    pub event: EventId,
    /// The copy that has extra fields.
    pub extra: Option<EventId>,
    /// One more than the seconds, or 0 if they are not known.
    pub duration: u32,
    /// The first input that has it.
    pub input: u32,
}

impl Item {
    pub fn is_timed(&self) -> bool {
        self.time != 0
    }

    /// One copy may know more than the other. The output's own is the one that is given, or else the
    /// first of those that are spelled alike.
    pub fn absorb(&mut self, twin: &Self) {
        let is_first = twin.text == self.text && twin.event < self.event;
        if is_first || twin.event.index_in_output().is_some() || self.event == EventId::NONE {
            self.event = twin.event;
        }
        self.extra = self.extra.into_iter().chain(twin.extra).min();
        self.duration = self.duration.max(twin.duration);
        self.input = self.input.min(twin.input);
    }
}

/// The items of one input.
pub(super) struct Part {
    pub input: u32,
    pub owner: Owner,
    pub precision: Precision,
    /// How many events the input has in all, since a part may be a few of them.
    pub size: usize,
    pub items: Vec<Item>,
}

impl Part {
    pub fn keys(&self) -> impl Iterator<Item = (u64, Text, Precision)> {
        self.items.iter().map(|item| (item.time, item.text, self.precision))
    }

    pub fn renumber(&mut self, input: u32) {
        self.input = input;
        self.items.iter_mut().for_each(|item| item.input = input);
    }

    pub fn has_untimed(&self) -> bool {
        !self.items.iter().all(Item::is_timed)
    }

    pub fn has_timed(&self) -> bool {
        self.items.iter().any(Item::is_timed)
    }
}
