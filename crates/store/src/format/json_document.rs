//! JSON as other programs write it: an array of the objects of [`json`](super::json), or those indented.

use serde_json::{Deserializer, Value};

use super::{json, xonsh};
use crate::{
    error::{Cause, Error},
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
    (in_array.is_some() || is_indented)
        && !xonsh::recognises(head)
        && members.trim_ascii_start().starts_with(b"\"")
        && memchr::memmem::find(members, b"\":").is_some()
}

/// With its database, nushell's `history | to json` has another name for the time, and nanoseconds.
fn from_nushell(mut object: Value) -> Value {
    if let Some(members) = object.as_object_mut().filter(|members| !members.contains_key("time"))
        && let Some(time) = members.remove("start_timestamp")
    {
        let seconds = members.get("duration").and_then(Value::as_u64).map(|it| it / 1_000_000_000);
        members.extend([("time".into(), time), ("duration".into(), seconds.into())]);
    }
    object
}

fn events(text: &[u8]) -> Result<Contents, Error> {
    let (mut events, mut place) = (Vec::new(), 0);
    for value in Deserializer::from_slice(text).into_iter() {
        let objects = match value.map_err(|error| Cause::Malformed(format!("bad JSON: {error}")))? {
            Value::Array(objects) => objects,
            object => vec![object],
        };
        for object in objects {
            place += 1;
            let event = json::event_of(from_nushell(object)).ok_or_else(|| {
                Cause::Malformed(format!(
                    "JSON value {place} is no event: it needs a `command`, and a `time` in seconds or ISO 8601 if any"
                ))
            })?;
            events.extend((!event.command().is_empty()).then_some(event));
        }
    }
    Ok(events.into())
}
