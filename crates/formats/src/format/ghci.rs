//! GHCi, and any other program that is built on haskeline: one command a line, the newest first.

use super::plain::Plain;
use crate::spec::{Definition, Storage, known};

pub(super) static DEFINITION: Definition = Definition {
    owns_name: |file| file.is_named("ghci_history"),
    places: |home| known([home.join(".ghc/ghci_history"), home.data("ghc/ghci_history")]),
    ..Definition::new("ghci", Storage::Lines(&Plain::OneLineNewestFirst))
};
