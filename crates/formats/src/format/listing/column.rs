//! Where the time ends and the command starts. One format printed every time of a listing, so
//! only what all of its entries have is taken for a time.
//!
//! That can be a date in numbers or English names, a time of day, `AM` or `PM`, a zone, seconds
//! since 1970 and zsh's duration, with brackets, colours and a separator. Each listing in a file is
//! judged alone.
//!
//! Text that could be part of the command stays, with a warning: a `#`, an unknown field, or a lone
//! `:`, `>`, `am` or `pm`. Those last four go if three events in a row have them. With fewer than
//! six entries, a plain word stays without a warning.

use std::num::NonZeroU64;

use super::{
    calendar::Calendar,
    fields::{Field, Part, fields, has, has_day, is_complete, pick, shows_clock, skip},
};
use crate::scan::number;

/// So many entries in a row do not start alike by chance.
const ENOUGH: usize = 3;
const BLANKS: &[u8] = b" \t";

/// What follows the number of an entry, on its first line.
pub(super) struct Cell<'a> {
    pub number: Option<u64>,
    /// Less the time, once that is taken off.
    pub text: &'a [u8],
    pub time: Option<NonZeroU64>,
    pub duration: Option<u32>,
    pub had_time: bool,
    /// What is left may still start with a time, or a part of one.
    pub is_doubtful: bool,
    /// The file ends in this line, perhaps in the middle of the time.
    is_cut: bool,
    fields: Vec<Field>,
}

impl<'a> Cell<'a> {
    pub fn new(number: Option<u64>, text: &'a [u8], is_cut: bool) -> Self {
        let fields = Some(fields(text)).filter(|fields| is_complete(fields)).unwrap_or_default();
        let (time, duration, had_time, is_doubtful) = (None, None, false, !fields.is_empty());
        Self { number, text, time, duration, had_time, is_doubtful, is_cut, fields }
    }

    fn shapes(&self) -> impl Iterator<Item = impl PartialEq> {
        self.fields.iter().map(Field::shape)
    }

    fn shared_fields(&self, other: &Self) -> usize {
        self.shapes().zip(other.shapes()).take_while(|(one, other)| one == other).count()
    }

    /// What follows the first `count` fields.
    fn after(&self, count: usize) -> &'a [u8] {
        &self.text[self.fields[..count].last().map_or(0, |field| field.end)..]
    }
}

