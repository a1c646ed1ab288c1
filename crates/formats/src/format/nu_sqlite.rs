//! nushell's SQLite database.

use super::nu_config;
use crate::spec::{Definition, Schema, Storage};

pub(super) static DEFINITION: Definition = Definition {
    variant_of: Some("nu"),
    owns_name: |file| file.name == "history.sqlite3",
    own_names: &["history.sqlite3"],
    places: nu_config::database_places,
    other_places: nu_config::all_database_places,
    ..Definition::new("nu-sqlite", Storage::Database(&SCHEMA))
};

static SCHEMA: Schema = Schema {
    command: "command_line",
    time: "start_timestamp",
    duration: "duration_ms",
    ticks_per_second: 1_000,
    directory: "cwd",
    status: "exit_status",
    host: "hostname",
    deleted: None,
    order: "id",
    version: Some(0),
    view: None,
    // nushell adds its indexes when it opens the file.
    creation: Some(
        "PRAGMA application_id = 1151497937;
         CREATE TABLE IF NOT EXISTS history (
             id INTEGER PRIMARY KEY AUTOINCREMENT, command_line TEXT NOT NULL, start_timestamp INTEGER,
             session_id INTEGER, hostname TEXT, cwd TEXT, duration_ms INTEGER, exit_status INTEGER,
             more_info TEXT
         ) STRICT",
    ),
};
