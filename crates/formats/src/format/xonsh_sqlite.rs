//! xonsh's SQLite database.

use super::xonsh;
use crate::spec::{Definition, Schema, Storage, known};

pub(super) static DEFINITION: Definition = Definition {
    variant_of: Some("xonsh"),
    places: |home| known([xonsh::data_folder(home).map(|data| data.join("xonsh-history.sqlite"))]),
    ..Definition::new("xonsh-sqlite", Storage::Database(&SCHEMA))
};

static SCHEMA: Schema = Schema::of_view(
    "SELECT rowid, rtrim(inp, char(10)), CAST(tsb AS INTEGER), CAST(tse - tsb AS INTEGER), cwd, rtn, NULL
     FROM main.xonsh_history",
);
