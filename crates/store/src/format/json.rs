//! JSON Lines: `{"command": "...", "time": 1700000000, "duration": 3}`.

use std::{io::Write, num::NonZeroU64};

use base64::prelude::{BASE64_STANDARD, Engine};
use memchr::memmem;
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::{
    event::{Event, Extra},
    spec::*,
};

pub(super) static DEFINITION: Definition = Definition { name: "json", storage: &Json };

const KEYS: [&str; 4] = ["command", "command_base64", "time", "duration"];

#[derive(Debug)]
struct Json;

impl LineFormat for Json {
    fn traits(&self) -> Traits {
        Traits {
            stamps: Stamps::Required,
            holds_durations: true,
            is_raw: false,
            locking: Locking::File,
            replacing: Replacing::Rename,
        }
    }

    fn header(&self, line: &[u8], _: Option<u8>) -> Option<Header> {
        let is_record =
            line.starts_with(br#"{"command"#) || (line.starts_with(b"{") && event(line).is_some());
        is_record.then_some(Header::UNMISTAKABLE)
    }

    fn spelling(&self, lines: &[u8]) -> Evidence {
        let is_cut_record = matches!(lines.trim_ascii(), [] | [b'{', ..]);
        if is_cut_record { Evidence::Possible } else { Evidence::None }
    }

    fn read<'a>(&self, lines: &mut Lines<'a>, _: Style, _: BlockEnd) -> Record<'a> {
        let line = lines.line().trim_ascii();
        match event(line) {
            Some(event) if event.command.is_empty() => {
                Record::flawed(DamageKind::StampWithoutCommand)
            }
            Some(event) => Record::of(event, true),
            None if line.is_empty() => Record::default(),
            None => match salvaged(line) {
                Some(event) => Record {
                    flaw: (!lines.was_cut()).then_some(DamageKind::CutRecord),
                    ..Record::of(event, true)
                },
                None if lines.was_cut() && line.starts_with(b"{") && !line.ends_with(b"}") => {
                    Record::flawed(DamageKind::StampWithoutCommand)
                }
                None => Record::flawed(DamageKind::Unreadable),
            },
        }
    }

    fn may_disguise(&self, block: &[u8]) -> bool {
        memmem::find(block, br"\u").is_some() || memmem::find(block, b"_base64").is_some()
    }

    fn write(&self, event: &Event<'_>, _: Writing, out: &mut Vec<u8>, _: &mut Losses) -> bool {
        match str::from_utf8(event.command()) {
            Ok(text) => {
                out.extend_from_slice(br#"{"command":"#);
                _ = serde_json::to_writer(&mut *out, text);
            }
            Err(_) => {
                _ = write!(
                    out,
                    r#"{{"command_base64":"{}""#,
                    BASE64_STANDARD.encode(event.command())
                )
            }
        }
        for (key, value) in [
            (&br#","time":"#[..], event.time()),
            (br#","duration":"#, event.duration.map(u64::from)),
        ] {
            out.extend_from_slice(key);
            _ = serde_json::to_writer(&mut *out, &value);
        }
        out.extend_from_slice(event.extra_in(DEFINITION.name));
        out.extend_from_slice(b"}\n");
        true
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Object {
    command: Option<String>,
    command_base64: Option<String>,
    time: Option<u64>,
    duration: Option<u32>,
}

fn event(line: &[u8]) -> Option<Event<'static>> {
    let quick = serde_json::from_slice(line).ok().filter(|_| line.starts_with(b"{"));
    let (object, extra): (Object, _) =
        quick.map(|object| (object, None)).or_else(|| with_unknown_members(line))?;
    let command = match (object.command, object.command_base64) {
        (Some(text), _) => text.into_bytes(),
        (None, encoded) => BASE64_STANDARD.decode(encoded?).ok()?,
    };
    Some(
        Event {
            duration: object.duration,
            ..Event::read(command, object.time.and_then(NonZeroU64::new))
        }
        .with_extra(extra),
    )
}

fn with_unknown_members(line: &[u8]) -> Option<(Object, Option<Extra<'static>>)> {
    let mut members: Map<String, Value> = serde_json::from_slice(line).ok()?;
    // Other programs write fractions of a second.
    for (_, seconds) in
        members.iter_mut().filter(|(key, value)| KEYS.contains(&key.as_str()) && value.is_f64())
    {
        *seconds = seconds.as_f64().map(|seconds| seconds as u64).into();
    }
    let (known, unknown): (Map<_, _>, Map<_, _>) =
        members.into_iter().partition(|(key, _)| KEYS.contains(&key.as_str()));
    let extra: String =
        unknown.into_iter().map(|(key, value)| format!(",{}:{value}", Value::from(key))).collect();
    Some((
        serde_json::from_value(known.into()).ok()?,
        (!extra.is_empty())
            .then(|| Extra { format: DEFINITION.name, text: extra.into_bytes().into() }),
    ))
}

/// The event of a line that was cut inside its command, or after it.
fn salvaged(line: &[u8]) -> Option<Event<'static>> {
    let whole_members = line
        .iter()
        .rposition(|&byte| byte == b',')
        .filter(|_| !line.ends_with(b"}"))
        .map(|comma| [&line[..comma], b"}"].concat());
    let closed = [
        whole_members,
        Some([line, b"\"}"].concat()),
        line.ends_with(b"\"").then(|| [line, b"}"].concat()),
    ];
    closed
        .into_iter()
        .flatten()
        .find_map(|line| event(&line))
        .filter(|event| !event.command.is_empty())
}
