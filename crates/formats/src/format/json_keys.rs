//! The keys under which other programs' JSON has the command and its time.
//!
//! The first that is present counts. Case, `_`, `-` and `@` do not matter, and a `duration` is in
//! the unit of the time. If the first event has no time that can be read, but a field looks like
//! one, the user is told.

use histx_history::Event;
use serde_json::{Map, Value};

use crate::{
    members::members_of,
    scan::{seconds, seconds_of_text},
};

/// The likeliest come first. Case, `_`, `-` and `@` count for nothing.
const COMMAND: &str = "command cmd commandline cmdline inp argv";
const TIME: &str = "time starttimestamp starttime startexecutiontime startedat started start \
                    timestamp whenrun when ts tsb datetime date createdat epoch unixtime";

pub(super) const TIME_NOT_READ: &str = "its events have no time, since histx cannot read the field that may hold it; \
     give them a `time` in seconds or ISO 8601";

type Members = Map<String, Value>;

/// The members with any of these `names`, in the order of the names.
fn named<'a>(
    members: &'a Members,
    names: &'a str,
) -> impl Iterator<Item = (&'a String, &'a Value)> {
    let is_named = |key: &str, name: &str| {
        let letters = key.bytes().filter(|byte| !b"_-@".contains(byte));
        letters.map(|letter| letter.to_ascii_lowercase()).eq(name.bytes())
    };
    names
        .split(' ')
        .flat_map(move |name| members.iter().filter(move |(key, _)| is_named(key, name)))
}

/// The key of the command, if that is not ours.
pub(super) fn other_command_key(members: &Members) -> Option<&String> {
    let is_ours = members.contains_key("command") || members.contains_key("command_base64");
    let found = named(members, COMMAND).find(|(_, value)| value.is_string());
    found.filter(|_| !is_ours).map(|(key, _)| key)
}

/// Fills a missing `time` from another member, and gives that one's key. A `duration` is taken
/// to be in the unit of that time, and becomes seconds.
pub(super) fn fill_time(members: &mut Members) -> Option<String> {
    if members.get("time").is_some_and(|time| !time.is_null()) {
        return None;
    }
    let (key, time, unit) = named(members, TIME).find_map(|(key, value)| {
        // nushell writes the time as text or not at all, and the duration in nanoseconds.
        if key == "start_timestamp" && !value.is_number() {
            return Some((key.clone(), value.as_str().and_then(seconds_of_text), 1_000_000_000));
        }
        let time = time_in(value)?;
        Some((key.clone(), Some(time), value.as_u64().map_or(1, |ticks| ticks / time)))
    })?;
    if members.insert("time".into(), time.into()).is_none()
        && let Some(duration) = members.get_mut("duration")
        && let Some(ticks) = duration.as_u64()
    {
        *duration = (ticks / unit).into();
    }
    Some(key)
}

fn time_in(value: &Value) -> Option<u64> {
    /// A smaller number, which would be a time before 1973, more likely counts something else.
    const EARLIEST: u64 = 100_000_000;
    let time = match value {
        Value::String(text) => seconds_of_text(text)?,
        Value::Number(number) => {
            seconds(number.as_u64().or(number.as_f64().map(|it| it as u64))?)?.get()
        }
        // A start and an end.
        Value::Array(values) => time_in(values.first()?)?,
        _ => return None,
    };
    Some(time).filter(|&time| time >= EARLIEST)
}

/// Whether an event has no time, but a field that is named or spelled like one.
pub(super) fn has_unread_time(event: &Event<'_>) -> bool {
    let Some(extra) = event.extra().filter(|_| event.time().is_none()) else { return false };
    let members = members_of(&extra.text);
    named(&members, TIME).any(|(_, value)| !value.is_null())
        || members.values().any(|value| time_in(value).is_some())
}
