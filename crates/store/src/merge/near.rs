//! Pairs the events of two records of the same commands, where one has less exact times or texts.
//!
//! Each such event is given the time and text of its more exact twin. After that they are plainly equal.

use std::{collections::HashMap, num::NonZeroU64};

use super::item::{EventId, Item, Token};

/// How exactly a record has an event, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precision {
    Exact,
    /// A listing with seconds. zsh lists a newline as `\n`.
    Listed,
    /// atuin reads the clock after the shell does, and trims the command.
    Late,
    /// A listing with no seconds.
    Minute,
    /// A listing with dates alone.
    Day,
}

impl Precision {
    /// The first and the last second at which an event with this `time` may have started.
    fn seconds(self, time: u64) -> (u64, u64) {
        match self {
            Self::Late => (time - 1, time),
            _ => (time, time.saturating_add(self.reach())),
        }
    }

    /// Whether an event with this `time` may have started in the same second as another.
    pub fn overlaps(self, time: u64, other: Self, other_time: u64) -> bool {
        let (ours, theirs) = (self.seconds(time), other.seconds(other_time));
        ours.0 <= theirs.1 && theirs.0 <= ours.1
    }

    /// How far the time may be from the true one.
    pub fn reach(self) -> u64 {
        match self {
            Self::Exact | Self::Listed => 0,
            Self::Late => 1,
            Self::Minute => 59,
            Self::Day => 24 * 60 * 60 - 1,
        }
    }

    /// Sorts first if the command is closer to what was typed.
    fn of_text(self) -> impl Ord {
        (self != Self::Exact, self != Self::Late)
    }
}

/// A command with its control characters spelled out, as zsh lists it.
pub(super) fn as_listed(command: &[u8]) -> Vec<u8> {
    let mut listed = Vec::with_capacity(command.len());
    for &byte in command {
        match byte {
            b'\n' => listed.extend(br"\n"),
            b'\t' => listed.extend(br"\t"),
            _ if byte.is_ascii_control() => listed.extend([b'^', byte ^ 0x40]),
            _ => listed.push(byte),
        }
    }
    listed
}

/// A command without what the less exact records change in it.
pub(super) fn loosely(command: &[u8]) -> Vec<u8> {
    let listed = as_listed(command.trim_ascii_end());
    let mut rest = listed.trim_ascii();
    while let Some(shorter) = rest.strip_suffix(br"\n").or(rest.strip_suffix(br"\t")) {
        rest = shorter.trim_ascii_end();
    }
    rest.to_vec()
}

/// One timed event of one input.
#[derive(Clone, Copy)]
pub(super) struct Sighting {
    /// Stands for the command, taken [`loosely`].
    pub command: Token,
    pub input: usize,
    pub precision: Precision,
    pub time: NonZeroU64,
    /// Its place in the input's list.
    pub index: usize,
}

impl Sighting {
    fn first(&self) -> u64 {
        self.precision.seconds(self.time.get()).0
    }

    fn last(&self) -> u64 {
        self.precision.seconds(self.time.get()).1
    }
}

/// For each event whose text is to be that of a twin, that twin.
pub(super) type Spellings = HashMap<EventId, EventId>;

/// `sightings` are those of all the timed events of `lists`, in the order of the lists.
pub(super) fn make_twins_equal(lists: &mut [Vec<Item>], sightings: &[Sighting]) -> Spellings {
    let mut by_command: Vec<_> = (0..sightings.len()).collect();
    by_command.sort_by_key(|&at| {
        let Sighting { command, input, precision, time, .. } = sightings[at];
        (command.0, input, precision, time)
    });
    // For each sighting, the most exact one of the same event.
    let (mut best, mut spellings): (Vec<_>, _) = ((0..sightings.len()).collect(), Spellings::new());
    for same in by_command.chunk_by(|&one, &next| sightings[one].command == sightings[next].command)
    {
        for_each_event(sightings, same, |twins| {
            let item = |at: usize| lists[sightings[at].input][sightings[at].index];
            let precision = |at: usize| sightings[at].precision;
            let timed = twins.iter().min_by_key(|&&at| (precision(at), item(at).event));
            let worded = twins.iter().min_by_key(|&&at| (precision(at).of_text(), item(at).event));
            let Some((&timed, model)) = timed.zip(worded.map(|&at| item(at))) else { return };
            for &at in twins.iter().filter(|&&at| precision(at) != Precision::Exact) {
                let item = &mut lists[sightings[at].input][sightings[at].index];
                spellings.extend((item.text != model.text).then_some((item.event, model.event)));
                (best[at], item.text) = (timed, model.text);
            }
        });
    }
    for (sighting, time) in sightings.iter().zip(times_in_order(sightings, &best)) {
        lists[sighting.input][sighting.index].time = Some(time);
    }
    spellings
}

/// Groups the sightings of one command into events, each with at most one from an input.
/// Taking first the one whose last second comes soonest leaves as few events as can be.
fn for_each_event(sightings: &[Sighting], same: &[usize], mut visit: impl FnMut(&[usize])) {
    let lane = |at: usize| (sightings[at].input, sightings[at].precision);
    let mut lanes: Vec<_> = same.chunk_by(|&one, &next| lane(one) == lane(next)).collect();
    let mut twins = Vec::new();
    while lanes.len() > 1
        && let Some(second) = lanes.iter().map(|lane| sightings[lane[0]].last()).min()
    {
        twins.clear();
        for of_input in lanes.chunk_by_mut(|one, next| lane(one[0]).0 == lane(next[0]).0) {
            let fitting = of_input.iter_mut().filter(|lane| sightings[lane[0]].first() <= second);
            let soonest = fitting.min_by_key(|lane| sightings[lane[0]].last());
            twins.extend(soonest.and_then(|lane| lane.split_off_first()));
        }
        lanes.retain(|lane| !lane.is_empty());
        visit(&twins);
    }
}

/// The time of each sighting. One that is known only to the minute does not go back to the start
/// of that minute if the event before it proves to be later.
fn times_in_order(sightings: &[Sighting], best: &[usize]) -> Vec<NonZeroU64> {
    let mut times: Vec<_> = sightings.iter().map(|sighting| sighting.time).collect();
    for at in (1..sightings.len()).filter(|&at| sightings[at - 1].input == sightings[at].input) {
        let (before, own) = (times[best[at - 1]], best[at]);
        if before > sightings[at - 1].time && before.get() <= sightings[own].last() {
            times[own] = times[own].max(before);
        }
    }
    best.iter().map(|&at| times[at]).collect()
}
