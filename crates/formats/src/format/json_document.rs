//! JSON as other programs write it: the objects of [`json`](super::json) in an array, indented,
//! or with another key for the command.

use serde_json::{Deserializer, Value};

use super::{json, json_keys, xonsh};
use crate::{
    error::Error,
    scan::Lines,
    spec::{Contents, Definition, Storage, WholeFormat},
};

pub(super) static DEFINITION: Definition = Definition {
    variant_of: Some("json"),
    ..Definition::new(
        "json-document",
        Storage::Whole(WholeFormat { is_binary: false, recognises, events }),
    )
};

fn recognises(head: &[u8]) -> bool {
    let head = head.trim_ascii();
    let in_array = head.strip_prefix(b"[").map(<[u8]>::trim_ascii_start);
    let Some(members) = in_array.unwrap_or(head).strip_prefix(b"{") else {
        return in_array == Some(b"]");
    };
    let is_indented = Lines::new(members).line().trim_ascii().is_empty();
    (in_array.is_some() || is_indented || is_other_programs_lines(head))
        && !xonsh::recognises(head)
        && members.trim_ascii_start().starts_with(b"\"")
        && memchr::memmem::find(members, b"\":").is_some()
}

/// What to tell the user of a file that is read as plain lines, if only its first line is no JSON.
pub(super) fn doubt_of_plain_lines(head: &[u8]) -> Option<&'static str> {
    let mut lines = Lines::new(head);
    let is_remark = matches!(lines.line(), [b'/', b'/', ..] | [b'`', b'`', b'`', ..]);
    (is_remark && (recognises(lines.rest()) || xonsh::recognises(lines.rest()))).then_some(
        "this seems to be JSON except for its first line, so each line was read as a command; \
         remove that line",
    )
}

/// JSON Lines whose commands have another key. Writing ours into such a file would spoil it.
fn is_other_programs_lines(head: &[u8]) -> bool {
    let has_other_key = |line| {
        serde_json::from_slice(line)
            .is_ok_and(|members| json_keys::other_command_key(&members).is_some())
    };
    let mut lines = Lines::new(head).filter(|line| !line.trim_ascii().is_empty()).take(3);
    lines.next().is_some_and(has_other_key) && lines.all(|line| line.starts_with(b"{"))
}

fn with_our_keys(mut object: Value) -> Value {
    if let Some(members) = object.as_object_mut() {
        let key = json_keys::other_command_key(members).cloned();
        if let Some(command) = key.and_then(|key| members.remove(&key)) {
            members.insert("command".into(), command);
        }
        if let Some(key) = json_keys::fill_time(members) {
            members.remove(&key);
        }
    }
    object
}

fn events(text: &[u8]) -> Result<Contents, Error> {
    let (mut events, mut place) = (Vec::new(), 0);
    for value in Deserializer::from_slice(text).into_iter() {
        let objects = match value.map_err(|error| Error::Malformed(format!("bad JSON: {error}")))? {
            Value::Array(objects) => objects,
            object => vec![object],
        };
        for object in objects {
            place += 1;
            let event = json::event_of(with_our_keys(object)).ok_or_else(|| {
                Error::Malformed(format!(
                    "JSON value {place} is not an event: it needs a `command`, and its `time`, if it has one, must be in seconds or ISO 8601"
                ))
            })?;
            events.extend((!event.command().is_empty()).then_some(event));
        }
    }
    let doubt =
        events.first().is_some_and(json_keys::has_unread_time).then_some(json_keys::TIME_NOT_READ);
    Ok(Contents { events, doubts: doubt.into_iter().collect(), ..Contents::default() })
}
