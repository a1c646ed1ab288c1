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
//! | change, convert, merge or mend a file | [`HistoryFile`], [`Writer`], [`merge`] |
//! | keep a shell's list in memory | [`List`] with a [`Policy`] |
//! | keep that list and a file in step | [`LiveHistory`] |
//! | give expansion a store of your own | [`History`] |
//!
//! Files are read a block at a time and never mapped, because shells truncate them in place.
//! Events are lent, not copied, and commands are bytes.

#[cfg(feature = "files")]
mod detect;
#[cfg(feature = "files")]
mod error;
mod event;
#[cfg(feature = "files")]
mod file;
#[cfg(feature = "files")]
mod format;
mod history;
mod list;
#[cfg(feature = "files")]
mod live;
#[cfg(feature = "files")]
mod read;
#[cfg(feature = "files")]
mod spec;
#[cfg(feature = "files")]
mod write;

pub use event::{Event, Origin};
pub use history::*;
pub use list::*;
#[cfg(feature = "files")]
pub use {
    error::{Error, ErrorKind},
    file::{Damage, HistoryFile, Rewritten, merge},
    format::Format,
    live::*,
    read::Reader,
    spec::{DamageKind, Losses},
    write::Writer,
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
