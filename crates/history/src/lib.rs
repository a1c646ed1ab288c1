//! A shell's history in memory: an [`Event`], the [`History`] trait that expansion reads through,
//! and a [`List`] that keeps, numbers and forgets events as zsh, bash and tcsh do.
//!
//! ```
//! use histx_history::{Event, History, List};
//!
//! let list = List::from_iter(["make", "make test"].map(Event::new));
//! assert_eq!(list.recent(1)?.unwrap(), &b"make test"[..]);
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! It does no I/O and builds for any target. Commands are bytes, and events are lent, not copied.
//! [`Policy`], [`Saving`] and [`ListDialect`] are mostly for `histx-fc`, which fills them in from a
//! shell's options. `histx-store` puts a list in a file.

mod event;
mod history;
mod list;

pub use self::{
    event::{Event, Extra, Origin},
    history::{Direction, History, Query, Visitor},
    list::*,
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
