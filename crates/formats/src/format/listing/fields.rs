//! The fields that `strftime` may have put at the start of one entry. Whether they are a time or
//! part of the command is for the whole [column](super::column) to say.

use std::mem::{Discriminant, discriminant};

use jiff::{civil::Time, tz::Offset};

use super::{date::NumericDate, zones::ZONES};
use crate::{colour::after_colour, scan::number};

const WEEKDAYS: &str = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday";
const MONTHS: &str =
    "January February March April May June July August September October November December";

#[derive(Clone, Copy)]
pub(super) enum Part {
    Weekday,
    Day(i8),
    Month(i8),
    Year(i16),
    Date(NumericDate),
    /// Such as `12/20`.
    DateWithoutYear,
    Clock(Time),
    Meridiem {
        is_pm: bool,
    },
    Offset(Offset),
    Zone(&'static str),
    Epoch(u64),
    /// That of zsh's `fc -D`.
    Duration(u32),
}

#[derive(Clone, Copy)]
pub(super) struct Field {
    pub part: Part,
    pub end: usize,
    /// It is spelt like a command, such as Android's `pm`.
    pub may_be_command: bool,
}

impl Field {
    pub fn shape(&self) -> (Discriminant<Part>, u8) {
        (
            discriminant(&self.part),
            if let Part::Date(date) = self.part { date.separator } else { 0 },
        )
    }
}

/// The first value that a pattern picks from some fields.
macro_rules! pick {
    ($fields:expr, $pattern:pat => $value:expr) => {
        $fields.iter().find_map(|field| if let $pattern = field.part { Some($value) } else { None })
    };
}

macro_rules! has {
    ($fields:expr, $pattern:pat) => {
        $fields.iter().any(|field| matches!(field.part, $pattern))
    };
}

pub(super) use {has, pick};

pub(super) fn has_day(fields: &[Field]) -> bool {
    has!(fields, Part::Date(_) | Part::DateWithoutYear)
        || (has!(fields, Part::Month(_)) && has!(fields, Part::Day(_)))
}

/// Whether these could be all that a listing shows.
pub(super) fn is_complete(fields: &[Field]) -> bool {
    has_day(fields) || has!(fields, Part::Clock(_) | Part::Epoch(_) | Part::Duration(_))
}

/// All the fields at the start of `text` that could be part of a time.
pub(super) fn fields(text: &[u8]) -> Vec<Field> {
    let (mut fields, mut rest) = (Vec::new(), text);
    while let Some((part, after)) = next_part(rest, &fields) {
        let word = &rest[..rest.len() - after.len()];
        let may_be_command = matches!(word, b" am" | b" pm" | b" CAT");
        fields.push(Field { part, end: text.len() - after.len(), may_be_command });
        rest = after;
    }
    fields
}

/// Whether there is a time with seconds near the start, in whatever language the rest is.
pub(super) fn shows_clock(text: &[u8]) -> bool {
    text[..text.len().min(48)].windows(7).any(|window| {
        let is_expected = |(byte, form): (&u8, &u8)| match form {
            b':' => *byte == b':',
            _ => byte.is_ascii_digit(),
        };
        window.iter().zip(b"0:00:00").all(is_expected)
    })
}

type Parsed<'a, T> = Option<(T, &'a [u8])>;

