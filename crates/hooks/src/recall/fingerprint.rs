//! A command as 64 bits, which are quicker to compare and safer to store than its text.

use std::{
    collections::HashMap,
    hash::{BuildHasherDefault, DefaultHasher, Hasher},
};

use histx_store::Event;

pub(super) fn fingerprint(key: u64, event: &Event<'_>) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write_u64(key);
    hasher.write(event.command());
    hasher.finish()
}

/// For each fingerprint, the number of the last event that has it.
pub(super) fn last_numbers<'a>(
    key: u64,
    events: impl Iterator<Item = (u64, Event<'a>)>,
) -> HashMap<u64, u64, BuildHasherDefault<Unhashed>> {
    events.map(|(number, event)| (fingerprint(key, &event), number)).collect()
}

/// A fingerprint is a hash already.
#[derive(Default)]
pub(super) struct Unhashed(u64);

impl Hasher for Unhashed {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.first_chunk().map_or(0, |&bytes| u64::from_ne_bytes(bytes));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
