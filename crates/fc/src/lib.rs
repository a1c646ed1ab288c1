//! The whole history of a shell or a REPL, as zsh, bash and tcsh have it: `!!`, the options, the
//! `fc`, `history` and `r` builtins, and the file. Start at [`Session`].
//!
//! ```
//! use histx_fc::{Builtin, Dialect, Reply, Session};
//!
//! let mut session = Session::new(Dialect::Zsh);
//! session.set("setopt histignorespace")?;
//! assert_eq!(session.enter("make tset").to_run(), Some("make tset"));
//! assert_eq!(session.enter("echo !$").to_run(), Some("echo tset"));
//!
//! let reply = session.builtin(Builtin::R, &["tset=test", "make"], &mut std::io::stdout())?;
//! assert_eq!(reply, Reply::Run("make test".to_owned()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | give a shell its history | [`Session`], which answers with [`Entered`] and [`Reply`] |
//! | let the builtins use your redirections and variables | [`Host`] |
//! | keep your own history type | [`History`] and [`HistoryMut`], tested with [`check_history`] |
//!
//! Nothing here starts a process or reads a terminal. The session says what to run, and you run it.
//!
//! The other items are the layers beneath, for programs that are not shells, such as the `histx`
//! command. [`Options`] reads settings by name. A [`Request`] is one call of a builtin, which runs in
//! place on a [`HistoryMut`] or a `FileTarget`. [`Batch`] bounds the work of lines that a program sends.
//!
//! All that reads or writes a file needs the default feature `files`. Without it the crate builds for
//! any target, also one with no clock or file system.

mod builtin;
mod check;
mod error;
mod execute;
mod host;
mod listing;
mod options;
mod range;
mod request;
mod rerun;
mod select;
mod session;
mod subject;

pub use builtin::Builtin;
pub use check::{BrokenRule, check_history};
pub use error::{Error, ErrorKind};
pub use histx_expand::{Dialect, Environment, Expander, Syntax};
pub use histx_lexer::Aliases;
pub use histx_store::{
    Direction, Event, History, Keep, List, Origin, Policy, Query, Saving, Size, Visitor,
};
#[cfg(feature = "files")]
pub use histx_store::{Format, HistoryFile, Losses, Reader};
pub use host::Host;
pub use options::{Concern, Flag, OptionError, OptionErrorKind, Options, Variable};
pub use request::Request;
pub use rerun::{Edit, Step};
pub use session::{Batch, Entered, Failure, ListOnly, Reply, Session, Text, TooMuchWork};
#[cfg(feature = "files")]
pub use subject::FileTarget;
pub use subject::{HistoryMut, Stack, Target};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
