//! McFly's SQLite database.

use crate::spec::{Definition, Schema, Storage};

pub(super) static DEFINITION: Definition = Definition {
    places: |home| {
        let folders = ["mcfly/history.db", "McFly/history.db", "McFly/data/history.db"];
        let in_data = folders.into_iter().flat_map(|rest| home.data_on_any_system(rest));
        home.join(".mcfly/history.db").into_iter().chain(in_data).collect()
    },
    ..Definition::new("mcfly", Storage::Database(&SCHEMA))
};

static SCHEMA: Schema =
    Schema::of_view("SELECT rowid, cmd, when_run, NULL, dir, exit_code, NULL FROM main.commands");

/// What to tell the user of a file that is read as plain lines, if it is McFly's dump as CSV.
pub(super) fn doubt_of_plain_lines(head: &[u8]) -> Option<&'static str> {
    head.starts_with(b"cmd,when_run\n").then_some(
        "this seems to be McFly's dump as CSV, and each whole line was read as a command; \
         name its history.db, or dump it as JSON",
    )
}
