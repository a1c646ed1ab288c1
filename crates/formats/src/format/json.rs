//! JSON Lines: `{"command": "...", "time": 1700000000, "duration": 3}`.
//!
//! A command that is not UTF-8 is in `command_base64`. A time may be text: a decimal number or ISO
//! 8601. Any other text is an error.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use histx_history::Event;
use memchr::memmem;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::json_keys;
use crate::{
    MASK, Texts,
    emit::push_number,
    members::{JSON, extra_of, members_of},
    scan::{Lines, any_byte, is_utf8, seconds, seconds_of_text},
    spec::{
        BlockEnd, DamageKind, Definition, Evidence, Header, LineFormat, Record, Stamps, Storage,
        Style, Traits, Writing, Written,
    },
};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| file.name.ends_with(".jsonl") || file.name.ends_with(".json"),
    ..Definition::new(JSON, Storage::Lines(&Json))
};

const KEYS: [&str; 4] = ["command", "command_base64", "time", "duration"];

#[derive(Debug)]
struct Json;

impl LineFormat for Json {
    fn traits(&self) -> Traits {
        Traits { stamps: Stamps::Required, holds_durations: true, ..Traits::USUAL }
    }

    fn header(&self, line: &[u8], _: Option<u8>) -> Option<Header> {
        let is_record =
            line.starts_with(br#"{"command"#) || (line.starts_with(b"{") && event(line).is_some());
        is_record.then_some(Header::UNMISTAKABLE)
    }

    fn spelling(&self, lines: &[u8]) -> Evidence {
        let is_cut_record = matches!(lines.trim_ascii(), [] | [b'{', ..]);
        if is_cut_record || memmem::find(lines, br#""command":"#).is_some() {
            Evidence::Possible
        } else {
            Evidence::None
        }
    }

    fn doubt(&self, head: &[u8]) -> Option<&'static str> {
        let first = event(Lines::new(head).line())?;
        json_keys::has_unread_time(&first).then_some(json_keys::TIME_NOT_READ)
    }

    fn read<'a>(&self, lines: &mut Lines<'a>, _: Style, _: BlockEnd) -> Record<'a> {
        let line = lines.line().trim_ascii();
        match event(line) {
            Some(event) if event.command().is_empty() => {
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

    fn needs_no_ending(&self, record: &[u8]) -> bool {
        event(record.trim_ascii()).is_some()
    }

    fn may_disguise(&self, block: &[u8]) -> bool {
        memmem::find(block, br"\u").is_some() || memmem::find(block, b"_base64").is_some()
    }

    fn scrubbed(&self, extra: &[u8], secrets: &Texts) -> Option<Vec<u8>> {
        let members = members_of(extra);
        let masked = masked_members(&members, secrets);
        (masked != members)
            .then(|| extra_of(masked).map_or_else(Vec::new, |extra| extra.text.into_owned()))
    }

    fn write(&self, event: &Event<'_>, _: Writing, out: &mut Vec<u8>) -> Written {
        push_command(event.command(), out);
        if (event.time(), event.duration()) == (None, None) {
            out.extend_from_slice(br#","time":null,"duration":null"#);
        } else {
            out.extend_from_slice(br#","time":"#);
            push_optional(event.time(), out);
            out.extend_from_slice(br#","duration":"#);
            push_optional(event.duration().map(u64::from), out);
        }
        out.extend_from_slice(event.extra_in(DEFINITION.name));
        out.extend_from_slice(b"}\n");
        Written::STAMPED
    }
}

fn push_command(command: &[u8], out: &mut Vec<u8>) {
    let needs_escape = |byte| (byte < b' ') | (byte == b'"') | (byte == b'\\');
    if !any_byte(command, needs_escape) && is_utf8(command) {
        out.extend_from_slice(br#"{"command":""#);
        out.extend_from_slice(command);
        out.push(b'"');
    } else if let Ok(text) = str::from_utf8(command) {
        out.extend_from_slice(br#"{"command":"#);
        _ = serde_json::to_writer(out, text);
    } else {
        _ = write!(out, r#"{{"command_base64":"{}""#, BASE64_STANDARD.encode(command));
    }
}

fn push_optional(number: Option<u64>, out: &mut Vec<u8>) {
    match number {
        Some(number) => push_number(number, out),
        None => out.extend_from_slice(b"null"),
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
    match serde_json::from_slice::<Object>(line) {
        Ok(object) if line.starts_with(b"{") => object.into_event(),
        _ => event_of(serde_json::from_slice(line).ok()?),
    }
}

/// Also takes members that we do not know, and numbers as other programs write them.
pub(super) fn event_of(object: Value) -> Option<Event<'static>> {
    let Value::Object(mut members) = object else { return None };
    json_keys::fill_time(&mut members);
    let (mut known, unknown): (Map<_, _>, Map<_, _>) =
        members.into_iter().partition(|(key, _)| KEYS.contains(&key.as_str()));
    for key in ["time", "duration"] {
        let Some(value) = known.get_mut(key) else { continue };
        match value {
            Value::String(text) if text.is_empty() => *value = Value::Null,
            Value::String(text) => *value = seconds_of_text(text)?.into(),
            Value::Number(number) if !number.is_u64() => {
                *value = number
                    .as_f64()
                    .filter(|&seconds| seconds >= 0.0)
                    .map(|seconds| seconds as u64)
                    .into();
            }
            _ => {}
        }
    }
    let object: Object = serde_json::from_value(known.into()).ok()?;
    Some(object.into_event()?.with_extra(extra_of(unknown)))
}

impl Object {
    fn into_event(self) -> Option<Event<'static>> {
        let command = match (self.command, self.command_base64) {
            (Some(text), _) => text.into_bytes(),
            (None, encoded) => BASE64_STANDARD.decode(encoded?).ok()?,
        };
        Some(Event::from_file(command, self.time.and_then(seconds)).with_duration(self.duration))
    }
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
        .filter(|event| !event.command().is_empty())
}

fn masked_members(members: &Map<String, Value>, secrets: &Texts) -> Map<String, Value> {
    members.iter().map(|(key, value)| (masked_text(key, secrets), masked(value, secrets))).collect()
}

fn masked(value: &Value, secrets: &Texts) -> Value {
    match value {
        Value::String(text) => masked_text(text, secrets).into(),
        Value::Array(values) => values.iter().map(|value| masked(value, secrets)).collect(),
        Value::Object(members) => masked_members(members, secrets).into(),
        Value::Number(number) if secrets.are_in(number.to_string().as_bytes()) => MASK.into(),
        _ => value.clone(),
    }
}

fn masked_text(text: &str, secrets: &Texts) -> String {
    String::from_utf8_lossy(&secrets.masked(text.as_bytes())).into_owned()
}
