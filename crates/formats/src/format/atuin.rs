//! atuin's SQLite database. It is never written: atuin keeps a second, encrypted copy in step with it.
//!
//! Rows that are marked as deleted are left out, and those with no time come first.

use std::{ffi::OsString, path::PathBuf};

use crate::spec::{Definition, Environment, Schema, Storage, known};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| file.folder == "atuin" && file.name == "history.db",
    places: |home| configured(home).map_or_else(|| usual_places(home), |path| vec![path]),
    other_places: usual_places,
    ..Definition::new("atuin", Storage::Database(&SCHEMA))
};

fn own_folder(home: &dyn Environment) -> Option<PathBuf> {
    home.path("ATUIN_HOME").or_else(|| home.join(".atuin"))
}

fn usual_places(home: &dyn Environment) -> Vec<PathBuf> {
    known([home.data("atuin/history.db"), own_folder(home).map(|it| it.join("data/history.db"))])
}

/// The file that a variable or atuin's settings name.
fn configured(home: &dyn Environment) -> Option<PathBuf> {
    let folders = known([home.path("ATUIN_CONFIG_DIR"), own_folder(home), home.config("atuin")]);
    let file = folders.iter().find_map(|folder| home.text_of(&folder.join("config.toml")));
    let settings: Option<toml::Table> = file.and_then(|file| file.parse().ok());
    let setting = |variable, key| {
        home.path(variable).or_else(|| expanded(home, settings.as_ref()?.get(key)?.as_str()?))
    };
    let in_data_folder = || Some(setting("ATUIN_DATA_DIR", "data_dir")?.join("history.db"));
    setting("ATUIN_DB_PATH", "db_path").or_else(in_data_folder)
}

/// With `~`, `$NAME` and `${NAME}` filled in.
fn expanded(home: &dyn Environment, path: &str) -> Option<PathBuf> {
    let mut parts = path.split('$');
    let mut path = OsString::from(parts.next()?);
    for part in parts {
        let name_end =
            part.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(part.len());
        let braced = part.strip_prefix('{').and_then(|part| part.split_once('}'));
        let (name, rest) = braced.unwrap_or(part.split_at(name_end));
        path.extend([home.variable(name)?, rest.as_ref()]);
    }
    let path = PathBuf::from(path);
    match path.strip_prefix("~") {
        Ok(rest) => Some(home.join("")?.join(rest)),
        Err(_) => Some(path),
    }
}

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
    view: None,
};
