//! The REPLs that keep one command a line, most of them through GNU readline.

use std::path::PathBuf;

use super::plain::Plain;
use crate::spec::{Definition, Environment, Storage};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| FILES.iter().any(|name| file.is_named(name)),
    places,
    ..Definition::new("repl", Storage::Lines(&Plain::OneLine))
};

/// From the home folder. Where a program is built with libedit, the file's first line says so.
const FILES: [&str; 13] = [
    ".mysql_history",
    ".mariadb_history",
    ".sqlite_history",
    ".duckdb_history",
    ".rediscli_history",
    ".valkeycli_history",
    ".dbshell",
    ".php_history",
    ".pry_history",
    ".Rhistory",
    ".gdb_history",
    ".guile_history",
    ".scala_history",
];

/// Each can name another place for one of those.
const VARIABLES: [&str; 6] = [
    "MYSQL_HISTFILE",
    "MARIADB_HISTFILE",
    "SQLITE_HISTORY",
    "REDISCLI_HISTFILE",
    "R_HISTFILE",
    "GDBHISTFILE",
];

fn places(home: &dyn Environment) -> Vec<PathBuf> {
    let named = VARIABLES.iter().map(|variable| home.path(variable));
    let usual = FILES.iter().map(|path| home.join(path));
    named.chain(usual).chain([home.state("sqlite_history")]).flatten().collect()
}
