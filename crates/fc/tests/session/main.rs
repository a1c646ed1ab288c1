#![allow(clippy::unwrap_used, clippy::panic, missing_docs, reason = "a test fails by panicking")]

mod checking;
#[cfg(feature = "files")]
mod files;
mod hosts;
mod lines;
mod own_history;
mod same_results;
#[cfg(feature = "files")]
mod settings;
mod wording;
