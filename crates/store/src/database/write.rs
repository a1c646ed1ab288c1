//! Changing a database. Only the columns that we know are ever named, so the others stay as they are.

use std::{
    path::Path,
    thread,
    time::{Duration, Instant},
};

use histx_formats::{
    members::{JSON, members_of},
    spec::Schema,
};
use rusqlite::{Connection, ToSql, params};

use super::{
    connection::{is_busy, locked, open_to_write, uri, worded},
    read::RowId,
    table::{DIRECTORY, HOST, STATUS, Table},
};
use crate::{
    Event, Losses, MASK,
    error::{Cause, Error},
    interrupt::Interrupt,
};

/// How long SQLite waits for a lock before we look at the interrupt.
const MOMENT: Duration = Duration::from_millis(50);
/// How long we write at a time beside a running shell, which gives up after 5 s.
const TURN: Duration = Duration::from_millis(250);
/// A waiting SQLite tries again every 100 ms.
const PAUSE: Duration = Duration::from_millis(120);

/// One change to one row.
pub(crate) enum Step<'a> {
    /// With no id, the row becomes the newest.
    Insert(Option<RowId>, Event<'a>),
    /// Fills the row's empty columns from the event, and takes its time if that is another second.
    Complete(RowId, Event<'a>),
    SetCommand(RowId, Vec<u8>),
    /// Masks this text in every column, known to us or not.
    Mask(RowId, &'a [u8]),
    Move {
        from: RowId,
        to: RowId,
    },
    Delete(RowId),
}

/// Makes the empty file at `path` a database with no rows. With a log, readers never hold up a writer.
pub(crate) fn create(path: &Path, schema: &Schema) -> Result<(), Error> {
    let creation = schema.creation.unwrap_or_default();
    open_to_write(path)?
        .execute_batch(&format!("{creation}; PRAGMA journal_mode = WAL"))
        .map_err(worded)
}

fn has_column(member: &str) -> bool {
    [DIRECTORY, STATUS, HOST].contains(&member)
}

/// Whether `event` has a directory, a status or a host.
pub(crate) fn fills_columns(event: &Event<'_>) -> bool {
    let members = event.extra_in(JSON);
    !members.is_empty()
        && members_of(members).iter().any(|(key, it)| has_column(key) && !it.is_null())
}

/// Counts what a row cannot hold of `event`.
pub(crate) fn count_losses(event: &Event<'_>, losses: &mut Losses) {
    let loses_fields = event.extra().is_some_and(|extra| {
        extra.format != JSON || !members_of(&extra.text).keys().all(|key| has_column(key))
    });
    losses.add_extras(u64::from(loses_fields));
    losses.add_changed(u64::from(str::from_utf8(event.command()).is_err()));
}

/// A connection for writing.
pub(crate) struct Session {
    connection: Connection,
    table: Table,
    patience: Duration,
    interrupt: Interrupt,
}

impl Session {
    pub fn open(path: &Path, patience: Duration, interrupt: &Interrupt) -> Result<Self, Error> {
        let connection = open_to_write(&path.canonicalize()?)?;
        connection.busy_timeout(patience).map_err(worded)?;
        Self::of(connection, patience, interrupt)
    }

    /// `None` if another program has the database open. Otherwise none can open it until this is dropped.
    pub fn alone(
        path: &Path,
        patience: Duration,
        interrupt: &Interrupt,
    ) -> Result<Option<Self>, Error> {
        let connection = open_to_write(&path.canonicalize()?)?;
        connection.busy_timeout(Duration::ZERO).map_err(worded)?;
        match connection.execute_batch("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT") {
            Err(error) if is_busy(&error) => Ok(None),
            Err(error) => Err(worded(error)),
            Ok(()) => Self::of(connection, patience, interrupt).map(Some),
        }
    }

    fn of(
        connection: Connection,
        patience: Duration,
        interrupt: &Interrupt,
    ) -> Result<Self, Error> {
        let table = Table::of(&connection)?;
        connection.busy_timeout(MOMENT).map_err(worded)?;
        let session = Self { connection, table, patience, interrupt: interrupt.clone() };
        session.run("PRAGMA secure_delete = ON").map(|()| session)
    }

    /// Those of all rows, rising.
    pub fn ids(&self) -> Result<Vec<RowId>, Error> {
        self.select_ids("TRUE", [])
    }

    /// The rows that have `text` in any column.
    pub fn ids_with(&self, text: &[u8]) -> Result<Vec<RowId>, Error> {
        let tests: Vec<_> = self.columns().map(|column| has_text(&column)).collect();
        self.select_ids(&tests.join(" OR "), [text])
    }

    fn select_ids(
        &self,
        condition: &str,
        values: impl rusqlite::Params,
    ) -> Result<Vec<RowId>, Error> {
        let query = format!("SELECT rowid FROM history WHERE {condition} ORDER BY rowid");
        let statement = self.connection.prepare(&query);
        statement
            .and_then(|mut it| it.query_map(values, |row| row.get(0))?.collect())
            .map_err(worded)
    }

    fn columns(&self) -> impl Iterator<Item = String> {
        self.table.columns.iter().map(|column| format!("\"{}\"", column.replace('"', "\"\"")))
    }

    /// Copies the database into the empty file `copy`. That holds up no writer.
    pub fn back_up(&self, copy: &Path) -> Result<(), Error> {
        self.connection.execute("VACUUM INTO ?", [uri(copy)]).map(drop).map_err(worded)
    }

    /// In one transaction.
    pub fn apply(&self, steps: &[Step<'_>]) -> Result<(), Error> {
        self.transaction(&mut steps.iter(), Duration::MAX)
    }

    /// In transactions so short that a shell gets its own writes in between.
    pub fn apply_in_turns(&self, steps: &[Step<'_>]) -> Result<(), Error> {
        let mut steps = steps.iter();
        self.transaction(&mut steps, TURN)?;
        while !steps.as_slice().is_empty() {
            thread::sleep(PAUSE);
            self.transaction(&mut steps, TURN).map_err(|error| Cause::Unfinished(error.into()))?;
        }
        Ok(())
    }

    fn transaction<'a>(
        &self,
        steps: &mut impl Iterator<Item = &'a Step<'a>>,
        longest: Duration,
    ) -> Result<(), Error> {
        self.run("BEGIN IMMEDIATE")?;
        let started = Instant::now();
        for step in steps {
            self.interrupt.check()?;
            self.step(step).map_err(worded)?;
            if started.elapsed() >= longest {
                break;
            }
        }
        self.run("COMMIT")
    }

    /// Writes the whole file anew, which leaves nothing of old rows in its free space.
    pub fn vacuum(&self) -> Result<(), Error> {
        self.run("VACUUM")
    }

    pub fn empty_log(&self) -> Result<(), Error> {
        self.patiently(|connection| {
            // This one holds up no writer, and leaves little for the next to do.
            connection.query_row("PRAGMA wal_checkpoint(PASSIVE)", [], |_| Ok(()))?;
            let is_blocked: bool =
                connection.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |row| row.get(0))?;
            if is_blocked {
                thread::sleep(PAUSE);
            }
            Ok(!is_blocked)
        })
    }

    fn step(&self, step: &Step<'_>) -> rusqlite::Result<()> {
        let Schema { command, time, duration, directory, status, host, ticks_per_second, .. } =
            *self.table.schema;
        match step {
            Step::Insert(id, event) => self.execute_with(
                &format!(
                    "INSERT INTO history (rowid, {time}, {duration}, {directory}, {status}, {host}, {command})
                     VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)"
                ),
                *id,
                event,
                &[&String::from_utf8_lossy(event.command())],
            ),
            Step::Complete(id, event) => self.execute_with(
                &format!(
                    "UPDATE history SET
                         {time} = iif({time} - ?2 BETWEEN 0 AND {ticks_per_second} - 1, {time}, coalesce(?2, {time})),
                         {duration} = coalesce({duration}, ?3), {directory} = coalesce({directory}, ?4),
                         {status} = coalesce({status}, ?5), {host} = coalesce({host}, ?6)
                     WHERE rowid = ?1"
                ),
                Some(*id),
                event,
                &[],
            ),
            Step::SetCommand(id, text) => self.execute(
                &format!("UPDATE history SET {command} = CAST(? AS TEXT) WHERE rowid = ?"),
                params![text, id],
            ),
            Step::Mask(id, text) => self.columns().try_for_each(|column| {
                let update = format!(
                    "UPDATE history SET {column} = replace({column}, CAST(?1 AS TEXT), ?2)
                     WHERE rowid = ?3 AND {}",
                    has_text(&column)
                );
                self.execute(&update, params![text, MASK, id])
            }),
            Step::Move { from, to } => {
                self.execute("UPDATE history SET rowid = ? WHERE rowid = ?", [to, from])
            }
            Step::Delete(id) => self.execute("DELETE FROM history WHERE rowid = ?", [id]),
        }
    }

    /// The values are the id, the event's time, duration, directory, status and host, and then `more`.
    fn execute_with(
        &self,
        statement: &str,
        id: Option<RowId>,
        event: &Event<'_>,
        more: &[&dyn ToSql],
    ) -> rusqlite::Result<()> {
        let ticks = |seconds: u64| {
            i64::try_from(seconds).ok()?.checked_mul(self.table.schema.ticks_per_second)
        };
        let mut members = members_of(event.extra_in(JSON));
        let [directory, status, host] =
            [DIRECTORY, STATUS, HOST].map(|key| members.remove(key).unwrap_or_default());
        let (time, duration) =
            (event.time().and_then(ticks), event.duration().map(u64::from).and_then(ticks));
        let (directory, status, host) = (directory.as_str(), status.as_i64(), host.as_str());
        self.execute(
            statement,
            &*[params![id, time, duration, directory, status, host], more].concat(),
        )
    }

    fn execute(&self, statement: &str, values: impl rusqlite::Params) -> rusqlite::Result<()> {
        self.connection.prepare_cached(statement)?.execute(values).map(drop)
    }

    fn run(&self, statements: &str) -> Result<(), Error> {
        self.patiently(|connection| connection.execute_batch(statements).map(|()| true))
    }

    /// `attempt` says whether it got through.
    fn patiently(
        &self,
        attempt: impl Fn(&Connection) -> rusqlite::Result<bool>,
    ) -> Result<(), Error> {
        let started = Instant::now();
        loop {
            match attempt(&self.connection) {
                Ok(true) => return Ok(()),
                Err(error) if !is_busy(&error) => return Err(worded(error)),
                _ if started.elapsed() >= self.patience => return Err(locked(self.patience)),
                _ => self.interrupt.check()?,
            }
        }
    }
}

/// The condition that a column has the statement's first value in it.
fn has_text(column: &str) -> String {
    format!("(typeof({column}) = 'text' AND instr(CAST({column} AS BLOB), ?1) > 0)")
}
