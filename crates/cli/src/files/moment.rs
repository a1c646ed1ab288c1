//! Times as the user types them and reads them, in the local time zone.

use jiff::{Span, Timestamp, Zoned, civil, tz::TimeZone};

pub fn first_second(text: &str) -> Result<u64, String> {
    parse(text).map(|(first, _)| first)
}

pub fn last_second(text: &str) -> Result<u64, String> {
    parse(text).map(|(_, last)| last)
}

/// The first and the last second that `text` stands for.
fn parse(text: &str) -> Result<(u64, u64), String> {
    let (text, now) = (text.trim(), Zoned::now());
    let seconds = |moment: Timestamp| u64::try_from(moment.as_second()).unwrap_or(0);
    let day = match text {
        "today" => Some(now.date()),
        "yesterday" => now.date().yesterday().ok(),
        _ => civil::Date::strptime("%Y-%m-%d", text).ok().filter(|day| day.year() >= 1000),
    };
    let midnight =
        |day: civil::Date| Some(seconds(day.to_zoned(now.time_zone().clone()).ok()?.timestamp()));
    let whole_day = day
        .and_then(|day| Some((midnight(day)?, midnight(day.tomorrow().ok()?)?.saturating_sub(1))));
    let local = || text.parse::<civil::DateTime>().ok()?.to_zoned(now.time_zone().clone()).ok();
    // `10:30` would be read as ten and a half hours.
    let ago =
        || text.parse::<Span>().ok().filter(|span| !span.is_negative() && !text.contains(':'));
    let moment = || {
        let zoned = || local().or_else(|| now.checked_sub(ago()?).ok());
        text.parse().ok().or_else(|| Some(zoned()?.timestamp())).map(seconds)
    };
    whole_day.or_else(|| moment().map(|second| (second, second))).ok_or_else(|| {
        "give a date such as 2024-05-02, a time such as '2024-05-02 09:41', or an age such as 3d, 2h or 1w".into()
    })
}

/// `None` for a time beyond the calendar.
pub fn local(seconds: u64, zone: &TimeZone) -> Option<civil::DateTime> {
    Some(zone.to_datetime(Timestamp::from_second(seconds.try_into().ok()?).ok()?))
}
