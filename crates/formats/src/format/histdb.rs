//! zsh-histdb's SQLite database, which keeps each command and each place once.

use crate::spec::{Definition, Schema, Storage, known};

pub(super) static DEFINITION: Definition = Definition {
    places: |home| known([home.path("HISTDB_FILE"), home.join(".histdb/zsh-history.db")]),
    ..Definition::new("histdb", Storage::Database(&SCHEMA))
};

static SCHEMA: Schema = Schema::of_view(
    "SELECT runs.rowid, argv, start_time, duration, dir, exit_status, host
     FROM main.history AS runs
     JOIN main.commands ON commands.rowid = command_id
     LEFT JOIN main.places ON places.rowid = place_id",
);
