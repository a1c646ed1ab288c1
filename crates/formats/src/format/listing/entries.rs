//! A listing in which each entry starts with a number, a time, or both.

use std::borrow::Cow;

use histx_history::Event;

use super::{
    calendar::Calendar,
    column::{Cell, take_times},
    doubts::{FIELDS_DROPPED, FIELDS_KEPT, TEXT_KEPT, TIMES_DROPPED},
    fields::{Part, fields, has, has_day},
    log,
    order::rises_and_falls,
};
use crate::{
    scan::{Lines, bash_reader, number, without_last_newlines},
    spec::Contents,
};

/// The shells pad a number to this width, and busybox to one less.
const WIDTH: usize = 5;

/// How the entries of a listing start.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Numbered,
    Busybox,
    /// zsh's `fc -lin`, or fish's `history --show-time=FORMAT`.
    Timed,
    /// A log with other fields before each numbered entry.
    Prefixed,
}

#[derive(Clone, Copy)]
struct Entry<'a> {
    number: Option<u64>,
    is_padded: bool,
    /// As `fc -l` prints it, except in zsh.
    is_tabbed: bool,
    /// What a log has before the number.
    prefix: &'a [u8],
    text: &'a [u8],
}

impl Form {
    fn of(text: &[u8]) -> Option<(Self, Entry<'_>)> {
        let first = |form: Self, lines| {
            Some((form, Lines::new(text).take(lines).find_map(|line| form.entry(line))?))
        };
        let is_stamp = |entry: &Entry<'_>| entry.number >= Some(1_000_000_000);
        // The prompt may have been copied too.
        let numbered = first(Self::Numbered, 3).filter(|(_, entry)| !is_stamp(entry));
        let prefixed = || first(Self::Prefixed, 3).filter(|_| is_prefixed_log(text));
        numbered
            .or_else(prefixed)
            .or_else(|| first(Self::Timed, 1))
            .or_else(|| first(Self::Busybox, 3))
    }

    fn entry(self, line: &[u8]) -> Option<Entry<'_>> {
        if self == Self::Timed {
            let entry =
                Entry { number: None, is_padded: true, is_tabbed: false, prefix: b"", text: line };
            return starts_with_time(line).then_some(entry);
        }
        if self == Self::Prefixed {
            let (prefix, rest) = line.split_at(log::entry_start(line)?);
            return Some(Entry { prefix, ..Self::Numbered.entry(rest)? });
        }
        let (number, rest) = number(line.trim_ascii_start())?;
        let width = line.len() - rest.len();
        let is_tabbed = rest.starts_with(b"\t") && !line.starts_with(b" ");
        let text = match rest {
            [b' ', text @ ..] if self == Self::Busybox && width == WIDTH - 1 => text,
            [b'\t', text @ ..] if is_tabbed => text,
            [b'*', b' ', b' ', text @ ..] | [b'*' | b' ' | b'\t', b' ', text @ ..] => text,
            [b'\t', text @ ..] => text,
            _ => return None,
        };
        let is_padded = width >= WIDTH || (self == Self::Busybox && line.starts_with(b" "));
        Some(Entry { number: Some(number), is_padded, is_tabbed, prefix: b"", text })
    }
}

fn is_prefixed_log(text: &[u8]) -> bool {
    let lines = || Lines::new(text).take(log::LINES_JUDGED);
    log::take_turns(lines().filter_map(|line| Form::Prefixed.entry(line)?.number))
}

/// With no number before it, it takes more to be sure of a time.
fn starts_with_time(line: &[u8]) -> bool {
    let fields = fields(line);
    let rest = fields.last().map_or(line, |last| &line[last.end..]);
    (has!(fields, Part::Clock(_)) && has_day(&fields))
        || (has!(fields, Part::Clock(_) | Part::Duration(_)) && rest.starts_with(b"  "))
        || (has!(fields, Part::Epoch(_)) && matches!(rest, [b' ' | b'\t', ..]))
}

struct Row<'a> {
    line: &'a [u8],
    entry: Option<(Entry<'a>, Cell<'a>)>,
}

