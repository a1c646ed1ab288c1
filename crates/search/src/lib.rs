//! Selects commands across shell history files, to show, count or delete them.
//!
//! ```
//! use histx_search::{Scope, Search, Selection};
//! use histx_store::{Event, Format, HistoryFile};
//!
//! # let folder = tempfile::tempdir()?;
//! let file = HistoryFile::new(folder.path().join(".zsh_history"), Format::Zsh);
//! file.append(&["git pull", "mysql -pswordfish9", "sudo git push"].map(Event::new))?;
//!
//! let mut commands = Vec::new();
//! let selection = Selection::default().containing("push").secrets();
//! Search::new(&Scope::of([file]), &selection).for_each(|found| {
//!     commands.push(found.event().text().into_owned());
//!     Ok(())
//! })?;
//! assert_eq!(commands, ["mysql -p***", "sudo git push"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Scope`] says which files, and a [`Selection`] which events. [`Search`] shows or counts those.
//! [`Recent`] gives each command once, from the newest back.
//!
//! Removing a secret cannot be undone, so nothing is judged twice. [`Findings`] is what one reading
//! of the original text found. A search shows that value, and a [`Deletion`] lists it, lets the
//! user refuse parts of it, and does the rest.

mod deletion;
mod findings;
mod leftover;
mod programs;
mod recent;
mod scope;
mod search;
mod selection;
mod stats;

pub use histx_secrets::Kind;

pub use self::{
    deletion::{Approved, Change, Deleted, Deletion, Manner, to_forget},
    findings::Findings,
    leftover::{Leftover, Reason},
    recent::{Recent, Run},
    scope::Scope,
    search::{Match, Search, Searched},
    selection::{BadRegex, LeftOut, Selection},
    stats::Stats,
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
