//! Reads and writes the history files of zsh, bash, tcsh, fish and nushell without losing a byte.

mod history;

pub use history::{Found, History, Query};
