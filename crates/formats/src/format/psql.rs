//! PostgreSQL's psql: one command a line, with the byte 1 for a newline.

use super::plain::Plain;
use crate::spec::{Definition, Storage, known};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| file.is_named("psql_history"),
    places: |home| known([home.path("PSQL_HISTORY"), home.join(".psql_history")]),
    ..Definition::new("psql", Storage::Lines(&Plain::NewlineAs(1)))
};
