//! `strftime` for many events in a row: a format is worked out once for each hour.

use std::{cell::OnceCell, ops::Range};

use histx_store::Event;
use jiff::{Timestamp, ZonedDateTime, tz::TimeZone};

use super::{
    directive::{Directive, Directives},
    zone,
};
use crate::{Host, host::seconds_now};

const HOUR: u64 = 3600;

pub(super) struct Clock {
    now: u64,
    zone_name: Option<String>,
    zone_folder: Option<String>,
    /// Finding it reads files, and most listings show no time.
    zone: OnceCell<TimeZone>,
}

impl Clock {
    pub fn of(host: &dyn Host) -> Self {
        let [zone_name, zone_folder] = ["TZ", "TZDIR"].map(|name| host.var(name));
        Self { now: seconds_now(host), zone_name, zone_folder, zone: OnceCell::new() }
    }

    /// The shells give an event with no time the time at which they read it.
    pub fn time_of(&self, event: &Event<'_>) -> u64 {
        event.time().unwrap_or(self.now)
    }

    fn zoned(&self, time: u64) -> Option<ZonedDateTime> {
        let zone = self.zone.get_or_init(|| match &self.zone_name {
            Some(name) => zone::named(name, self.zone_folder.as_deref()),
            None => TimeZone::system(),
        });
        Some(Timestamp::from_second(time.try_into().ok()?).ok()?.to_zoned_datetime(zone.clone()))
    }

    /// The hour on the wall clock that `time` is so far `past`, unless the clock is reset within it.
    fn steady_hour(&self, time: u64, past: u64) -> Option<Range<u64>> {
        let start = time.checked_sub(past)?;
        let [first, last] =
            [start, start + HOUR - 1].map(|time| self.zoned(time).map(|it| it.offset()));
        (first? == last?).then_some(start..start + HOUR)
    }
}

pub(super) struct TimeFormat {
    pieces: Vec<Piece>,
    /// The times that `text` holds for, once its `slots` are filled in.
    valid: Range<u64>,
    text: Vec<u8>,
    slots: Vec<(usize, Slot)>,
}

enum Piece {
    Byte(u8),
    Slot(Slot),
    Directive(Directive),
}

/// Two digits that change within an hour.
#[derive(Clone, Copy)]
enum Slot {
    Minute,
    Second,
}

impl TimeFormat {
    pub fn new(format: &[u8], directives: Directives) -> Self {
        Self {
            pieces: pieces(format, directives),
            valid: 0..0,
            text: Vec::new(),
            slots: Vec::new(),
        }
    }

    pub fn write(&mut self, clock: &Clock, event: &Event<'_>, out: &mut Vec<u8>) {
        let (time, start) = (clock.time_of(event), out.len());
        if !self.valid.contains(&time) {
            return self.write_anew(clock, time, out);
        }
        out.extend_from_slice(&self.text);
        let past = time - self.valid.start;
        for &(place, slot) in &self.slots {
            out[start + place..][..2].copy_from_slice(&slot.digits(past));
        }
    }

    fn write_anew(&mut self, clock: &Clock, time: u64, out: &mut Vec<u8>) {
        let Some(zoned) = clock.zoned(time) else { return out.extend_from_slice(b"??") };
        let past = u64::from(zoned.minute().unsigned_abs()) * 60
            + u64::from(zoned.second().unsigned_abs());
        self.text.clear();
        self.slots.clear();
        for piece in &self.pieces {
            match piece {
                Piece::Byte(byte) => self.text.push(*byte),
                Piece::Directive(directive) => directive.write(&zoned, &mut self.text),
                Piece::Slot(slot) => {
                    self.slots.push((self.text.len(), *slot));
                    self.text.extend(slot.digits(past));
                }
            }
        }
        let changes = |piece: &Piece| matches!(piece, Piece::Directive(it) if !it.is_hourly());
        if !self.pieces.iter().any(changes) {
            self.valid = clock.steady_hour(time, past).unwrap_or_default();
        }
        out.extend_from_slice(&self.text);
    }
}

impl Slot {
    /// For a time that is this many seconds `past` the hour.
    fn digits(self, past: u64) -> [u8; 2] {
        two_digits(match self {
            Self::Minute => past / 60,
            Self::Second => past % 60,
        })
    }
}

/// For a value under 100.
pub(super) fn two_digits(value: u64) -> [u8; 2] {
    [value / 10, value % 10].map(|digit| b'0' + digit as u8)
}

fn pieces(mut format: &[u8], directives: Directives) -> Vec<Piece> {
    let mut all = Vec::new();
    loop {
        let (more, length) = match format {
            [] => return all,
            [b'%', b'M', ..] => (vec![Piece::Slot(Slot::Minute)], 2),
            [b'%', b'S', ..] => (vec![Piece::Slot(Slot::Second)], 2),
            [b'%', b'R', ..] => (pieces(b"%H:%M", directives), 2),
            [b'%', b'T' | b'X', ..] => (pieces(b"%H:%M:%S", directives), 2),
            [b'%', b'r', ..] => (pieces(b"%I:%M:%S %p", directives), 2),
            [b'%', b'c', ..] => (pieces(b"%a %b %e %T %Y", directives), 2),
            [b'%', ..] => {
                let (directive, length) = Directive::read(format, directives);
                (vec![Piece::Directive(directive)], length)
            }
            [byte, ..] => (vec![Piece::Byte(*byte)], 1),
        };
        all.extend(more);
        format = &format[length..];
    }
}
