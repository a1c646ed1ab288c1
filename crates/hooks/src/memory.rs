//! What a hook keeps for histx from one call to the next.

use serde::{Deserialize, Serialize};

use crate::numbers::NumbersFile;

#[derive(Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Memory {
    /// The last substitution and search.
    pub expander: histx_expand::Memory,
    /// Once event numbers have been used.
    pub numbers: Option<NumbersFile>,
    /// The last line, if it waits in the editor because a reference was doubtful.
    pub doubted: Option<Doubted>,
    /// nushell's numbers do not date from its start, so nothing tells older commands from those of
    /// other shells. What comes from the file is then shown before it runs.
    pub may_see_other_shells: bool,
}

#[derive(Debug, Deserialize, Serialize)]
pub struct Doubted {
    pub typed: Vec<u8>,
    pub shown: Vec<u8>,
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
