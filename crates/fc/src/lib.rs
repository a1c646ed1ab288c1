//! The `fc`, `history` and `r` builtins of zsh, bash and tcsh, with the same output byte for byte.
//!
//! The argument words become a [`Request`] before anything happens, so a bad flag changes nothing.
//! The request then runs on a shell's live `Stack` of lists, on the shell's own [`HistoryMut`], or on
//! a `FileTarget`, and reaches the outside world only through the [`Host`]. [`Options`] takes the
//! shells' history settings by name.
//!
//! `Stack`, `FileTarget` and the flags that read or write a file need the default feature `files`.
//! Without it the crate builds for any target, also one with no clock or file system.
//!
//! ```
//! use std::io::{self, Write};
//! use histx_fc::{Builtin, Dialect, Event, Expander, Host, Request, Stack};
//!
//! #[derive(Default)]
//! struct Shell { screen: Vec<u8>, ran: Vec<u8> }
//!
//! impl Host for Shell {
//!     fn output(&mut self) -> &mut dyn Write { &mut self.screen }
//!     fn variable(&self, _name: &str) -> Option<Vec<u8>> { None }
//!     fn edit(&mut self, _editor: &[u8], text: &[u8]) -> io::Result<Vec<u8>> { Ok(text.to_vec()) }
//!     fn run(&mut self, command: &[u8]) -> io::Result<u8> { self.ran = command.to_vec(); Ok(0) }
//! }
//!
//! let (mut stack, mut expander, mut shell) = (Stack::default(), Expander::new(Dialect::Zsh), Shell::default());
//! stack.record(Event::now("make tset"))?;
//! stack.record(Event::now("r tset=test"))?; // each line is recorded before it runs
//! Request::parse(Dialect::Zsh, Builtin::R, &["tset=test"])?.run(&mut stack, &mut expander, &mut shell)?;
//! assert_eq!(shell.ran, b"make test");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod builtin;
mod check;
mod error;
mod execute;
mod host;
mod ignore;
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
pub use histx_modifiers::PatternError;
pub use histx_store::{
    Direction, Event, History, Keep, List, Origin, Policy, Query, Saving, Size, Visitor,
};
#[cfg(feature = "files")]
pub use histx_store::{Format, HistoryFile, LiveHistory, Losses, Reader};
pub use host::Host;
pub use ignore::with_histignore;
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