struct Command<'a> {
    /// `None` for a line that is no part of any entry.
    cell: Option<&'a Cell<'a>>,
    duration: Option<u32>,
    text: Cow<'a, [u8]>,
}

/// A listing may have been pasted into a shell, but then other commands outnumber its lines.
pub(super) fn recognises(sample: &[u8]) -> bool {
    let Some((form, first)) = Form::of(sample) else { return false };
    let rows = rows(sample);
    let commands = commands(&rows);
    let cells = commands.iter().filter_map(|command| command.cell);
    let (rises, falls) = rises_and_falls(cells.clone().filter_map(|cell| cell.number));
    let is_log = first.is_padded
        && (cells.clone().all(|cell| cell.time.is_some())
            || log::take_turns(cells.clone().filter_map(|cell| cell.number)));
    let count = cells.count();
    match (count, commands.len() - count) {
        (1, others) => (first.is_padded || first.is_tabbed) && others == 0,
        (_, others) => {
            (form == Form::Timed || is_log || rises * 2 >= count || falls + 1 == count)
                && others * if first.is_padded { 2 } else { 4 } <= count
        }
    }
}

pub(super) fn contents(text: &[u8]) -> Contents {
    let rows = rows(text);
    let mut commands = commands(&rows);
    let form = Form::of(text).map(|(form, _)| form);
    if form == Some(Form::Timed) {
        take_last_column(&mut commands);
    }
    commands.retain(|command| !without_last_newlines(&command.text).is_empty());
    let cells = commands.iter().filter_map(|command| command.cell);
    let doubts = [
        cells.clone().any(|cell| cell.had_time && cell.time.is_none()).then_some(TIMES_DROPPED),
        cells.clone().any(|cell| cell.is_doubtful).then_some(TEXT_KEPT),
        (form == Some(Form::Prefixed)).then_some(FIELDS_DROPPED),
        have_unknown_field(&commands).then_some(FIELDS_KEPT),
    ];
    if is_newest_first(cells) {
        commands.reverse();
    }
    let event = |Command { cell, duration, text }: Command<'_>| {
        Event::from_file(without_last_newlines(&text).to_vec(), cell.and_then(|cell| cell.time))
            .with_duration(duration)
    };
    Contents {
        events: commands.into_iter().map(event).collect(),
        doubts: doubts.into_iter().flatten().collect(),
        ..Contents::default()
    }
}

/// Takes off a column of durations after the commands, if most have one.
fn take_last_column(commands: &mut [Command<'_>]) {
    let having = commands.iter().filter_map(|command| log::split_duration(&command.text)).count();
    if having * 2 <= commands.iter().filter(|command| command.cell.is_some()).count() {
        return;
    }
    for command in commands {
        if let Some((text, seconds)) = log::split_duration(&command.text) {
            (command.text, command.duration) = (text.to_vec().into(), Some(seconds));
        }
    }
}

fn have_unknown_field(commands: &[Command<'_>]) -> bool {
    let mut timed =
        commands.iter().filter(|command| command.cell.is_some_and(|cell| cell.had_time));
    timed.clone().count() >= 2 && timed.all(|command| log::starts_with_field(&command.text))
}

fn is_newest_first<'a>(cells: impl Iterator<Item = &'a Cell<'a>> + Clone) -> bool {
    let times = cells.clone().filter_map(|cell| cell.time).map(u64::from);
    match (rises_and_falls(cells.filter_map(|cell| cell.number)), rises_and_falls(times)) {
        ((0, 0), (rises, falls)) => falls > rises,
        // In a log, the next entry may come from a terminal that is less far on.
        ((0, _), (1.., 0)) => false,
        ((rises, _), _) => rises == 0,
    }
}

fn rows(text: &[u8]) -> Vec<Row<'_>> {
    let (form, is_padded) =
        Form::of(text).map_or((Form::Numbered, false), |(form, first)| (form, first.is_padded));
    // After the tab, bash has a column for the `*` of an edited event. ksh has none.
    let tabbed = || Lines::new(text).filter_map(|line| form.entry(line)).filter(|it| it.is_tabbed);
    let is_bash = tabbed().filter(|it| it.text.starts_with(b" ")).count() * 2 > tabbed().count();
    let (mut rows, mut lines) = (Vec::new(), Lines::new(text));
    while let Some(line) = lines.next() {
        let entry = form.entry(line).map(|entry| {
            let text = match entry.text {
                [b' ' | b'*', text @ ..] if is_bash && entry.is_tabbed => text,
                text => text,
            };
            let is_tabbed = entry.is_tabbed && !is_bash;
            (Entry { is_tabbed, ..entry }, Cell::new(entry.number, text, lines.was_cut()))
        });
        rows.push(Row { line, entry });
    }
    // Among padded entries, one that is not padded is more likely a line of a command.
    // So the times of the two kinds are judged apart.
    let entries = rows.iter_mut().filter_map(|row| row.entry.as_mut());
    let (mut usual, mut odd) = (Vec::new(), Vec::new());
    for (entry, cell) in entries {
        if entry.is_padded || !is_padded { &mut usual } else { &mut odd }.push(cell);
    }
    for cells in [&mut usual, &mut odd] {
        if rises_and_falls(cells.iter().filter_map(|cell| cell.number)).0 == 0 {
            cells.reverse();
        }
        take_times(cells);
    }
    if form == Form::Prefixed {
        take_times_from_prefixes(&mut rows);
    }
    rows
}

