//! History expansion, `fc` and `r` at the prompts of fish and nushell, on Unix.
//!
//! Neither shell can load a library, so a hook has two halves. [`Shell::script`] gives the one that
//! the shell loads. That starts a program for each line with a `!`, and the program hands its
//! arguments and its input to a [`Call`].
//!
//! ```
//! use histx_hooks::{Call, Dialect, Options, Shell, Work};
//!
//! let options = Options::new(Dialect::Fish);
//! let script = Shell::Fish.script(&["histx".to_owned()], &[], options.syntax());
//! assert!(script.contains("function histx_expand"));
//!
//! // The script sends the line, two fields of its state, and three lists: the commands of its
//! // session, the private ones, and the end of the shell's own list, with times.
//! let answer = Call::new(Work::Expand, options).answer(b"cd !$:h\0\0\0ls /srv/a\0\0\x0017 ls /srv/a")?;
//! assert!(answer.output().starts_with(b"run\0cd /srv\0"));
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! The program keeps nothing between calls: the script holds its memory, and sends it each time.
//! People save the script in a file, so fields are only ever added to a question or a reply. A script
//! whose call is no longer understood gets [`Answer::to_outdated_script`].
//!
//! zsh and bash expand for themselves. Their hook only tells the program of the shell's file and its
//! unsaved commands, as a [`Caller`], and keeps the shell's list in step with that file.

mod builtin;
mod call;
mod call_history;
mod caller;
mod doubt;
mod editor;
mod line;
mod memory;
mod numbers;
mod past;
mod protocol;
mod recall;
mod reload;
mod script;

pub use call::{Answer, Call, Work};
pub use caller::{Caller, announce_rewrite};
pub use histx_fc::{Dialect, Options, Syntax};
pub use histx_store::HistoryFile;
pub use reload::copy_for_reload;
pub use script::{Shell, names_of_this_program};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
