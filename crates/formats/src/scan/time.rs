//! Times as other programs write them.

use std::num::NonZeroU64;

use jiff::{Timestamp, civil::DateTime, tz::TimeZone};

/// A stamp in seconds. One of 13, 16 or 19 digits counts thousandths, millionths or billionths.
pub fn seconds(stamp: u64) -> Option<NonZeroU64> {
    if stamp < 10_u64.pow(12) {
        return NonZeroU64::new(stamp);
    }
    NonZeroU64::new(match stamp.ilog10() + 1 {
        digits @ (13 | 16 | 19) => stamp / 10_u64.pow(digits - 10),
        _ => stamp,
    })
}

/// A decimal number, or an ISO 8601 date and time. With no offset, it is local time.
pub(crate) fn seconds_of_text(text: &str) -> Option<u64> {
    let text = text.trim();
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    if let Ok(stamp) = whole.parse()
        && fraction.bytes().all(|byte| byte.is_ascii_digit())
    {
        return Some(seconds(stamp).map_or(0, NonZeroU64::get));
    }
    let local = || {
        Some(text.parse::<DateTime>().ok()?.to_zoned_datetime(TimeZone::system()).ok()?.timestamp())
    };
    text.parse::<Timestamp>().ok().or_else(local)?.as_second().try_into().ok()
}
