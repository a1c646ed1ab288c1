//! node's REPL and mongosh: one command a line, the newest first.
//!
//! node 26 stores a command of several lines with CR between them, the last line first.

use super::plain::Plain;
use crate::spec::{Definition, Storage, known};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| file.is_named("node_repl_history") || file.is_named("mongosh_repl_history"),
    places: |home| {
        known([
            home.path("NODE_REPL_HISTORY"),
            home.join(".node_repl_history"),
            home.join(".mongodb/mongosh/mongosh_repl_history"),
        ])
    },
    ..Definition::new("node", Storage::Lines(&Plain::NewestFirst))
};
