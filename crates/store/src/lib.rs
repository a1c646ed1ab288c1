//! Reads and writes the history files of zsh, bash, tcsh, fish and nushell without losing a byte,
//! beside the running shells that own them.
//!
//! ```
//! use histx_store::{Event, Format, History, HistoryFile};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join(".zsh_history");
//! let file = HistoryFile::new(path, Format::Zsh);
//! file.append(&[Event::new("echo 日本語\nls").with_time(1_700_000_000)])?; // under zsh's own lock
//!
//! let reader = file.open()?;
//! assert_eq!(reader.recent(1)?.unwrap(), "echo 日本語\nls".as_bytes()); // reads only the tail
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | look into a file of any size | [`HistoryFile::open`], which gives a [`Reader`] |
//! | find a user's files | [`Home`] |
//! | add to a file, trim it or mend it | [`HistoryFile`] |
//! | convert or merge files | [`Transfer`] |
//! | search several files, or count their commands | [`Search`] with a [`Selection`] |
//! | remove a secret, or duplicates | [`Deletion`] |
//! | keep a shell's list in memory | [`List`] with a [`Policy`] |
//! | keep that list and a file in step | [`LiveHistory`] |
//! | give expansion a store of your own | [`History`] |
//!
//! Files are read a block at a time and never mapped, because shells truncate them in place.
//! Events are lent, not copied, and commands are bytes.
//!
//! All that touches a file is behind the default feature `files`, the SQLite histories behind `sqlite`,
//! and selecting by a regular expression behind `regex`.

mod event;
mod history;
mod list;

pub use event::{Event, Origin};
pub use history::*;
pub use list::*;

#[cfg(feature = "files")]
mod change;
#[cfg(feature = "files")]
mod check;
#[cfg(feature = "files")]
mod colour;
#[cfg(feature = "files")]
mod database;
#[cfg(feature = "files")]
mod detect;
#[cfg(feature = "files")]
mod emit;
#[cfg(feature = "files")]
mod error;
#[cfg(feature = "files")]
mod file;
#[cfg(feature = "files")]
mod format;
#[cfg(feature = "files")]
mod gate;
#[cfg(feature = "files")]
mod interrupt;
#[cfg(feature = "files")]
mod live;
#[cfg(feature = "files")]
mod merge;
#[cfg(feature = "files")]
mod os;
#[cfg(feature = "files")]
mod path;
#[cfg(feature = "files")]
mod places;
#[cfg(feature = "files")]
mod read;
#[cfg(feature = "files")]
mod report;
#[cfg(feature = "files")]
mod scan;
#[cfg(feature = "files")]
mod secrets;
#[cfg(feature = "files")]
mod select;
#[cfg(feature = "files")]
mod spec;
#[cfg(feature = "files")]
mod write;

#[cfg(feature = "files")]
pub use {
    change::{Deleted, Deletion, Output, Transfer},
    check::Damage,
    error::{Error, ErrorKind},
    file::HistoryFile,
    format::Format,
    live::LiveHistory,
    merge::merge,
    places::{Choice, DefaultFile},
    read::Reader,
    report::{Notice, Rewritten},
    select::{LeftOut, Search, Searched, Selection, Stats},
    spec::{DamageKind, Home, Losses},
    write::Writer,
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
