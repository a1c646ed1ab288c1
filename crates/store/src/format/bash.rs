//! bash: raw lines. After a stamp, `#EPOCH`, the lines up to the next stamp are one event.

use std::{io::Write, num::NonZeroU64};

use super::{
    Layout, Lines, Place, Record, detect,
    lines::{number_line, without_last_newlines},
    push_line,
};
use crate::{DamageKind, Event, Losses};

/// The reach of a stamp in a file that starts with stamps.
pub(super) const LONG_REACH: usize = 16 << 20;
/// The reach in any other file. To read its last line, we must look this far back for a stamp.
pub(super) const SHORT_REACH: usize = 64 << 10;

#[inline]
pub(super) fn starts_with_stamp(text: &[u8], comment: u8) -> bool {
    stamp(text, comment).is_some()
}

#[inline]
fn stamp(text: &[u8], comment: u8) -> Option<u64> {
    number_line(text.strip_prefix(&[comment])?)
}

#[inline(always)]
pub(super) fn read<'a>(lines: &mut Lines<'a>, layout: Layout, run_goes_on: bool) -> Record<'a> {
    let start = lines.offset();
    let first = lines.line();
    let Some(time) = stamp(first, layout.comment) else {
        return match first {
            [] => Record::default(),
            [only] if *only == layout.comment && lines.was_cut() => {
                Record::flawed(DamageKind::StampWithoutCommand)
            }
            _ => Record::of(Event::read(first, None), false),
        };
    };
    let ends_run = |lines: &Lines<'_>| {
        lines.rest().is_empty()
            || lines.rest() == [layout.comment]
            || starts_with_stamp(lines.rest(), layout.comment)
    };
    lines.skip_blank();
    if ends_run(lines) {
        return Record::flawed(DamageKind::StampWithoutCommand);
    }
    let text_start = lines.offset();
    let mut command = lines.line();
    let mut run = lines.clone();
    while !ends_run(&run) {
        run.line();
    }
    if run.offset() > lines.offset()
        && run.offset() - start <= layout.reach
        && !(run_goes_on && run.rest().is_empty())
    {
        command = without_last_newlines(run.since(text_start));
        *lines = run;
    }
    Record::of(Event::read(command, NonZeroU64::new(time)), true)
}

pub(super) fn write(
    event: &Event<'_>,
    layout: Layout,
    place: Place,
    out: &mut Vec<u8>,
    losses: &mut Losses,
) -> bool {
    let (command, start) = (event.command(), out.len());
    // Once there is a stamp, only another one ends an event. `#0` gives no time.
    let stamped = event.time.is_some()
        || place == Place::AfterStamp
        || (place == Place::Start && detect::is_misleading(command, place));
    if stamped {
        out.push(layout.comment);
        _ = writeln!(out, "{}", event.time().unwrap_or(0));
    }
    let mut changed = command.starts_with(b"\n") || command.ends_with(b"\n");
    let mut count = 0;
    for line in command.split(|&byte| byte == b'\n') {
        let line_start = out.len();
        changed |= push_line(line, out);
        // bash takes any line that starts like a stamp for one. A first line can forge no event.
        let written = &out[line_start..];
        if starts_with_stamp(written, layout.comment)
            || (count > 0 && written[0] == layout.comment && written[1].is_ascii_digit())
        {
            out.insert(line_start, b' ');
            changed = true;
        }
        count += 1;
    }
    losses.changed += u64::from(changed);
    losses.split += u64::from(
        count > 1 && (!stamped || !layout.shell_joins_lines || out.len() - start > layout.reach),
    );
    stamped
}
