//! The moment that the fields of an entry stand for, if they can mean just one.
//!
//! A time with no zone is local, and a date alone is midnight. `01/02/24` counts only if the other
//! dates settle its order, and `CST`, `CDT`, `IST` or `PST` only if the user's zone has that name.
//! With no year or no day, there is no time.

use std::{collections::HashSet, num::NonZeroU64};

use jiff::{
    civil::{Date, DateTime, Time},
    tz::{Offset, TimeZone},
};

use super::{
    date::{MONTH_FIRST, ORDERS, Order},
    fields::{Field, Part, pick},
    zones::ZONES,
};
use crate::scan::seconds;

/// How the dates of one listing are read.
pub(super) struct Calendar {
    /// Those that fit every date.
    orders: Vec<Order>,
    local: TimeZone,
}

impl Calendar {
    pub fn of<'a>(entries: impl Iterator<Item = &'a [Field]>, may_be_zsh: bool) -> Self {
        let dates: Vec<_> =
            entries.filter_map(|fields| pick!(fields, Part::Date(date) => date)).collect();
        let mut orders = ORDERS.to_vec();
        orders.retain(|&order| dates.iter().all(|date| date.read(order).is_some()));
        let mut prefer = |is_likely: &dyn Fn(&Order) -> bool| {
            if orders.iter().any(is_likely) {
                orders.retain(is_likely);
            }
        };
        let distinct = |place: usize| {
            dates.iter().map(|date| date.values[place]).collect::<HashSet<_>>().len()
        };
        // A history has more different days than years, unless it spans a New Year.
        prefer(&|order| {
            let [years, months, days] = order.map(distinct);
            years <= days || (years == 2 && months > 1)
        });
        // zsh's `fc -E` prints 2.1.2026, and its `fc -f` 1/2/2026.
        if dates.iter().all(|date| date.separator == b'.') {
            prefer(&|&order| order != MONTH_FIRST);
        } else if may_be_zsh && dates.iter().any(|date| date.separator == b'/' && date.is_unpadded)
        {
            prefer(&|&order| order == MONTH_FIRST);
        }
        Self { orders, local: TimeZone::system() }
    }

    pub fn time(&self, fields: &[Field]) -> Option<NonZeroU64> {
        if let Some(stamp) = pick!(fields, Part::Epoch(stamp) => stamp) {
            return seconds(stamp);
        }
        let civil = self.date(fields)?.to_datetime(clock(fields)?);
        let zone = match pick!(fields, Part::Offset(offset) => offset) {
            Some(offset) => TimeZone::fixed(offset),
            None => pick!(fields, Part::Zone(name) => self.zone(name, civil))
                .unwrap_or_else(|| Some(self.local.clone()))?,
        };
        NonZeroU64::new(zone.to_timestamp(civil).ok()?.as_second().try_into().ok()?)
    }

    fn date(&self, fields: &[Field]) -> Option<Date> {
        let Some(numbers) = pick!(fields, Part::Date(numbers) => numbers) else {
            let year = pick!(fields, Part::Year(year) => year)?;
            let month = pick!(fields, Part::Month(month) => month)?;
            return Date::new(year, month, pick!(fields, Part::Day(day) => day)?).ok();
        };
        let mut readings = self.orders.iter().map(|&order| numbers.read(order));
        readings.next()?.filter(|&first| readings.all(|other| other == Some(first)))
    }

    fn zone(&self, name: &str, civil: DateTime) -> Option<TimeZone> {
        // In the hour that comes twice, the name tells which is meant.
        let local = self.local.to_ambiguous_timestamp(civil);
        let as_local = [local.earlier(), local.later()].into_iter().flatten().find_map(|moment| {
            let info = self.local.to_offset_info(moment);
            (info.abbreviation() == name).then(|| info.offset())
        });
        let as_listed = || {
            let (_, minutes) =
                ZONES.iter().find(|(names, _)| names.split(' ').any(|it| it == name))?;
            Offset::from_seconds((*minutes)? * 60).ok()
        };
        as_local.or_else(as_listed).map(TimeZone::fixed)
    }
}

fn clock(fields: &[Field]) -> Option<Time> {
    let time = pick!(fields, Part::Clock(time) => time).unwrap_or(Time::midnight());
    let Some(is_pm) = pick!(fields, Part::Meridiem { is_pm } => is_pm) else { return Some(time) };
    time.with().hour(time.hour() % 12 + if is_pm { 12 } else { 0 }).build().ok()
}
