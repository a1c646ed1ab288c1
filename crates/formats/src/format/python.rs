//! Python's REPL: one command a line. Since 3.13, CRLF is a newline inside a command.
//!
//! Python ends every command with LF alone. So a file with no such line near its end got its CRLFs
//! from an editor. It is read as a command a line, and is damaged, as Python would join them all.

use super::plain::Plain;
use crate::spec::{Definition, Storage, known};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| file.is_named("python_history"),
    places: |home| known([home.path("PYTHON_HISTORY"), home.join(".python_history")]),
    ..Definition::new("python", Storage::Lines(&Plain::NewlineAsCrLf))
};
