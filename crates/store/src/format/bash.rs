//! bash: raw lines, each perhaps after a stamp, `#EPOCH`.
//!
//! In a file that starts with a stamp, the lines between two stamps are one event. Anywhere else a
//! bash that writes no stamps may have added lines, so a stamp covers one command.

use std::num::NonZeroU64;

use memchr::{memchr, memchr_iter};

use crate::{event::Event, spec::*};

pub(super) static DEFINITION: Definition = Definition { name: "bash", storage: &Bash };

/// The most bytes between two stamps that are one event.
const LONGEST_RUN: usize = 16 << 20;

/// The most bytes that a stamp covers with no stamp to end them. To read a file's last line, we
/// must look this far back.
fn reach(style: Style) -> usize {
    if style.starts_stamped { 1 << 20 } else { 64 << 10 }
}

/// The most bytes that a stamp covers, if its lines end as `end` says.
fn reach_before(end: BlockEnd, style: Style) -> usize {
    if style.starts_stamped && end == BlockEnd::Closed { LONGEST_RUN } else { reach(style) }
}

#[derive(Debug)]
struct Bash;

impl LineFormat for Bash {
    fn traits(&self) -> Traits {
        Traits {
            stamps: Stamps::Delimiting,
            holds_durations: false,
            is_raw: true,
            locking: Locking::File,
            replacing: Replacing::Rename,
        }
    }

    fn header(&self, line: &[u8], comment: Option<u8>) -> Option<Header> {
        let (&mark, digits) = line.split_first()?;
        let could_be =
            mark == b'#' || (mark.is_ascii_punctuation() && (9..=11).contains(&digits.len()));
        (comment.map_or(could_be, |comment| mark == comment) && number_line(digits).is_some())
            .then_some(Header { comment: Some(mark), is_unmistakable: digits.len() >= 9 })
    }

    #[inline(always)]
    fn read<'a>(&self, lines: &mut Lines<'a>, style: Style, end: BlockEnd) -> Record<'a> {
        let start = lines.offset();
        let first = lines.line();
        let Some(time) = stamp(first, style.comment) else {
            return match first {
                [] => Record::default(),
                [only] if *only == style.comment && lines.was_cut() => {
                    Record::flawed(DamageKind::StampWithoutCommand)
                }
                _ => Record::of(Event::read(first, None), false),
            };
        };
        lines.skip_blank();
        if ends_run(lines, style) || lines.offset() - start > reach(style) {
            return Record::flawed(DamageKind::StampWithoutCommand);
        }
        let text_start = lines.offset();
        let mut command = lines.line();
        if !ends_run(lines, style) {
            command = with_later_lines(lines, start, text_start, style, end);
        }
        Record::of(Event::read(command, NonZeroU64::new(time)), true)
    }

    fn last_cut(&self, lines: &[u8], style: Style) -> Option<Cut> {
        let reach = reach_before(BlockEnd::Closed, style);
        match stamps(lines, style).next_back().filter(|stamp| lines.len() - stamp <= reach) {
            Some(stamp) => Some(Cut::closed(stamp)),
            None => Some(Cut::open(lines.len())),
        }
    }

    fn first_cut(&self, lines: &[u8], style: Style, end: BlockEnd) -> Option<Cut> {
        if let Some(stamp) = stamps(lines, style).next() {
            return Some(Cut::closed(stamp));
        }
        // A stamp may come just before these lines, so those within its reach stay behind.
        let beyond =
            lines.get(reach(style)..).filter(|_| lines.len() > reach_before(end, style))?;
        let at = reach(style) + memchr(b'\n', beyond)? + 1;
        (at < lines.len()).then_some(Cut::open(at))
    }

    fn write(
        &self,
        event: &Event<'_>,
        at: Writing,
        out: &mut Vec<u8>,
        losses: &mut Losses,
    ) -> bool {
        let (command, start, comment) = (event.command(), out.len(), at.style.comment);
        // Once there is a stamp, only another one ends an event. `#0` gives no time.
        let stamped = event.time.is_some()
            || at.place == Place::AfterStamp
            || (at.place == Place::Start && at.lookalikes.misleads(command, at.place));
        if stamped {
            out.push(comment);
            push_number(event.time().unwrap_or(0), out);
            out.push(b'\n');
        }
        let mut changed = command.starts_with(b"\n") || command.ends_with(b"\n");
        let mut count = 0;
        for line in command.split(|&byte| byte == b'\n') {
            let line_start = out.len();
            changed |= push_line(line, out);
            // bash takes any line that starts like a stamp for one. A first line can forge no event.
            let written = &out[line_start..];
            if stamp(written, comment).is_some()
                || (count > 0 && written[0] == comment && written[1].is_ascii_digit())
            {
                out.insert(line_start, b' ');
                changed = true;
            }
            count += 1;
        }
        let is_joined = stamped && at.style.starts_stamped && out.len() - start <= LONGEST_RUN;
        losses.changed += u64::from(changed);
        losses.split += u64::from(count > 1 && !is_joined);
        stamped
    }

    fn ending(&self, tail: &[u8], style: Style) -> &'static [u8] {
        match last_line(tail) {
            [] => b"",
            // Half a stamp would be text once it had a newline.
            [only] if *only == style.comment => b"0\n",
            _ => b"\n",
        }
    }
}

#[inline]
fn stamp(text: &[u8], comment: u8) -> Option<u64> {
    number_line(text.strip_prefix(&[comment])?)
}

/// Looking for stamps, not for lines, passes over a file that has none at full speed.
fn stamps(lines: &[u8], style: Style) -> impl DoubleEndedIterator<Item = usize> {
    memchr_iter(style.comment, lines).filter(move |&at| {
        matches!(lines[..at], [] | [.., b'\n']) && stamp(&lines[at..], style.comment).is_some()
    })
}

#[inline]
fn ends_run(lines: &Lines<'_>, style: Style) -> bool {
    let rest = lines.rest();
    rest.is_empty() || rest == [style.comment] || stamp(rest, style.comment).is_some()
}

/// The command whose stamp is at `start`, and whose first line, at `text_start`, has just been read.
#[cold]
fn with_later_lines<'a>(
    lines: &mut Lines<'a>,
    start: usize,
    text_start: usize,
    style: Style,
    block_end: BlockEnd,
) -> &'a [u8] {
    let mut run = lines.clone();
    while !ends_run(&run, style) && run.offset() - start <= reach_before(BlockEnd::Closed, style) {
        run.line();
    }
    let end = if run.rest().is_empty() { block_end } else { BlockEnd::Closed };
    if run.offset() - start <= reach_before(end, style) {
        *lines = run;
    }
    without_last_newlines(lines.since(text_start))
}
