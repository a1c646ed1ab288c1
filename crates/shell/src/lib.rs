//! The prompt behind `histx shell`: the whole history mechanism, over a real shell that runs the commands.
//!
//! ```no_run
//! use histx_shell::{Dialect, Options, Shell};
//!
//! # fn main() -> Result<(), histx_shell::Error> {
//! let words: Vec<_> = std::env::args_os().skip(1).collect();
//! let status = match words.split_first() {
//!     // The shell beneath starts this program again for each `fc`, `history` and `r`.
//!     Some((first, rest)) if first == "--builtin" => histx_shell::run_builtin(rest)?,
//!     _ => Shell::new(Options::new(Dialect::Zsh), ["--builtin"]).run()?,
//! };
//! std::process::exit(status.into())
//! # }
//! ```
//!
//! A program needs two items: [`Shell`] is the prompt, and [`run_builtin`] is the other end of its
//! builtins. The rest are their arguments, from `histx-fc` and `histx-editors`.
//!
//! histx never guesses where a command ends. One lasting shell reads the lines itself, and tells
//! whether it wants more. To add history to a shell that you write yourself, you do not need this
//! crate: use `histx_fc::Session`, as this one does.
#![cfg(unix)]

mod aliases;
mod builtin;
mod edit;
mod error;
mod escapes;
mod input;
mod link;
mod message;
mod own_list;
mod process;
mod prompt;
mod quote;
mod reader;
mod recording;
mod repl;
mod settings;
mod shell;
mod signals;
mod snapshot;
mod state;
mod system;

pub use builtin::run_builtin;
pub use error::Error;
pub use histx_editors::Binding;
pub use histx_fc::{Dialect, HistoryFile, Options};
pub use shell::Shell;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
