//! fish: `- cmd: text`, then indented keys. It looks like YAML, and is not.

use std::{borrow::Cow, io::Write, num::NonZeroU64};

use crate::{
    event::{Event, Extra},
    spec::*,
};

pub(super) static DEFINITION: Definition = Definition { name: "fish", storage: &Fish };

const COMMAND: &[u8] = b"- cmd: ";
const WHEN: &[u8] = b"  when: ";

#[derive(Debug)]
struct Fish;

impl LineFormat for Fish {
    fn traits(&self) -> Traits {
        Traits {
            stamps: Stamps::Required,
            holds_durations: false,
            is_raw: false,
            locking: Locking::FolderAndFile,
            replacing: Replacing::Rename,
        }
    }

    fn header(&self, line: &[u8], _: Option<u8>) -> Option<Header> {
        line.starts_with(COMMAND).then_some(Header::UNMISTAKABLE)
    }

    fn spelling(&self, lines: &[u8]) -> Evidence {
        let is_cut_record = COMMAND.starts_with(lines.trim_ascii());
        if is_cut_record { Evidence::Possible } else { Evidence::None }
    }

    fn read<'a>(&self, lines: &mut Lines<'a>, _: Style, _: BlockEnd) -> Record<'a> {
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
                _ if lines.was_cut()
                    && !(line.starts_with(WHEN) && line.len() >= WHEN.len() + 10) => {}
                Some(seconds) => time = NonZeroU64::new(seconds),
                None if line.trim_ascii().is_empty() => {}
                None => _ = push_line(line, &mut extra),
            }
        }
        if text.is_empty() {
            return Record::flawed(DamageKind::StampWithoutCommand);
        }
        let extra =
            (!extra.is_empty()).then(|| Extra { format: DEFINITION.name, text: extra.into() });
        Record::of(Event::read(unescaped(text), time).with_extra(extra), true)
    }

    fn starts_record(&self, _: &[u8], rest: &[u8]) -> bool {
        !rest.starts_with(b" ") && !rest.starts_with(b"\n")
    }

    fn write(&self, event: &Event<'_>, _: Writing, out: &mut Vec<u8>, losses: &mut Losses) -> bool {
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
        out.extend_from_slice(event.extra_in(DEFINITION.name));
        true
    }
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
