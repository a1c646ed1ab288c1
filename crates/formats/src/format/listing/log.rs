//! Logs that a prompt hook writes a line at a time, as with `echo $$ $USER "$(history 1)" >> log`.
//!
//! Several terminals may write to one, so its numbers need not rise. Of the fields before the
//! number, a time is used and the rest are dropped. Fields after the time stay in the command. The
//! user is told of both.

use std::collections::HashSet;

use super::fields::{Part, fields, has, has_day};
use crate::scan::{Lines, number};

/// So many lines at the start of a file tell what it is.
pub(super) const LINES_JUDGED: usize = 50;

/// Whether the numbers count up in several runs that take turns, as those of several terminals do.
pub(super) fn take_turns(numbers: impl Iterator<Item = u64>) -> bool {
    let (mut seen, mut following) = (HashSet::new(), 0);
    for number in numbers {
        let is_new = seen.insert(number);
        following += usize::from(is_new && seen.contains(&number.wrapping_sub(1)));
    }
    following > 0 && following * 3 >= seen.len()
}

/// Where the output of `history 1` starts in a line that has other fields before it: at a blank,
/// a number that is padded to five places, and two blanks.
pub(super) fn entry_start(line: &[u8]) -> Option<usize> {
    let ends_field = |&at: &usize| line[at] == b' ' && line[at - 1] != b' ';
    (1..line.len()).filter(ends_field).find(|&at| {
        let digits = line[at..].trim_ascii_start();
        number(digits).is_some_and(|(value, rest)| {
            let width = line.len() - at - rest.len();
            value < 10_000_000 && width >= 5 && matches!(rest, [b' ' | b'*', b' ', ..])
        })
    })
}

/// The seconds in a last column such as `3s` or `12ms`, which atuin lists, and what is before it.
pub(super) fn split_duration(text: &[u8]) -> Option<(&[u8], u32)> {
    let tab = memchr::memrchr(b'\t', text)?;
    let (count, unit) = number(&text[tab + 1..])?;
    let seconds = match str::from_utf8(unit.trim_ascii_end()).ok()? {
        "ns" | "us" | "µs" | "ms" => 0,
        "s" => 1,
        "m" => 60,
        "h" => 3600,
        "d" => 86_400,
        _ => return None,
    };
    Some((&text[..tab], u32::try_from(count.saturating_mul(seconds)).unwrap_or(u32::MAX)))
}

/// Whether `text` starts with what looks more like a folder, a user or a status than a command.
pub(super) fn starts_with_field(text: &[u8]) -> bool {
    let word = text.split(|&byte| byte == b' ').next().unwrap_or_default();
    let is_odd = matches!(word, [b'/' | b'~' | b'[' | b'(', ..])
        || number(word).is_some_and(|(_, rest)| rest.is_empty());
    (is_odd && word.len() < text.len())
        || word.iter().any(|byte| b"@|,".contains(byte))
        || Lines::new(text).line().contains(&b'\t')
}

/// Whether nearly every line has a date and a time, or a stamp, with more text after it.
pub(super) fn has_time_on_each_line(head: &[u8]) -> bool {
    let lines = || Lines::new(head).filter(|line| !line.is_empty()).take(LINES_JUDGED);
    let count = lines().count();
    count >= 2 && lines().filter(|line| !has_time(line)).nth(count / 10).is_none()
}

fn has_time(line: &[u8]) -> bool {
    /// The fields before a time are not longer.
    const FARTHEST: usize = 200;
    let is_border = |byte: &u8| b" \t|,;[]()\"".contains(byte);
    let starts_word = |&at: &usize| line[..at].last().is_none_or(is_border);
    (0..line.len().min(FARTHEST)).filter(starts_word).any(|at| {
        let text = &line[at..];
        let may_start = text[0].is_ascii_digit() || text[0].is_ascii_uppercase();
        let fields = if may_start { fields(text) } else { Vec::new() };
        (has!(fields, Part::Epoch(_)) || (has_day(&fields) && has!(fields, Part::Clock(_))))
            && fields.last().and_then(|last| text.get(last.end)).is_some_and(is_border)
    })
}
