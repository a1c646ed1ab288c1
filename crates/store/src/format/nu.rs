//! nushell's text file: one command a line, in UTF-8, with `<\n>` for a newline.

use std::borrow::Cow;

use memchr::memmem;

use super::{Lines, Place, Record, detect, push_line};
use crate::{DamageKind, Event, Losses};

pub(super) const NEWLINE: &str = r"<\n>";

pub(super) fn read<'a>(lines: &mut Lines<'a>) -> Record<'a> {
    let line = lines.line();
    if line.is_empty() {
        return Record::flawed(DamageKind::BlankLine);
    }
    let mut command = Cow::Borrowed(line);
    if line.contains(&b'\\') {
        let (mut joined, mut copied) = (Vec::new(), 0);
        for place in memmem::find_iter(line, NEWLINE) {
            joined.extend([&line[copied..place], b"\n"].concat());
            copied = place + NEWLINE.len();
        }
        command = [&joined, &line[copied..]].concat().into();
    }
    let flaw = (!line.is_ascii() && str::from_utf8(line).is_err()).then_some(DamageKind::NotUtf8);
    Record { flaw, ..Record::of(Event::read(command, None), false) }
}

pub(super) fn write(event: &Event<'_>, place: Place, out: &mut Vec<u8>, losses: &mut Losses) {
    // One invalid byte would make nushell refuse the whole file.
    let text = String::from_utf8_lossy(event.command());
    let mut changed = matches!(text, Cow::Owned(_)) || text.contains(NEWLINE);
    let start = out.len();
    changed |= push_line(text.replace('\n', NEWLINE).as_bytes(), out);
    if place == Place::Start && detect::spoils_start(&out[start..]) {
        out.insert(start, b' ');
        changed = true;
    }
    losses.changed += u64::from(changed);
}
