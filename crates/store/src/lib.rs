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
//! The list comes from `histx-history` and the formats from `histx-formats`. What their users need is here too.
//!
//! Files are read a block at a time and never mapped, because shells truncate them in place.
//! Events are lent, not copied, and commands are bytes.
//!
//! All that touches a file is behind the default feature `files`, and the SQLite histories behind `sqlite`.

pub use histx_history::*;

cfg_if::cfg_if! {
    if #[cfg(feature = "files")] {
        mod backups;
        mod change;
        mod database;
        mod error;
        mod file;
        mod gate;
        mod holding;
        mod home;
        mod interrupt;
        mod live;
        mod merge;
        mod open;
        mod os;
        mod path;
        mod places;
        mod reader;
        mod report;
        mod rising;
        mod source;

        pub use histx_formats::{
            Basis, Damage, DamageKind, Format, Losses, MASK, Texts, Writer, joined, masked_at,
            members::Details,
            scan::any_byte,
            spec::System,
            text::{is_always_spelled_out, spellings},
        };

        pub use self::{
            change::{OldText, Output, Transfer},
            error::{Error, ErrorKind},
            file::HistoryFile,
            gate::Decision,
            home::Home,
            live::LiveHistory,
            merge::{Merge, merge},
            places::{Choice, DefaultFile},
            reader::Reader,
            report::{Notice, Rewritten},
        };
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
