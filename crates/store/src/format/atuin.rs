//! atuin's SQLite database. It is never written: atuin keeps a second, encrypted copy in step with it.

use crate::spec::{Definition, Schema, Storage, known};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| file.folder == "atuin" && file.name == "history.db",
    places: |home| {
        let own_folder = home.path("ATUIN_HOME").or_else(|| home.join(".atuin"));
        known([
            home.path("ATUIN_DB_PATH"),
            home.data("atuin/history.db"),
            own_folder.map(|folder| folder.join("data/history.db")),
        ])
    },
    ..Definition::new("atuin", Storage::Database(&SCHEMA))
};

static SCHEMA: Schema = Schema {
    command: "command",
    time: "timestamp",
    duration: "duration",
    ticks_per_second: 1_000_000_000,
    directory: "cwd",
    status: "exit",
    host: "hostname",
    deleted: Some("deleted_at"),
    order: "timestamp",
    version: None,
    creation: None,
};
