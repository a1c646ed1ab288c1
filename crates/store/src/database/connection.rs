//! Opening a database, and wording what SQLite reports.

use std::{fmt::Write, fs::File, io::Read, path::Path, time::Duration};

use rusqlite::{Connection, ErrorCode, OpenFlags};

use crate::{
    error::{Cause, Error},
    path::with_suffix,
};

/// A reader waits only for a writer that shuts everyone out, which neither nushell nor atuin does for long.
const READERS_PATIENCE: Duration = Duration::from_secs(2);
/// The place in the header of the byte that is 2 for a database with a write-ahead log.
const JOURNAL_MODE: usize = 18;

pub(super) fn open_to_read(path: &Path) -> Result<Connection, Error> {
    let path = path.canonicalize()?;
    let mut header = [0; JOURNAL_MODE + 1];
    let has_log_mode =
        File::open(&path)?.read_exact(&mut header).is_ok() && header[JOURNAL_MODE] == 2;
    // With no log, nobody has it open. SQLite would create one, which a reader cannot remove.
    let is_at_rest = has_log_mode && !with_suffix(&path, "-wal").exists();
    let uri = uri(&path) + if is_at_rest { "?immutable=1" } else { "" };
    let connection = Connection::open_with_flags(
        uri,
        OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI,
    )
    .map_err(worded)?;
    connection.busy_timeout(READERS_PATIENCE).map_err(worded)?;
    Ok(connection)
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
        Some(ErrorCode::NotADatabase) => Cause::NotHistory("a corrupt SQLite database").into(),
        Some(ErrorCode::DatabaseCorrupt) => corrupt(),
        _ => std::io::Error::other(format!("SQLite: {error}")).into(),
    }
}

pub(super) fn corrupt() -> Error {
    Cause::Malformed(
        "the SQLite database is corrupt; sqlite3's `.recover` may save its rows".into(),
    )
    .into()
}
