//! Times as the user types them and reads them, in the local time zone.

use std::fmt;

use jiff::{
    Span, Timestamp, ToSpan, ZonedDateTime, civil,
    fmt::friendly::{Designator, Spacing, SpanPrinter},
    tz::TimeZone,
};

const FORMS: &str = "give a date such as 2024, 2024-05 or 2024-05-02, a time such as '2024-05-02 09:41', or an age such as 30m, 3d or 6mo";

/// One end of a stretch of time. `Display` says how it was understood.
#[derive(Clone, Debug)]
pub struct Moment {
    typed: String,
    second: ZonedDateTime,
}

impl Moment {
    pub fn first_of(text: &str) -> Result<Self, &'static str> {
        let (first, _) = seconds_of(text.trim()).ok_or(FORMS)?;
        Ok(Self { typed: text.trim().to_owned(), second: first })
    }

    pub fn last_of(text: &str) -> Result<Self, &'static str> {
        let (_, last) = seconds_of(text.trim()).ok_or(FORMS)?;
        Ok(Self { typed: text.trim().to_owned(), second: last })
    }

    pub fn seconds(&self) -> u64 {
        self.second.timestamp().as_second().try_into().unwrap_or(0)
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} means {}", self.typed, self.second.strftime("%Y-%m-%d %H:%M:%S %Z"))?;
        let words = SpanPrinter::new()
            .designator(Designator::Verbose)
            .spacing(Spacing::BetweenUnitsAndDesignators);
        age(&self.typed).map_or(Ok(()), |age| write!(f, ", {} ago", words.span_to_string(&age)))
    }
}

/// The first and the last second that `text` stands for.
fn seconds_of(text: &str) -> Option<(ZonedDateTime, ZonedDateTime)> {
    let now = ZonedDateTime::now();
    let zone = || now.time_zone().clone();
    if let Some((first_day, length)) = period(text, now.date()) {
        let end = first_day.checked_add(length).ok()?.to_zoned_datetime(zone()).ok()?;
        return Some((
            first_day.to_zoned_datetime(zone()).ok()?,
            end.checked_sub(1.second()).ok()?,
        ));
    }
    let second = match (text.parse::<Timestamp>(), text.parse::<civil::DateTime>()) {
        (Ok(instant), _) => instant.to_zoned_datetime(zone()),
        (_, Ok(local)) => local.to_zoned_datetime(zone()).ok()?,
        _ => now.checked_sub(age(text)?).ok()?,
    };
    Some((second.clone(), second))
}

/// A day, a month or a year: its first day, and its length.
fn period(text: &str, today: civil::Date) -> Option<(civil::Date, Span)> {
    let starting = |(rest, length)| {
        let day = civil::Date::strptime("%Y-%m-%d", format!("{text}{rest}")).ok()?;
        // `30` is an age that lacks its unit, and not a year.
        (day.year() >= 1000).then_some((day, length))
    };
    match text {
        "today" => Some((today, 1.day())),
        "yesterday" => Some((today.yesterday().ok()?, 1.day())),
        _ => {
            [("", 1.day()), ("-01", 1.month()), ("-01-01", 1.year())].into_iter().find_map(starting)
        }
    }
}

fn age(text: &str) -> Option<Span> {
    // `10:30` would be read as ten and a half hours.
    text.parse::<Span>().ok().filter(|span| !span.is_negative() && !text.contains(':'))
}

/// `None` for a time beyond the calendar.
pub fn local(seconds: u64, zone: &TimeZone) -> Option<civil::DateTime> {
    Some(zone.to_datetime(Timestamp::from_second(seconds.try_into().ok()?).ok()?))
}
