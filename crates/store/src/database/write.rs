//! Changing a database. Only the columns that we know are ever named, so the others stay as they are.

use std::{
    borrow::Cow,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use rusqlite::{Connection, Row, params};

use super::{
    change::{Change, Ids, RowId},
    connection::{is_busy, locked, open_to_write, uri, worded},
    table::{DIRECTORY, HOST, STATUS, Table},
};
use crate::{
    Event, Format, Losses,
    error::{Cause, Error},
    interrupt::Interrupt,
    spec::{JSON, Schema, Storage, members_of},
};

/// How long SQLite waits for a lock before we look at the interrupt.
const MOMENT: Duration = Duration::from_millis(50);

/// The lock for writing. Dropped before [`commit`](Self::commit), it changes nothing.
pub(crate) struct Transaction {
    session: Session,
    table: Table,
    path: PathBuf,
}

struct Session {
    connection: Connection,
    patience: Duration,
    interrupt: Interrupt,
}

impl Session {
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

    fn run(&self, statements: &str) -> Result<(), Error> {
        self.patiently(|connection| connection.execute_batch(statements).map(|()| true))
    }
}

impl Transaction {
    /// The file must exist. If it is empty, it becomes a database in `format`.
    pub fn begin(
        path: &Path,
        format: Format,
        patience: Duration,
        interrupt: &Interrupt,
    ) -> Result<Self, Error> {
        let Storage::Database(Schema { creation: Some(creation), .. }) =
            format.definition().storage
        else {
            return Err(Cause::ReadOnly(format.name()).into());
        };
        let path = path.canonicalize()?;
        let is_new = path.metadata()?.len() == 0;
        let session =
            Session { connection: open_to_write(&path)?, patience, interrupt: interrupt.clone() };
        session.connection.busy_timeout(MOMENT).map_err(worded)?;
        session.run("PRAGMA secure_delete = ON; BEGIN IMMEDIATE")?;
        if is_new {
            session.run(creation)?;
        }
        Ok(Self { table: Table::of(&session.connection)?, session, path })
    }

    /// Every event, oldest first, and the id of each.
    pub fn rows(&self) -> Result<(Ids, Vec<Event<'static>>), Error> {
        let events = format!("{} ORDER BY {}, rowid", self.table.select(), self.table.schema.order);
        let (of_events, events) =
            self.all(&events, |row| Ok((row.get::<_, RowId>(1)?, self.table.event(row)?)))?;
        let others =
            format!("SELECT rowid FROM history WHERE ({}) IS NOT TRUE", self.table.is_event());
        Ok((Ids { of_events, others: self.all(&others, |row| row.get::<_, RowId>(0))? }, events))
    }

    fn all<T, C: FromIterator<T>>(
        &self,
        query: &str,
        read: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<C, Error> {
        let statement = self.session.connection.prepare(query);
        statement.and_then(|mut statement| statement.query_map([], read)?.collect()).map_err(worded)
    }

    /// Copies the database, as it was when the transaction began, into the empty file `copy`.
    pub fn back_up(&self, copy: &Path) -> Result<(), Error> {
        open_to_write(&self.path)?.execute("VACUUM INTO ?", [uri(copy)]).map(drop).map_err(worded)
    }

    pub fn apply(&self, change: &Change<'_>, losses: &mut Losses) -> Result<(), Error> {
        self.session.interrupt.check()?;
        let command = self.table.schema.command;
        let changed = match change {
            Change::Insert(id, event) => self.insert(*id, event, losses),
            Change::Delete(id) => self.execute("DELETE FROM history WHERE rowid = ?", [id]),
            Change::SetCommand(id, text) => self.execute(
                &format!("UPDATE history SET {command} = CAST(? AS TEXT) WHERE rowid = ?"),
                params![text, id],
            ),
            Change::Renumber { from, to } => {
                self.execute("UPDATE history SET rowid = ? WHERE rowid = ?", [to, from])
            }
            Change::Replace(old, new) => self.table.columns.iter().try_for_each(|column| {
                let column = format!("\"{}\"", column.replace('"', "\"\""));
                let update = format!(
                    "UPDATE history SET {column} = replace({column}, CAST(?1 AS TEXT), ?2)
                     WHERE typeof({column}) = 'text' AND instr(CAST({column} AS BLOB), ?1) > 0"
                );
                self.execute(&update, params![old, new])
            }),
        };
        changed.map_err(worded)
    }

    /// With `purges`, what was deleted is then gone from the free pages and the log too.
    pub fn commit(self, purges: bool) -> Result<(), Error> {
        self.session.run("COMMIT")?;
        if !purges {
            return Ok(());
        }
        let is_emptied = |connection: &Connection| {
            connection
                .query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |row| row.get(0))
                .map(|is_blocked: bool| !is_blocked)
        };
        // The change stands either way, and the caller looks for what is left.
        _ = self.session.run("VACUUM").and_then(|()| self.session.patiently(is_emptied));
        Ok(())
    }

    fn insert(
        &self,
        id: Option<RowId>,
        event: &Event<'_>,
        losses: &mut Losses,
    ) -> rusqlite::Result<()> {
        let Schema { command, time, duration, directory, status, host, ticks_per_second, .. } =
            *self.table.schema;
        let ticks = |seconds: u64| i64::try_from(seconds).ok()?.checked_mul(ticks_per_second);
        let text = String::from_utf8_lossy(event.command());
        let mut members = members_of(event.extra_in(JSON));
        let [its_directory, its_status, its_host] =
            [DIRECTORY, STATUS, HOST].map(|key| members.remove(key).unwrap_or_default());
        losses.changed += u64::from(matches!(text, Cow::Owned(_)));
        losses.extras += u64::from(
            !members.is_empty() || event.extra().is_some_and(|extra| extra.format != JSON),
        );
        self.execute(
            &format!(
                "INSERT INTO history (rowid, {command}, {time}, {duration}, {directory}, {status}, {host})
                 VALUES (?, ?, ?, ?, ?, ?, ?)"
            ),
            params![
                id,
                text,
                event.time().and_then(ticks),
                event.duration().map(u64::from).and_then(ticks),
                its_directory.as_str(),
                its_status.as_i64(),
                its_host.as_str(),
            ],
        )
    }

    fn execute(&self, statement: &str, values: impl rusqlite::Params) -> rusqlite::Result<()> {
        self.session.connection.prepare_cached(statement)?.execute(values).map(drop)
    }
}
