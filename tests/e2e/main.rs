//! The built binary, run as a user would. No shell is needed.
#![allow(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

#[path = "../sandbox.rs"]
mod sandbox;

mod builtins;
mod expansion;
mod files;
mod prompt;
