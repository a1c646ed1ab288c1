//! Which commands are used most, and when.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, HashMap},
};

use histx_store::Event;
use jiff::{Timestamp, tz::TimeZone};

use crate::programs::for_each_program;

/// Every time zone in use is a multiple of this away from UTC.
const QUARTER_HOUR: u64 = 15 * 60;

/// What [`Search::stats`](crate::Search::stats) counts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    events: u64,
    commands: Vec<(String, u64)>,
    subcommands: Vec<(String, u64)>,
    hours: [u64; 24],
    months: Vec<(String, u64)>,
}

impl Stats {
    /// How many events there are.
    pub fn events(&self) -> u64 {
        self.events
    }

    /// The programs that were run, most used first. Each of a pipeline or a list counts, and so
    /// does the one after `sudo` or after assignments.
    pub fn commands(&self) -> &[(String, u64)] {
        &self.commands
    }

    /// Such as `git commit`, for the programs that are known to have them. Most used first.
    pub fn subcommands(&self) -> &[(String, u64)] {
        &self.subcommands
    }

    /// The events by the hour of the day. Those with no time are not counted.
    pub fn hours(&self) -> [u64; 24] {
        self.hours
    }

    /// The events by month, such as `2024-05`, oldest first. A month with none is left out.
    pub fn months(&self) -> &[(String, u64)] {
        &self.months
    }
}

#[derive(Default)]
pub(crate) struct Counter {
    events: u64,
    programs: HashMap<Vec<u8>, Uses>,
    /// Events come in bursts, so the calendar is asked once for each of these.
    quarter_hours: Vec<(u64, u64)>,
}

#[derive(Default)]
struct Uses {
    count: u64,
    subcommands: HashMap<Vec<u8>, u64>,
}

impl Counter {
    pub fn add(&mut self, event: &Event<'_>) {
        self.events += 1;
        for_each_program(event.command(), |program, subcommand| {
            with_entry(&mut self.programs, program, |uses| {
                uses.count += 1;
                subcommand
                    .iter()
                    .for_each(|it| with_entry(&mut uses.subcommands, it, |count| *count += 1));
            });
        });
        match (event.time().map(|time| time / QUARTER_HOUR), self.quarter_hours.last_mut()) {
            (Some(quarter), Some((last, count))) if quarter == *last => *count += 1,
            (quarter, _) => self.quarter_hours.extend(quarter.map(|quarter| (quarter, 1))),
        }
    }

    pub fn finish(self) -> Stats {
        let (zone, mut hours, mut months) = (TimeZone::system(), [0; 24], BTreeMap::new());
        for (quarter, count) in self.quarter_hours {
            let second = i64::try_from(quarter * QUARTER_HOUR).ok();
            let Some(moment) = second.and_then(|it| Timestamp::from_second(it).ok()) else {
                continue;
            };
            let local = zone.to_datetime(moment);
            hours[usize::from(local.hour().unsigned_abs())] += count;
            *months.entry((local.year(), local.month())).or_default() += count;
        }
        let subcommands = self.programs.iter().flat_map(|(program, uses)| {
            uses.subcommands
                .iter()
                .map(|(name, &count)| ([program, &b" "[..], name].concat(), count))
        });
        Stats {
            events: self.events,
            commands: ranked(self.programs.iter().map(|(name, uses)| (name.clone(), uses.count))),
            subcommands: ranked(subcommands),
            hours,
            months: months
                .into_iter()
                .map(|((year, month), count)| (format!("{year}-{month:02}"), count))
                .collect(),
        }
    }
}

/// The key is copied only if it is new.
fn with_entry<T: Default>(map: &mut HashMap<Vec<u8>, T>, key: &[u8], change: impl FnOnce(&mut T)) {
    match map.get_mut(key) {
        Some(value) => change(value),
        None => change(map.entry(key.to_vec()).or_default()),
    }
}

fn ranked(counts: impl Iterator<Item = (Vec<u8>, u64)>) -> Vec<(String, u64)> {
    let mut counts: Vec<_> = counts.map(|(name, count)| (Reverse(count), name)).collect();
    counts.sort_unstable();
    counts
        .into_iter()
        .map(|(count, name)| (String::from_utf8_lossy(&name).into_owned(), count.0))
        .collect()
}
