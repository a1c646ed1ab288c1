//! Ruby's irb: one command a line, where a backslash at the end continues it.

use super::plain::Plain;
use crate::spec::{Definition, Storage, known};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| file.is_named("irb_history"),
    places: |home| known([home.join(".irb_history"), home.config("irb/irb_history")]),
    ..Definition::new("irb", Storage::Lines(&Plain::NewlineAfter(b'\\')))
};
