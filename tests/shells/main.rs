//! The built binary beside the real zsh, bash, tcsh, fish, nu, ksh, mksh, atuin and sqlite3, which must be on `PATH`.
#![allow(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod advice;
mod concurrency;
mod databases;
mod fish;
mod hooked;
mod lived_in;
mod nu;
mod pick;
mod prompt;
mod quoting;
mod read_back;
mod rerun;
#[allow(dead_code, reason = "the other test program uses the rest")]
#[path = "../sandbox.rs"]
mod sandbox;
mod searching;
mod terminal;
