//! What a merge knows of an event while it puts them in order.

use std::num::{NonZeroU32, NonZeroU64};

pub(super) use imara_diff::Token;

/// The index of an event on the left, on the right, or on both.
pub(super) type Source = (Option<usize>, Option<usize>);

/// Where an event is kept. Those of the file that gets the result sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct EventId(NonZeroU32);

/// Whose an input is. Each has a shelf of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Owner {
    /// The file that gets the result.
    Output,
    Other,
}

impl EventId {
    /// The most events that a shelf may hold.
    pub const MOST: usize = i32::MAX as usize;

    pub fn new(owner: Owner, index: usize) -> Self {
        let first = if owner == Owner::Output { 0 } else { Self::MOST };
        Self(NonZeroU32::MIN.saturating_add((first + index) as u32))
    }

    pub fn place(self) -> (Owner, usize) {
        let index = self.0.get() as usize - 1;
        index.checked_sub(Self::MOST).map_or((Owner::Output, index), |index| (Owner::Other, index))
    }
}

/// An event, or several copies of one. It is small, since a merge may hold millions.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub time: Option<NonZeroU64>,
    /// Stands for the command as the output will have it.
    pub text: Token,
    pub event: EventId,
    /// The copy that has extra fields.
    pub extra: Option<EventId>,
    /// One more than the seconds, or 0 if they are not known.
    pub duration: u32,
}

impl Item {
    /// One copy may know more than the other.
    pub fn absorb(&mut self, twin: &Self) {
        self.event = self.event.min(twin.event);
        self.extra = self.extra.into_iter().chain(twin.extra).min();
        self.duration = self.duration.max(twin.duration);
    }
}

pub(super) fn texts<'a>(items: impl IntoIterator<Item = &'a Item>) -> Vec<Token> {
    items.into_iter().map(|item| item.text).collect()
}