pub(super) fn take_times(cells: &mut [&mut Cell<'_>]) {
    let has_times = cells.iter().any(|cell| !cell.fields.is_empty());
    let mut listed = Vec::new();
    for cell in cells {
        // bash prints these in place of a time that is 0 or missing.
        let invalid = number(cell.text).and_then(|(_, it)| it.strip_prefix(b": invalid timestamp"));
        match invalid.or(cell.text.strip_prefix(b"??").filter(|_| has_times)) {
            Some(command) => (cell.text, cell.is_doubtful) = (command, false),
            None => listed.push(&mut **cell),
        }
    }
    // Several listings may have been appended to one file.
    let goes_on = |one: &&mut Cell<'_>, next: &&mut Cell<'_>| {
        one.number.is_none() || one.number < next.number || one.shapes().eq(next.shapes())
    };
    listed.chunk_by_mut(goes_on).for_each(take_from_listing);
    // Times in a form that is not known here.
    if listed.iter().filter(|cell| shows_clock(cell.text)).count() * 2 > listed.len() {
        listed.iter_mut().for_each(|cell| cell.is_doubtful = true);
    }
}

fn take_from_listing(cells: &mut [&mut Cell<'_>]) {
    let has_time = |cell: &&&mut Cell<'_>| !cell.fields.is_empty() || cell.is_cut;
    let (first, last) = (
        cells.iter().take_while(has_time).count(),
        cells.iter().rev().take_while(has_time).count(),
    );
    let total = cells.len();
    // In a log that grows by an entry at a time, times may have been turned on or off.
    let enough = |count| if count >= ENOUGH { count } else { 0 };
    let stretches = if first == total {
        [0..total, 0..0]
    } else {
        [0..enough(first), total - enough(last)..total]
    };
    for stretch in stretches {
        let columns = cells[stretch].chunk_by_mut(|one, next| one.shared_fields(next) > 0);
        columns.for_each(take_from_column);
    }
}

fn take_from_column(cells: &mut [&mut Cell<'_>]) {
    // A last entry that is cut short has no say in where the time ends.
    let whole_cells = match &*cells {
        [whole @ .., last] if last.is_cut && !whole.is_empty() => whole,
        all => all,
    };
    let Some(first) = whole_cells.first() else { return };
    let shared = whole_cells.iter().map(|cell| cell.shared_fields(first)).min().unwrap_or(0);
    let Some(count) = (1..=shared).rev().find(|&count| can_end_after(whole_cells, count)) else {
        return;
    };
    let rests = whole_cells.iter().map(|cell| cell.after(count));
    let common = rests.reduce(common_start).unwrap_or_default();
    let (separator, is_unsure) = separator(common, whole_cells);
    // Such as the user's name, or an hour with no minutes.
    let has_unknown_field = (whole_cells.len() >= 2 * ENOUGH
        && common[separator.len()..].contains(&b' '))
        || (!has!(first.fields[..count], Part::Clock(_) | Part::Epoch(_) | Part::Duration(_))
            && whole_cells.iter().all(|cell| number(skip(cell.after(count), BLANKS)).is_some()));
    // With a `pm` left in the command, the hour is not known.
    let is_unclear = first.fields[count..shared].iter().any(|field| field.may_be_command);
    let has_shape: Vec<_> = cells.iter().map(|cell| cell.shared_fields(first) >= count).collect();
    let mut cells: Vec<_> =
        cells.iter_mut().zip(has_shape).filter_map(|(cell, has)| has.then_some(cell)).collect();
    let calendar = Calendar::of(cells.iter().map(|cell| &cell.fields[..count]), separator == b"  ");
    for cell in &mut cells {
        let (fields, rest) = (&cell.fields[..count], cell.after(count));
        cell.time = calendar.time(fields).filter(|_| !is_unclear);
        cell.duration = pick!(fields, Part::Duration(seconds) => seconds).filter(|_| count > 1);
        cell.text = &rest[common_start(rest, separator).len()..];
        (cell.had_time, cell.is_doubtful) = (true, is_unsure || is_unclear || has_unknown_field);
    }
}

/// Whether there are too many entries in a row to start alike by chance. Gaps in the numbers
/// speak against that: `history | grep` picks commands that do start alike.
fn rules_out_chance(cells: &[&mut Cell<'_>]) -> bool {
    let pairs = cells.windows(2).filter_map(|pair| pair[0].number.zip(pair[1].number));
    let gaps = pairs.filter(|&(one, next)| one.abs_diff(next) > 1).count();
    cells.len() >= ENOUGH && gaps * 10 <= cells.len()
}

fn common_start<'a>(one: &'a [u8], other: &[u8]) -> &'a [u8] {
    &one[..one.iter().zip(other).take_while(|(one, other)| one == other).count()]
}

/// Whether the time can be the first `count` fields, which all of these entries have.
fn can_end_after(cells: &[&mut Cell<'_>], count: usize) -> bool {
    let Some(fields) = cells.first().map(|first| &first.fields[..count]) else { return false };
    let Some((last, before)) = fields.split_last().filter(|_| is_complete(fields)) else {
        return false;
    };
    let rests = || cells.iter().map(|cell| cell.after(count));
    let is_all_of_it = cells.len() == 1 && rests().all(<[u8]>::is_empty);
    if is_all_of_it && (before.is_empty() || has!(before, Part::Clock(_))) {
        return false;
    }
    if last.may_be_command && !rules_out_chance(cells) {
        let is_pm = |cell: &&mut Cell<'_>| has!(cell.fields, Part::Meridiem { is_pm: true });
        if cells.iter().all(is_pm) || !cells.iter().any(is_pm) {
            return false;
        }
    }
    let ends_word = |rest: &[u8]| {
        matches!(rest, [b']' | b')' | b'|' | 0x1b, ..])
            || matches!(after_marks(rest), [] | [b' ' | b'\t', ..])
    };
    // The rest is for a format with no blank at its end.
    let starts = || rests().filter_map(|rest| rest.first());
    rests().all(ends_word)
        || match last.part {
            Part::Meridiem { .. } | Part::Zone(_) => starts().any(u8::is_ascii_lowercase),
            Part::Epoch(_) if starts().any(u8::is_ascii_alphabetic) => true,
            Part::Weekday | Part::Month(_) | Part::Day(_) => false,
            _ if has_day(fields) && has!(fields, Part::Clock(_)) => true,
            _ => starts().min() != starts().max() && !starts().all(u8::is_ascii_digit),
        }
}

fn after_marks(mut text: &[u8]) -> &[u8] {
    loop {
        text = skip(text, b"])}|;,:=>-#$%~*+@");
        let mut arrows = ["→", "»", "│", "➜", "❯", "•", "—", "–"].iter();
        match arrows.find_map(|arrow| text.strip_prefix(arrow.as_bytes())) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

/// The part of `common`, which follows the time in all these entries, that is no part of their
/// commands. Also says whether more of it may be none.
fn separator<'a>(common: &'a [u8], cells: &[&mut Cell<'_>]) -> (&'a [u8], bool) {
    let up_to = |rest: &[u8]| &common[..common.len() - rest.len()];
    let closed = skip(common, b"])}");
    let spaced = skip(closed, BLANKS);
    let (rest, is_attached) = (after_marks(spaced), spaced.len() == closed.len());
    let marks = &spaced[..spaced.len() - rest.len()];
    let is_word = rest.first().is_some_and(|next| BLANKS.contains(next));
    // zsh ends the time with two blanks, and tcsh with a tab.
    let is_over = closed.starts_with(b"  ") || closed.starts_with(b"\t");
    let is_separator = match marks {
        [] => return (up_to(spaced), false),
        _ if is_attached && is_word => true,
        // No command starts so.
        [b'|' | b';' | b',' | b']' | b')' | 0x80.., ..] | [b'-' | b'=', b'>' | b'-' | b'=', ..] => {
            true
        }
        b"-" | b"=" | b"::" if is_word => true,
        _ if is_over => return (up_to(spaced), false),
        // Without its `#`, a comment would be run.
        [b'#', ..] => false,
        _ if is_word => rules_out_chance(cells),
        b":" | b"-" | b">" | b"=" if is_attached => cells.len() > 1,
        _ => return (up_to(spaced), false),
    };
    match is_separator {
        true if is_word => (up_to(skip(rest, BLANKS)), false),
        // In `|~/bin/x`, the command has a mark of its own.
        true => (up_to(spaced.strip_prefix(b"|").unwrap_or(rest)), false),
        false => (up_to(spaced), true),
    }
}
