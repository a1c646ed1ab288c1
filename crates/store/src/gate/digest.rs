//! Compares the events of two files without holding them.

use std::hash::{DefaultHasher, Hash, Hasher};

use histx_formats::{
    scan::{seconds, without_last_newlines},
    spec::Stamps,
    text::Layout,
};

use crate::{Error, Event, Reader};

/// Stands for a sequence of events, without the empty ones of zsh, which are never written.
#[derive(Default)]
pub(super) struct Digest {
    pub count: u64,
    /// Lines that are no part of any event.
    pub unreadable: u64,
    hasher: DefaultHasher,
}

impl Digest {
    pub fn of(reader: &Reader, hash: fn(&mut Self, &Event<'_>)) -> Result<Self, Error> {
        let mut digest = Self::default();
        let unreadable = reader.for_each(|event| {
            if !event.command().is_empty() {
                hash(&mut digest, &event);
            }
            Ok::<_, Error>(())
        })?;
        Ok(Self { unreadable, ..digest })
    }

    /// What adds as much of an event as the format holds.
    pub fn adder_for(layout: Layout) -> fn(&mut Self, &Event<'_>) {
        if layout.lines.traits().stamps == Stamps::Never { Self::add_command } else { Self::add }
    }

    fn add_command(&mut self, event: &Event<'_>) {
        self.count += 1;
        without_last_newlines(event.command()).hash(&mut self.hasher);
    }

    pub fn add(&mut self, event: &Event<'_>) {
        self.add_command(event);
        event.time().and_then(seconds).hash(&mut self.hasher);
    }

    pub fn add_all(&mut self, event: &Event<'_>) {
        self.add(event);
        (event.duration().unwrap_or(0), event.extra().map(|extra| &extra.text))
            .hash(&mut self.hasher);
    }

    pub fn is(&self, other: &Self) -> bool {
        (self.count, self.hasher.finish()) == (other.count, other.hasher.finish())
    }
}
