//! The built binary, run as a user would. No shell is needed but `sh`.
#![allow(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod builtins;
mod command_line;
mod docs;
mod expansion;
mod files;
mod limits;
mod plain_shell;
mod recorded;
#[path = "../sandbox.rs"]
mod sandbox;
