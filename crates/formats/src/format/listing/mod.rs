//! The saved output of `history` and `fc -l`.

mod calendar;
mod column;
mod date;
mod doubts;
mod entries;
mod fields;
mod fish;
mod log;
mod order;
mod zones;

use crate::{
    error::Error,
    spec::{Contents, Definition, Storage, WholeFormat},
};

pub(super) static DEFINITION: Definition = Definition::new(
    "listing",
    Storage::Whole(WholeFormat { is_binary: false, recognises, events }),
);

fn recognises(sample: &[u8]) -> bool {
    fish::recognises(sample) || entries::recognises(sample)
}

fn events(text: &[u8]) -> Result<Contents, Error> {
    Ok(if fish::recognises(text) { fish::contents(text) } else { entries::contents(text) })
}

/// What to tell the user of a file that is read as plain lines, if it seems to be a log of some other shape.
pub(super) fn doubt_of_plain_lines(head: &[u8]) -> Option<&'static str> {
    log::has_time_on_each_line(head).then_some(doubts::UNKNOWN_LOG)
}
