//! The fields of an event that only JSON and the databases hold. They are kept as JSON members.

use histx_history::{Event, Extra};
use serde_json::{Map, Value};

/// The name of the format that writes them.
pub const JSON: &str = "json";

/// What only some histories know of an event.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Details {
    /// The folder that it ran in.
    pub folder: Option<String>,
    /// How it ended.
    pub exit_status: Option<i64>,
}

impl Details {
    /// Those that `event` has.
    pub fn of(event: &Event<'_>) -> Self {
        let members = event.extra().map(|_| members_of(event.extra_in(JSON))).unwrap_or_default();
        Self {
            folder: members.get("cwd").and_then(Value::as_str).map(str::to_owned),
            exit_status: members.get("exit_status").and_then(Value::as_i64),
        }
    }
}

/// The extra parts of an event that has these `members`.
pub fn extra_of(members: Map<String, Value>) -> Option<Extra<'static>> {
    let text: String =
        members.into_iter().map(|(key, value)| format!(",{}:{value}", Value::from(key))).collect();
    (!text.is_empty()).then(|| Extra { format: JSON, text: text.into_bytes().into() })
}

/// The members in the `text` of an event's extra parts.
pub fn members_of(text: &[u8]) -> Map<String, Value> {
    let members = text.strip_prefix(b",").unwrap_or(text);
    serde_json::from_slice(&[b"{", members, b"}"].concat()).unwrap_or_default()
}