fn next_part<'a>(rest: &'a [u8], seen: &[Field]) -> Parsed<'a, Part> {
    let text = if seen.is_empty() { skip(rest, b" \t[({<|-=") } else { after_gap(rest) };
    let gap = &rest[..rest.len() - text.len()];
    let close = rest.strip_prefix(b" ").unwrap_or(rest);
    let (clock_seen, month_seen) =
        (pick!(seen, Part::Clock(time) => time), has!(seen, Part::Month(_)));
    let lacks_date = !has!(seen, Part::Date(_) | Part::DateWithoutYear);
    let goes_with_month = |after: &[u8]| month_seen || name(after_gap(after), MONTHS).is_some();
    let is_new = |(part, _): &(Part, &[u8])| {
        seen.iter().all(|field| discriminant(&field.part) != discriminant(part))
    };
    let parsers: [&dyn Fn() -> Parsed<'a, Part>; 12] = [
        &|| epoch(text),
        &|| date(text).filter(|_| lacks_date && !month_seen),
        &|| clock(text, has_day(seen)),
        &|| duration(text).filter(|_| seen.is_empty() || gap == b"  "),
        &|| date_without_year(text).filter(|_| lacks_date && !month_seen),
        &|| name(text, WEEKDAYS).map(|(_, after)| (Part::Weekday, after)),
        &|| name(text, MONTHS).filter(|_| lacks_date).map(|(at, after)| (Part::Month(at), after)),
        &|| {
            let short = || short_year(text).filter(|_| has_day(seen) && matches!(gap, b"-" | b"/"));
            let (year, after) = year(text).or_else(short)?;
            goes_with_month(after).then_some((Part::Year(year), after))
        },
        &|| {
            let (day, after) = digits(text, 1, 2).filter(|(day, _)| (1..=31).contains(day))?;
            (goes_with_month(after) && !starts_with_digit(after))
                .then_some((Part::Day(day as i8), after))
        },
        &|| meridiem(close).filter(|_| clock_seen.is_some_and(|it| (1..=12).contains(&it.hour()))),
        &|| offset(close).filter(|_| clock_seen.is_some()),
        &|| {
            let zulu = || Some((Part::Zone("UTC"), rest.strip_prefix(b"Z")?));
            zone(text).or_else(zulu).filter(|_| clock_seen.is_some() && !gap.contains(&b'\t'))
        },
    ];
    parsers.iter().find_map(|parser| parser().filter(is_new))
}

/// Passes what may stand between two fields.
fn after_gap(text: &[u8]) -> &[u8] {
    let text = match text {
        [b'T', b'0'..=b'9', ..] | [b'.' | b'/' | b'_' | b':', ..] => &text[1..],
        _ => text.strip_prefix(b" at ").unwrap_or(text),
    };
    skip(text, b" \t[](){}<>|,-@")
}

/// Passes any of `bytes`, and colours.
pub(super) fn skip<'a>(mut text: &'a [u8], bytes: &[u8]) -> &'a [u8] {
    loop {
        text = match (text, after_colour(text)) {
            (_, Some(rest)) => rest,
            ([first, rest @ ..], _) if bytes.contains(first) => rest,
            _ => return text,
        };
    }
}

fn starts_with_digit(text: &[u8]) -> bool {
    text.first().is_some_and(u8::is_ascii_digit)
}

/// It stops at `most`, since a command may follow with no blank between.
fn digits(text: &[u8], fewest: usize, most: usize) -> Parsed<'_, u64> {
    let (value, rest) = number(&text[..text.len().min(most)])?;
    let length = text.len().min(most) - rest.len();
    (length >= fewest).then_some((value, &text[length..]))
}

/// The place, from 1, of a name or its first three letters.
fn name<'a>(text: &'a [u8], names: &str) -> Parsed<'a, i8> {
    text.first().filter(|first| first.is_ascii_uppercase())?;
    names.split(' ').map(str::as_bytes).zip(1..).find_map(|(name, place)| {
        Some((place, text.strip_prefix(name).or_else(|| text.strip_prefix(name.get(..3)?))?))
    })
}

fn year(text: &[u8]) -> Parsed<'_, i16> {
    let (year, rest) = digits(text, 4, 4)?;
    (1969..2100).contains(&year).then_some((year as i16, rest))
}

fn short_year(text: &[u8]) -> Parsed<'_, i16> {
    let (year, rest) = digits(text, 2, 2).filter(|(_, rest)| !rest.starts_with(b":"))?;
    Some((NumericDate::full_year(year as i16), rest))
}

