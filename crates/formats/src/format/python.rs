//! Python's REPL: one command a line. Since 3.13, CRLF is a newline inside a command.

use super::plain::Plain;
use crate::spec::{Definition, Storage, known};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| file.is_named("python_history"),
    places: |home| known([home.path("PYTHON_HISTORY"), home.join(".python_history")]),
    ..Definition::new("python", Storage::Lines(&Plain::NewlineAsCrLf(goes_on)))
};

/// Whether `rest` starts with a line that cannot start a statement.
fn goes_on(rest: &[u8]) -> bool {
    let clauses = ["else:", "elif ", "except:", "except ", "finally:"];
    matches!(rest, [b' ' | b'\t' | b')' | b']' | b'}', ..])
        || clauses.iter().any(|clause| rest.starts_with(clause.as_bytes()))
}
