//! The time zone that a value of `TZ` means to the C library, and so to the shells.

use std::{fs, path::Path};

use jiff::tz::TimeZone;

const USUAL_FOLDER: &str = "/usr/share/zoneinfo";
/// No zone's file comes near this size.
const LARGEST_FILE: u64 = 1 << 20;
/// Summer time with no dates starts and ends as in the United States.
const USUAL_DATES: [&str; 2] = ["M3.2.0", "M11.1.0"];

/// `value` is a zone's file, or a rule such as `CET-1CEST`. Anything else is UTC under another name.
pub(super) fn named(value: &str, folder: Option<&str>) -> TimeZone {
    let value = value.strip_prefix(':').unwrap_or(value);
    let folder = Path::new(folder.unwrap_or(USUAL_FOLDER));
    let known =
        if folder.is_dir() { from_file(&folder.join(value)) } else { TimeZone::get(value).ok() };
    known.or_else(|| from_rule(value)).unwrap_or(TimeZone::UTC)
}

fn from_file(path: &Path) -> Option<TimeZone> {
    let metadata = fs::metadata(path).ok()?;
    let content = (metadata.is_file() && metadata.len() < LARGEST_FILE).then(|| fs::read(path))?;
    TimeZone::tzif("TZ", &content.ok()?).ok()
}

/// The C library takes as much of a rule as makes sense, where jiff wants all of it in order.
fn from_rule(rule: &str) -> Option<TimeZone> {
    let (name, rest) = abbreviation(rule)?;
    let (offset, rest) = offset(rest);
    let standard = format!("{name}{}", offset.as_deref().unwrap_or("0"));
    let with_summer = abbreviation(rest).filter(|_| offset.is_some()).and_then(|(name, rest)| {
        let (offset, rest) = self::offset(rest);
        let mut dates = rest.split(',').filter(|date| !date.is_empty());
        let [start, end] = USUAL_DATES.map(|usual| dates.next().unwrap_or(usual));
        TimeZone::posix(&format!("{standard}{name}{},{start},{end}", offset.unwrap_or_default()))
            .ok()
    });
    with_summer.or_else(|| TimeZone::posix(&standard).ok())
}

/// `CET` or `<+03>`, and what follows it.
fn abbreviation(text: &str) -> Option<(&str, &str)> {
    let length = match text.starts_with('<') {
        true => text.find('>')? + 1,
        false => text.bytes().take_while(u8::is_ascii_alphabetic).count(),
    };
    (length >= 3).then(|| text.split_at(length))
}

/// `-5:30` with each part in its range, and what follows it.
fn offset(text: &str) -> (Option<String>, &str) {
    let (sign, unsigned) = text.split_at(usize::from(text.starts_with(['+', '-'])));
    let length = unsigned.bytes().take_while(|&byte| byte.is_ascii_digit() || byte == b':').count();
    let (digits, rest) = unsigned.split_at(length);
    let mut parts = digits.split(':').map(|part| part.parse::<u32>().unwrap_or(0));
    let [hours, minutes, seconds] = [24, 59, 59].map(|most| parts.next().unwrap_or(0).min(most));
    ((length > 0).then(|| format!("{sign}{hours}:{minutes:02}:{seconds:02}")), rest)
}
