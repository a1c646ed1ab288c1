//! What a hook keeps for histx from one call to the next.

use serde::{Deserialize, Serialize};

use crate::numbers::NumbersFile;

#[derive(Debug, Default, Deserialize, Serialize)]
pub struct Memory {
    /// The last substitution and search.
    pub expander: histx_expand::Memory,
    /// Once event numbers have been used.
    pub numbers: Option<NumbersFile>,
    /// The key that expands in place has just declined the settled line, since it is an event.
    pub declined: bool,
}

impl Memory {
    /// What cannot be read, as after an upgrade in the middle of a session, is forgotten.
    pub fn read(text: &[u8]) -> Self {
        serde_json::from_slice(text).unwrap_or_default()
    }

    pub fn write(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}
