//! The fields of an event that only JSON and the databases hold. They are kept as JSON members.

use serde_json::{Map, Value};

use crate::event::Extra;

/// The name of the format that writes them.
pub(crate) const JSON: &str = "json";

pub(crate) fn extra_of(members: Map<String, Value>) -> Option<Extra<'static>> {
    let text: String =
        members.into_iter().map(|(key, value)| format!(",{}:{value}", Value::from(key))).collect();
    (!text.is_empty()).then(|| Extra { format: JSON, text: text.into_bytes().into() })
}

pub(crate) fn members_of(text: &[u8]) -> Map<String, Value> {
    let members = text.strip_prefix(b",").unwrap_or(text);
    serde_json::from_slice(&[b"{", members, b"}"].concat()).unwrap_or_default()
}