fn date(text: &[u8]) -> Parsed<'_, Part> {
    let small = |text, fewest| digits(text, fewest, 2).map(|(value, rest)| (value as i16, rest));
    let (first, rest) = year(text).or_else(|| small(text, 1))?;
    let (separator, second, (third, after)) = match rest {
        [separator @ (b'-' | b'/' | b'.'), rest @ ..] => {
            let (second, rest) = small(rest, 1)?;
            let rest = rest.strip_prefix(&[*separator])?;
            let third = if first > 99 { small(rest, 1) } else { year(rest).or(small(rest, 2)) };
            (*separator, second, third?)
        }
        _ if first > 99 => {
            small(rest, 2).and_then(|(month, rest)| Some((0, month, small(rest, 2)?)))?
        }
        _ => return None,
    };
    let is_unpadded = third > 99 && text.len() - after.len() < "01/02/2024".len();
    let numbers = NumericDate { values: [first, second, third], separator, is_unpadded };
    numbers.is_date().then_some((Part::Date(numbers), after))
}

fn date_without_year(text: &[u8]) -> Parsed<'_, Part> {
    let (_, [b'-' | b'/' | b'.', rest @ ..]) = digits(text, 1, 2)? else { return None };
    let (_, rest) = digits(rest, 1, 2)?;
    clock(after_gap(rest), false).map(|_| (Part::DateWithoutYear, rest))
}

fn epoch(text: &[u8]) -> Parsed<'_, Part> {
    let (stamp, rest) = digits(text, 13, 13)
        .filter(|(_, rest)| rest.starts_with(b" "))
        .or_else(|| digits(text, 10, 10))?;
    (text.starts_with(b"1") || rest.starts_with(b" ")).then_some((Part::Epoch(stamp), rest))
}

/// After a date, it may also be written as in a file's name.
fn clock(text: &[u8], follows_date: bool) -> Parsed<'_, Part> {
    let (hour, rest) = digits(text, 1, 2)?;
    let separator = &rest[..usize::from(matches!(rest, [b':' | b'.' | b'-' | b'_', ..]))];
    let two_more = |text| digits(<[u8]>::strip_prefix(text, separator)?, 2, 2);
    let (minute, rest) = two_more(rest)?;
    let (second, rest) = match two_more(rest) {
        Some((second, rest)) if separator == b":" || follows_date => (second, after_fraction(rest)),
        None if separator == b":" => (0, rest),
        _ => return None,
    };
    Some((Part::Clock(Time::new(hour as i8, minute as i8, second as i8, 0).ok()?), rest))
}

fn after_fraction(text: &[u8]) -> &[u8] {
    let [b'.' | b',', fraction @ ..] = text else { return text };
    digits(fraction, 1, 9).map_or(text, |(_, rest)| rest)
}

fn duration(text: &[u8]) -> Parsed<'_, Part> {
    let (minutes, rest) = digits(text, 1, 7)?;
    let (seconds, rest) = digits(rest.strip_prefix(b":")?, 2, 2)?;
    rest.starts_with(b"  ").then_some((Part::Duration((minutes * 60 + seconds) as u32), rest))
}

fn meridiem(text: &[u8]) -> Parsed<'_, Part> {
    let (word, rest) = text.split_at_checked(2)?;
    let is_word = !rest.first().is_some_and(u8::is_ascii_alphanumeric);
    (matches!(word, b"AM" | b"PM") || (matches!(word, b"am" | b"pm") && is_word))
        .then_some((Part::Meridiem { is_pm: matches!(word, b"PM" | b"pm") }, rest))
}

fn offset(text: &[u8]) -> Parsed<'_, Part> {
    let [sign @ (b'+' | b'-'), rest @ ..] = text else { return None };
    let (hours, rest) = digits(rest, 2, 2)?;
    let (minutes, rest) =
        digits(rest.strip_prefix(b":").unwrap_or(rest), 2, 2).unwrap_or((0, rest));
    let seconds = (hours * 3600 + minutes * 60) as i32;
    let offset = Offset::from_seconds(if *sign == b'-' { -seconds } else { seconds }).ok()?;
    (hours <= 14 && minutes < 60).then_some((Part::Offset(offset), rest))
}

fn zone(text: &[u8]) -> Parsed<'_, Part> {
    text.first().filter(|first| first.is_ascii_uppercase())?;
    let names = ZONES.iter().flat_map(|(names, _)| names.split(' '));
    let name =
        names.filter(|name| text.starts_with(name.as_bytes())).max_by_key(|name| name.len())?;
    Some((Part::Zone(name), &text[name.len()..]))
}
