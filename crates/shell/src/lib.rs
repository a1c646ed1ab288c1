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
//!
//! # Rare limits
//!
//! The manual has those that a user is likely to meet. These follow from how the shell is driven:
//!
//! - A function or a sourced file that changes a history setting and then calls `exec` is not heard.
//! - After `exec <file`, commands read that file, but the shell still takes its lines from the prompt.
//! - `fc`'s editor must be a program, not a function. If it is stopped, its text runs after `fg`.
//! - A list that `fc -p -a` pushed is popped when the function returns in zsh, at the next builtin or
//!   prompt in bash, and only by `fc -P` elsewhere. Until they are set, zsh's sizes show as 999999999.
//! - In bash, a new `DEBUG` trap fires once for our hook, and `PROMPT_COMMAND` runs once more, unseen.
//!   Assigning `HISTFILESIZE` has bash itself cut the file. As in plain bash, `read` swallows the rest
//!   of a paste that the terminal did not bracket.
//! - In zsh, a loop of builtins may need a second Ctrl-C, and `precmd` does not run after a failed
//!   reference. A line that zsh reads by itself, after an error in `precmd`, reaches the file twice
//!   under `INC_APPEND_HISTORY`.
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
mod owner;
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
