//! The built binary beside the real zsh, bash, tcsh, fish and nu, which must be on `PATH`.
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
