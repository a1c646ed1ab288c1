//! All that is known of one format.

use std::path::PathBuf;

use histx_history::Event;

use super::{file_name::FileName, line_format::LineFormat};
use crate::{error::Error, spec::Environment};

/// All that is known of one format.
pub struct Definition {
    /// In lower case, as the user names it.
    pub name: &'static str,
    /// How its events are kept.
    pub storage: Storage,
    /// The format whose name stands for this one too, as `nu` does for nushell's database.
    pub(crate) variant_of: Option<&'static str>,
    /// Whether a file with this name is plainly in this format.
    pub(crate) owns_name: fn(&FileName) -> bool,
    /// How the path of its shell's own file ends.
    pub own_names: &'static [&'static str],
    /// Where its shell may be keeping it. A new file goes to the first place.
    pub places: fn(&dyn Environment) -> Vec<PathBuf>,
    /// Where more such files may be, none of which is the default.
    pub other_places: fn(&dyn Environment) -> Vec<PathBuf>,
    /// Its shell takes the file's name from `HISTFILE`.
    pub heeds_histfile: bool,
    /// Its shell's start-up files, without a leading dot.
    pub startup_files: &'static [&'static str],
    /// What to type in a running shell, before a file's name, to write its list there.
    pub saving: Option<&'static str>,
}

impl Definition {
    /// A format with no names or places of its own.
    pub(crate) const fn new(name: &'static str, storage: Storage) -> Self {
        Self {
            name,
            storage,
            variant_of: None,
            owns_name: |_| false,
            own_names: &[],
            places: |_| Vec::new(),
            other_places: |_| Vec::new(),
            heeds_histfile: false,
            startup_files: &[],
            saving: None,
        }
    }
}

/// How a format keeps its events.
#[derive(Clone, Copy)]
pub enum Storage {
    /// It can be read from either end, and appended to.
    Lines(&'static dyn LineFormat),
    /// It is read in one go, and never written.
    Whole(WholeFormat),
    /// It is a table in SQLite.
    Database(&'static Schema),
}

/// A format that is read in one go.
#[derive(Clone, Copy)]
pub struct WholeFormat {
    /// It gets the file's own bytes. Otherwise it gets clean text.
    pub(crate) is_binary: bool,
    /// Whether a file is certainly in this format. It gets the start, and for text also the end.
    pub(crate) recognises: fn(&[u8]) -> bool,
    pub(crate) events: fn(&[u8]) -> Result<Contents, Error>,
}

/// What a [`WholeFormat`] makes of a file.
#[derive(Default)]
pub struct Contents {
    pub events: Vec<Event<'static>>,
    /// What it could not be sure of, worded for the user.
    pub doubts: Vec<&'static str>,
    /// Text that is in no event, but may have a secret.
    pub other_texts: Vec<Vec<u8>>,
}

impl From<Vec<Event<'static>>> for Contents {
    fn from(events: Vec<Event<'static>>) -> Self {
        Self { events, ..Self::default() }
    }
}

/// An SQLite database with a table named `history`. The fields name its columns.
#[derive(Debug)]
pub struct Schema {
    /// The command.
    pub command: &'static str,
    /// When it started.
    pub time: &'static str,
    /// How long it ran.
    pub duration: &'static str,
    /// The unit of both.
    pub ticks_per_second: i64,
    /// The folder that it ran in.
    pub directory: &'static str,
    /// Its exit status.
    pub status: &'static str,
    /// The machine that it ran on.
    pub host: &'static str,
    /// A row counts only if this is null.
    pub deleted: Option<&'static str>,
    /// The events are in the order of this column.
    pub order: &'static str,
    /// The only `user_version` that is understood, if the program sets one.
    pub version: Option<i64>,
    /// The statements that make a new database. Without them the format is never written.
    pub creation: Option<&'static str>,
    /// A query that stands for `history`, where the program keeps its events some other way.
    pub view: Option<&'static str>,
}

impl Schema {
    /// That of a database which is only read. `query` gives an event's id, command, time and
    /// duration in seconds, directory, status and host. Its tables are named as `main.TABLE`.
    pub(crate) const fn of_view(query: &'static str) -> Self {
        Self {
            command: "command",
            time: "time",
            duration: "duration",
            ticks_per_second: 1,
            directory: "directory",
            status: "status",
            host: "host",
            deleted: None,
            order: "rowid",
            version: None,
            creation: None,
            view: Some(query),
        }
    }
}
