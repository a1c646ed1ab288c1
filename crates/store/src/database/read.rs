//! Reading a database by queries, a page of rows at a time.
//!
//! Each pass over the events sees one snapshot. Between passes a reader holds up no writer.

use std::{
    collections::HashSet,
    ops::ControlFlow,
    path::Path,
    sync::{Mutex, PoisonError},
    time::Duration,
};

use rusqlite::{
    Connection, ToSql,
    types::{ToSqlOutput, Value, ValueRef},
};

use super::{
    connection::{Unlocked, corrupt, open_to_read, worded},
    table::Table,
};
use crate::{
    Direction, Event, Format,
    error::{Cause, Error},
};

pub(crate) type RowId = i64;

const LONGEST_PAGE: i64 = 4096;

struct Position {
    key: SortKey,
    row: RowId,
}

/// A value in the column that orders the events. SQLite lets it be of any type.
enum SortKey {
    /// It need not be UTF-8.
    Text(Vec<u8>),
    Other(Value),
}

impl SortKey {
    fn of(value: ValueRef<'_>) -> Self {
        match value {
            ValueRef::Text(text) => Self::Text(text.to_vec()),
            ValueRef::Null => Self::Other(Value::Null),
            ValueRef::Integer(number) => Self::Other(number.into()),
            ValueRef::Real(number) => Self::Other(number.into()),
            ValueRef::Blob(bytes) => Self::Other(bytes.to_vec().into()),
        }
    }
}

impl ToSql for SortKey {
    fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
        Ok(ToSqlOutput::Borrowed(match self {
            Self::Text(text) => ValueRef::Text(text),
            Self::Other(value) => value.into(),
        }))
    }
}

#[derive(Debug)]
pub(crate) struct Database {
    connection: Mutex<Connection>,
    /// Only for a file that we may not write, nor therefore lock.
    unlocked: Option<Unlocked>,
    table: Table,
    /// Rows that were added after it was opened are left out.
    last_row: RowId,
}

impl Database {
    pub fn open(path: &Path, patience: Option<Duration>) -> Result<Self, Error> {
        let (connection, unlocked) = open_to_read(path, patience)?;
        let table = Table::of(&connection)?;
        let last_row = connection
            .query_row("SELECT coalesce(max(rowid), 0) FROM history", [], |row| row.get(0))
            .map_err(worded)?;
        Ok(Self { connection: connection.into(), unlocked, table, last_row })
    }

    pub fn format(&self) -> Format {
        self.table.format
    }

    pub fn count(&self) -> Result<u64, Error> {
        let query =
            format!("SELECT count(*) FROM history WHERE {} AND +rowid <= ?", self.table.is_event());
        let count =
            self.with(|connection| connection.query_row(&query, [self.last_row], |row| row.get(0)));
        count.map(i64::unsigned_abs)
    }

    pub fn check(&self) -> Result<(), Error> {
        let finding: String = self.with(|connection| {
            connection.query_row("PRAGMA quick_check(1)", [], |row| row.get(0))
        })?;
        if finding == "ok" { Ok(()) } else { Err(corrupt()) }
    }

    /// Every event, oldest first, and the id of each.
    pub fn rows(&self) -> Result<(Vec<RowId>, Vec<Event<'static>>), Error> {
        let query = format!("{} ORDER BY {}, rowid", self.table.select(), self.table.schema.order);
        self.with(|connection| {
            let mut statement = connection.prepare(&query)?;
            statement
                .query_map([], |row| Ok((row.get::<_, RowId>(1)?, self.table.event(row)?)))?
                .collect()
        })
    }

    /// Lends the events that contain `needle`.
    pub fn visit(
        &self,
        direction: Direction,
        needle: &[u8],
        visit: &mut dyn FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        // Unlike `BEGIN`, this may be nested, as it is if `visit` reads too.
        self.with(|connection| connection.execute_batch("SAVEPOINT pass"))?;
        let visited = self.visit_pages(direction, needle, visit);
        let released = self.with(|connection| connection.execute_batch("RELEASE pass"));
        visited.and(released)
    }

    fn visit_pages(
        &self,
        direction: Direction,
        needle: &[u8],
        visit: &mut dyn FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let (select, order, command) =
            (self.table.select(), self.table.schema.order, self.table.schema.command);
        let (beyond, sort) = match direction {
            Direction::Forward => (">", "ASC"),
            Direction::Backward => ("<", "DESC"),
        };
        // The `+` keeps SQLite on the index that gives the order.
        let query = |condition: String| {
            format!(
                "{select} AND +rowid <= ?1 AND {condition}
                 AND (length(?2) = 0 OR instr(CAST({command} AS BLOB), ?2) > 0)
                 ORDER BY {order} {sort}, rowid {sort} LIMIT ?3"
            )
        };
        // NULL sorts first but compares with nothing, so those rows are a run of their own.
        // Each run has a query for its first page, and one for the page after a position.
        let mut runs = [
            [format!("{order} IS NULL"), format!("{order} IS ?4 AND rowid {beyond} ?5")],
            [
                format!("{order} IS NOT NULL"),
                format!("{order} {beyond}= ?4 AND ({order}, rowid) {beyond} (?4, ?5)"),
            ],
        ];
        if direction == Direction::Backward {
            runs.reverse();
        }
        let mut page_ends = HashSet::new();
        for [first, later] in runs.map(|run| run.map(query)) {
            // Most callers want only the first.
            let (mut position, mut rows) = (None, 1);
            loop {
                let query = if position.is_none() { &first } else { &later };
                let (page, last) = self.page(query, position, needle, rows)?;
                let Some(last) = last else { break };
                // A damaged index can lead in a circle.
                if !page_ends.insert(last.row) {
                    return Err(corrupt());
                }
                if page.into_iter().try_for_each(&mut *visit).is_break() {
                    return Ok(());
                }
                (position, rows) = (Some(last), LONGEST_PAGE.min(rows * 8));
            }
        }
        Ok(())
    }

    /// The events, and the position of the last.
    fn page(
        &self,
        query: &str,
        after: Option<Position>,
        needle: &[u8],
        rows: i64,
    ) -> Result<(Vec<Event<'static>>, Option<Position>), Error> {
        let mut values: Vec<&dyn ToSql> = vec![&self.last_row, &needle, &rows];
        if let Some(Position { key, row }) = &after {
            values.extend([key as &dyn ToSql, row]);
        }
        self.with(|connection| {
            let mut statement = connection.prepare_cached(query)?;
            let (mut rows, mut events, mut last) = (statement.query(&*values)?, Vec::new(), None);
            while let Some(row) = rows.next()? {
                events.push(self.table.event(row)?);
                last = Some(Position { key: SortKey::of(row.get_ref(0)?), row: row.get(1)? });
            }
            Ok((events, last))
        })
    }

    fn with<T>(&self, query: impl FnOnce(&Connection) -> rusqlite::Result<T>) -> Result<T, Error> {
        let result = query(&self.connection.lock().unwrap_or_else(PoisonError::into_inner));
        if self.unlocked.as_ref().is_some_and(Unlocked::has_changed) {
            return Err(Cause::Changed.into());
        }
        result.map_err(worded)
    }
}
