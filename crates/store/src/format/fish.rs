//! fish: `- cmd: text`, then indented keys. It looks like YAML, and is not.

use std::{borrow::Cow, io::Write, num::NonZeroU64};

use super::{Lines, Record, lines::number_line, push_line};
use crate::{DamageKind, Event, Format, Losses, event::Extra};

pub(super) const COMMAND: &[u8] = b"- cmd: ";
const WHEN: &[u8] = b"  when: ";

pub(super) fn read<'a>(lines: &mut Lines<'a>) -> Record<'a> {
    let first = lines.line();
    let text = match first.strip_prefix(COMMAND) {
        Some(text) => text,
        None if first.trim_ascii().is_empty() => return Record::default(),
        None if COMMAND.starts_with(first) => b"",
        None => return Record::flawed(DamageKind::Unreadable),
    };
    let (mut time, mut extra) = (None, Vec::new());
    while matches!(lines.rest(), [b' ' | b'\n', ..]) {
        let line = lines.line();
        match line.strip_prefix(WHEN).and_then(number_line) {
            // Half of a time or of a path is worse than none.
            _ if lines.was_cut() && !(line.starts_with(WHEN) && line.len() >= WHEN.len() + 10) => {}
            Some(seconds) => time = NonZeroU64::new(seconds),
            None if line.trim_ascii().is_empty() => {}
            None => _ = push_line(line, &mut extra),
        }
    }
    if text.is_empty() {
        return Record::flawed(DamageKind::StampWithoutCommand);
    }
    let extra =
        (!extra.is_empty()).then(|| Extra { format: Format::Fish.name(), text: extra.into() });
    Record::of(Event::read(unescaped(text), time).with_extra(extra), true)
}

fn unescaped(text: &[u8]) -> Cow<'_, [u8]> {
    if !text.contains(&b'\\') {
        return text.into();
    }
    let (mut plain, mut bytes) = (Vec::with_capacity(text.len()), text.iter().copied().peekable());
    while let Some(byte) = bytes.next() {
        let escaped =
            if byte == b'\\' { bytes.next_if(|next| matches!(next, b'\\' | b'n')) } else { None };
        plain.push(if escaped == Some(b'n') { b'\n' } else { byte });
    }
    plain.into()
}

pub(super) fn write(event: &Event<'_>, out: &mut Vec<u8>, losses: &mut Losses) {
    let mut escaped = Vec::with_capacity(event.command().len());
    for &byte in event.command() {
        match byte {
            b'\\' => escaped.extend(b"\\\\"),
            b'\n' => escaped.extend(b"\\n"),
            _ => escaped.push(byte),
        }
    }
    out.extend_from_slice(COMMAND);
    losses.changed += u64::from(push_line(&escaped, out));
    if let Some(time) = event.time {
        out.extend_from_slice(WHEN);
        _ = writeln!(out, "{time}");
    }
    out.extend_from_slice(event.extra_in(Format::Fish.name()));
}
