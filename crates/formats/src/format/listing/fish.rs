//! fish's `history --show-time`: `# ` and the time on a line before each command, newest first.

use histx_history::Event;

use super::{
    calendar::Calendar,
    doubts::TIMES_DROPPED,
    fields::{Field, fields, has_day, shows_clock},
    order::rises_and_falls,
};
use crate::{
    scan::{Lines, last_line, read_command, without_last_newlines},
    spec::Contents,
};

/// The fields of a line with a time. There are none if it is in a language other than English.
fn heading(line: &[u8]) -> Option<Vec<Field>> {
    let time = line.strip_prefix(b"# ").filter(|time| shows_clock(time))?.trim_ascii_end();
    let fields = fields(time);
    if has_day(&fields) {
        return fields.last().is_some_and(|last| last.end == time.len()).then_some(fields);
    }
    let has_year = time.split(|byte| !byte.is_ascii_digit()).any(|digits| digits.len() == 4);
    (has_year && time.split(|&byte| byte == b' ').count() <= 8).then(Vec::new)
}

fn entries(text: &[u8]) -> Vec<(Vec<Field>, &[u8])> {
    let (mut entries, mut lines) = (Vec::new(), Lines::new(text));
    while let Some(fields) = lines.next().and_then(heading) {
        let start = lines.offset();
        // The first line is a command whatever it looks like.
        lines.line();
        while lines.clone().next().is_some_and(|line| heading(line).is_none()) {
            lines.line();
        }
        entries.push((fields, without_last_newlines(lines.since(start))));
    }
    entries
}

/// Some users put such a line in a shell's own file for each session, with many commands after it.
pub(super) fn recognises(sample: &[u8]) -> bool {
    let is_one_command = |text: &[u8]| {
        let mut lines = Lines::new(text);
        read_command(&mut lines, |_| false);
        // prompt_toolkit has such headings too, and puts a `+` before each line.
        !matches!(text, [] | [b'+', ..])
            && (lines.rest().is_empty() || last_line(text).trim_ascii() == b"end")
    };
    let entries = entries(sample);
    let (single, other): (Vec<_>, Vec<_>) =
        entries.iter().map(|(_, text)| *text).partition(|text| is_one_command(text));
    let lines = |texts: &[&[u8]]| texts.iter().flat_map(|text| Lines::new(text)).count();
    let is_newest_first = || {
        let calendar = Calendar::of(entries.iter().map(|(fields, _)| &fields[..]), false);
        let times = entries.iter().filter_map(|(fields, _)| calendar.time(fields));
        matches!(rises_and_falls(times.map(u64::from)), (0, 1..))
    };
    !single.is_empty() && (lines(&other) <= single.len() * 2 || is_newest_first())
}

pub(super) fn contents(text: &[u8]) -> Contents {
    let entries = entries(text);
    let calendar = Calendar::of(entries.iter().map(|(fields, _)| &fields[..]), false);
    let mut events: Vec<_> = entries
        .iter()
        .filter(|(_, command)| !command.is_empty())
        .map(|(fields, command)| Event::from_file(command.to_vec(), calendar.time(fields)))
        .collect();
    // With `--reverse` the oldest is first already.
    let (rises, falls) = rises_and_falls(events.iter().filter_map(Event::time));
    if rises <= falls {
        events.reverse();
    }
    let doubt = events.iter().any(|event| event.time().is_none()).then_some(TIMES_DROPPED);
    Contents { events, doubts: doubt.into_iter().collect(), ..Contents::default() }
}
