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
//! | remove or alter events | [`HistoryFile::edit`]; `histx-search` chooses them |
//! | keep a shell's list in memory | [`List`] with a [`Policy`] |
//! | keep that list and a file in step | [`LiveHistory`] |
//! | give expansion a store of your own | [`History`] |
//!
//! [`Policy`], [`Saving`] and [`ListDialect`] are mostly for `histx-fc`, which fills them in from a shell's options.
//!
//! Files are read a block at a time and never mapped, because shells truncate them in place.
//! Events are lent, not copied, and commands are bytes.
//!
//! All that touches a file is behind the default feature `files`, and the SQLite histories behind `sqlite`.

mod event;
mod history;
mod list;

pub use event::{Event, Origin};
pub use history::*;
pub use list::*;

cfg_if::cfg_if! {
    if #[cfg(feature = "files")] {
        mod backups;
        mod change;
        mod check;
        mod colour;
        mod database;
        mod detect;
        mod emit;
        mod error;
        mod file;
        mod format;
        mod gate;
        mod home;
        mod interrupt;
        mod live;
        mod members;
        mod merge;
        mod os;
        mod path;
        mod places;
        mod read;
        mod report;
        mod scan;
        mod secrets;
        mod spec;
        mod write;

        pub use {
            change::{OldText, Output, Transfer},
            check::Damage,
            error::{Error, ErrorKind},
            file::HistoryFile,
            format::Format,
            home::Home,
            live::LiveHistory,
            merge::{Merge, Order, merge},
            places::{Choice, DefaultFile},
            read::{Reader, is_always_spelled_out},
            report::{Notice, Rewritten},
            secrets::{MASK, Texts, joined, masked_at},
            detect::Basis,
            gate::Fate,
            members::Details,
            scan::any_byte,
            spec::{DamageKind, Losses},
            write::Writer,
        };
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
