//! The saved output of `history` and `fc -l`.
//!
//! - bash, zsh, tcsh and busybox list a number, perhaps a time, and the command. A line with no
//!   number joins the command before it only while that is unfinished. zsh lists a newline as `\n`,
//!   which stays, since those two characters may have been typed.
//! - ksh and mksh put a tab before each further line of a command, which goes.
//! - zsh's `fc -lin` and fish's `history --show-time='%F %T '` list a time and no number.
//! - `atuin history list` has a time, the command and a duration, with tabs between them.
//!
//! The numbers, or else the times, tell whether the newest comes first. A list with neither is an
//! ordinary file of commands.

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
