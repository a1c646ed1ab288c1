//! The saved output of `history` and `fc -l`.

mod calendar;
mod column;
mod entries;
mod fields;
mod fish;

use crate::{
    error::Error,
    spec::{Contents, Definition, Storage, WholeFormat},
};

pub(super) static DEFINITION: Definition = Definition::new(
    "listing",
    Storage::Whole(WholeFormat { is_binary: false, recognises, events }),
);

const TIMES_DROPPED: &str = "times that can mean more than one moment were dropped; \
                             list the history with a format such as '%F %T ' to keep them";
const TEXT_KEPT: &str = "some commands start with what may be a time or the end of one; \
                         it may also be part of the command, so it was kept";

fn recognises(sample: &[u8]) -> bool {
    fish::recognises(sample) || entries::recognises(sample)
}

fn events(text: &[u8]) -> Result<Contents, Error> {
    Ok(if fish::recognises(text) { fish::contents(text) } else { entries::contents(text) })
}

/// How often the values rise from one to the next, and how often they fall.
fn rises_and_falls(values: impl Iterator<Item = u64> + Clone) -> (usize, usize) {
    values.clone().zip(values.skip(1)).fold((0, 0), |(rises, falls), (one, next)| {
        (rises + usize::from(one < next), falls + usize::from(one > next))
    })
}
