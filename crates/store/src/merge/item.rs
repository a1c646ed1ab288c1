//! An event, and what it is compared by.

use std::{borrow::Cow, num::NonZeroU64};

use crate::{
    detect::{Layout, OfAnyFormat},
    event::Event,
    scan::{Lines, any_byte},
    spec::{BlockEnd, Losses, Place, Style, Writing},
};

/// The index of an event on the left, on the right, or on both.
pub(super) type Source = (Option<usize>, Option<usize>);

#[derive(Clone)]
pub(super) struct Item<'a> {
    pub event: Event<'a>,
    /// The time that it is merged by.
    pub time: Option<NonZeroU64>,
    /// The command as the output will have it, if that differs.
    stored: Option<Box<[u8]>>,
}

impl<'a> Item<'a> {
    pub fn new(event: Event<'a>, target: Option<Layout>) -> Self {
        Self {
            time: event.time,
            stored: target.and_then(|target| as_stored(&event, target)),
            event,
        }
    }

    pub fn text(&self) -> &[u8] {
        self.stored.as_deref().unwrap_or(self.event.command())
    }

    /// One copy may know more than the other.
    pub fn absorb(&mut self, twin: &Self) {
        self.event.time = self.event.time.or(twin.event.time);
        self.event.duration = self.event.duration.max(twin.event.duration);
        self.event.rare = self.event.rare.take().or_else(|| twin.event.rare.clone());
    }
}

pub(super) fn texts<'i, 'a: 'i>(items: impl IntoIterator<Item = &'i Item<'a>>) -> Vec<&'i [u8]> {
    items.into_iter().map(Item::text).collect()
}

fn as_stored(event: &Event<'_>, target: Layout) -> Option<Box<[u8]>> {
    let command = event.command();
    let has_special = any_byte(command, |byte| !(b' '..=b'~').contains(&byte) | (byte == b'\\'));
    if command.first().is_some_and(u8::is_ascii_alphabetic) && !has_special {
        return None;
    }
    let (style, mut record) = (Style { starts_stamped: true, ..target.style }, Vec::new());
    let at = Writing { style, place: Place::AfterStamp, lookalikes: &OfAnyFormat };
    target.lines.write(event, at, &mut record, &mut Losses::default());
    match target.lines.read(&mut Lines::new(&record), style, BlockEnd::Closed).event?.command {
        stored if *stored == *command => None,
        stored => Some(Cow::into_owned(stored).into()),
    }
}
