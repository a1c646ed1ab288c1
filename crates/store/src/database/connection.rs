//! Opening a database, and wording what SQLite reports.

use std::{
    fmt::Write,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

use rusqlite::{Connection, ErrorCode, MAIN_DB, OpenFlags};

use crate::{
    error::{Cause, Error},
    path::with_suffix,
};

/// A reader waits only for a writer that shuts everyone out, which neither nushell nor atuin does for long.
const READERS_PATIENCE: Duration = Duration::from_secs(2);
/// The place in the header of the byte that is 2 for a database with a write-ahead log.
const JOURNAL_MODE: usize = 18;

/// How a database stood when it was opened with no lock.
#[derive(Debug)]
pub(super) struct Unlocked {
    path: PathBuf,
    modified: Option<SystemTime>,
}

impl Unlocked {
    fn of(path: PathBuf) -> Self {
        Self { modified: path.metadata().and_then(|file| file.modified()).ok(), path }
    }

    pub fn has_changed(&self) -> bool {
        Self::of(self.path.clone()).modified != self.modified
    }
}

pub(super) fn open_to_read(
    path: &Path,
    patience: Option<Duration>,
) -> Result<(Connection, Option<Unlocked>), Error> {
    let path = path.canonicalize()?;
    let open = |query: &str, flags| {
        let flags = flags | OpenFlags::SQLITE_OPEN_URI;
        let connection = Connection::open_with_flags(uri(&path) + query, flags)?;
        connection
            .busy_timeout(patience.unwrap_or(Duration::MAX).min(READERS_PATIENCE))
            .map(|()| connection)
    };
    if with_suffix(&path, "-wal").exists() {
        return Ok((open("", OpenFlags::SQLITE_OPEN_READ_ONLY).map_err(worded)?, None));
    }
    // SQLite makes a log in order to lock the file. Only a connection that may write can remove that
    // again, or take back a write that was killed.
    let connection = open("", OpenFlags::SQLITE_OPEN_READ_WRITE).map_err(worded)?;
    let can_lock = || {
        let read = connection.query_row("PRAGMA schema_version", [], |_| Ok(()));
        read.err().is_none_or(|error| is_busy(&error))
    };
    if !has_log_mode(&path)? || (connection.is_readonly(MAIN_DB) == Ok(false) && can_lock()) {
        return Ok((connection, None));
    }
    let unlocked = open("?immutable=1", OpenFlags::SQLITE_OPEN_READ_ONLY).map_err(worded)?;
    Ok((unlocked, Some(Unlocked::of(path))))
}

fn has_log_mode(path: &Path) -> io::Result<bool> {
    let mut header = [0; JOURNAL_MODE + 1];
    Ok(File::open(path)?.read_exact(&mut header).is_ok() && header[JOURNAL_MODE] == 2)
}

pub(super) fn open_to_write(path: &Path) -> Result<Connection, Error> {
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_URI;
    Connection::open_with_flags(uri(path), flags).map_err(worded)
}

pub(super) fn uri(path: &Path) -> String {
    path.as_os_str().as_encoded_bytes().iter().fold("file:".to_owned(), |mut uri, &byte| {
        match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' => uri.push(byte.into()),
            _ => _ = write!(uri, "%{byte:02X}"),
        }
        uri
    })
}

pub(super) fn is_busy(error: &rusqlite::Error) -> bool {
    matches!(error.sqlite_error_code(), Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked))
}

pub(super) fn locked(waited: Duration) -> Error {
    Cause::Locked { lock: "the database, which another program has locked".to_owned(), waited }
        .into()
}

/// Not a `From`, which would make rusqlite's version a part of our API.
pub(super) fn worded(error: rusqlite::Error) -> Error {
    match error.sqlite_error_code() {
        _ if is_busy(&error) => locked(READERS_PATIENCE),
        Some(ErrorCode::NotADatabase) => {
            histx_formats::Error::NotHistory("a corrupt SQLite database").into()
        }
        Some(ErrorCode::DatabaseCorrupt) => corrupt(),
        _ => io::Error::other(format!("SQLite: {error}")).into(),
    }
}

pub(super) fn corrupt() -> Error {
    histx_formats::Error::Malformed(
        "the SQLite database is corrupt; sqlite3's `.recover` may save its rows".into(),
    )
    .into()
}