/// For the entries that have no time after their number.
fn take_times_from_prefixes(rows: &mut [Row<'_>]) {
    let entries = rows.iter_mut().filter_map(|row| row.entry.as_mut());
    let dated: Vec<_> = entries
        .filter(|(entry, cell)| !cell.had_time && starts_with_time(entry.prefix))
        .map(|(entry, cell)| (fields(entry.prefix), cell))
        .collect();
    let calendar = Calendar::of(dated.iter().map(|(fields, _)| &fields[..]), false);
    for (fields, cell) in dated {
        (cell.time, cell.had_time) = (calendar.time(&fields), true);
    }
}

fn commands<'a>(mut rows: &'a [Row<'a>]) -> Vec<Command<'a>> {
    let mut commands = Vec::new();
    while let [row, rest @ ..] = rows {
        rows = rest;
        match &row.entry {
            Some((entry, cell)) => {
                commands.push(Command {
                    cell: Some(cell),
                    duration: cell.duration,
                    text: command(entry, cell, &mut rows),
                });
            }
            None if row.line.is_empty() => {}
            None => commands.push(Command { cell: None, duration: None, text: row.line.into() }),
        }
    }
    commands
}

/// Takes the further lines of an entry's command from `rows`.
fn command<'a>(entry: &Entry<'_>, cell: &Cell<'a>, rows: &mut &'a [Row<'a>]) -> Cow<'a, [u8]> {
    let is_next = |row: &Row<'_>| {
        row.entry.as_ref().is_some_and(|(next, _)| next.is_padded || next.number > entry.number)
    };
    let mut first = cell.text;
    // The format of the time may end in a newline.
    if first.is_empty() && cell.had_time && rows.first().is_some_and(|row| !is_next(row)) {
        first = rows.split_off_first().map_or(first, |row| row.line);
    }
    // ksh puts a tab before each further line.
    let indented = rows.iter().map_while(|row| row.line.strip_prefix(b"\t"));
    let mut lines = vec![first];
    lines.extend(indented.take_while(|_| entry.is_tabbed));
    if let Some(rest) = rows.get(lines.len() - 1..).filter(|_| lines.len() > 1) {
        let mut reader = bash_reader();
        let is_finished = lines.iter().fold(false, |_, line| reader.read_line(line).is_none());
        if is_finished || rest.first().is_none_or(|row| row.entry.is_some()) {
            *rows = rest;
            return lines.join(&b'\n').into();
        }
    }
    // Otherwise a line is part of the command before it only while that is unfinished.
    let (mut command, mut reader, mut last) = (Cow::from(first), bash_reader(), first);
    while let [row, rest @ ..] = *rows
        && !is_next(row)
        && reader.read_line(last).is_some()
    {
        command.to_mut().extend([b"\n", row.line].concat());
        (last, *rows) = (row.line, rest);
    }
    command
}
