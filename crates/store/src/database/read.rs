//! Reading a database by queries, a page of rows at a time.
//!
//! No transaction lasts beyond a page, so a reader never holds up the shell or our own writer.

use std::{
    ops::ControlFlow,
    path::Path,
    sync::{Mutex, PoisonError},
};

use rusqlite::{Connection, named_params};

use super::{
    change::RowId,
    connection::{corrupt, open_to_read, worded},
    table::Table,
};
use crate::{Direction, Event, Format, error::Error};

const LONGEST_PAGE: i64 = 4096;

/// A row's value in the column that orders the events, and its id.
type Position = (i64, RowId);

#[derive(Debug)]
pub(crate) struct Database {
    connection: Mutex<Connection>,
    table: Table,
    /// Rows that were added after it was opened are left out.
    last_row: RowId,
}

impl Database {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let connection = open_to_read(path)?;
        let table = Table::of(&connection)?;
        let last_row = connection
            .query_row("SELECT coalesce(max(rowid), 0) FROM history", [], |row| row.get(0))
            .map_err(worded)?;
        Ok(Self { connection: connection.into(), table, last_row })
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

    /// Lends the events that contain `needle`.
    pub fn visit(
        &self,
        direction: Direction,
        needle: &[u8],
        visit: &mut dyn FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let (beyond, sort, mut position) = match direction {
            Direction::Forward => (">", "ASC", (i64::MIN, RowId::MIN)),
            Direction::Backward => ("<", "DESC", (i64::MAX, RowId::MAX)),
        };
        let (select, order, command) =
            (self.table.select(), self.table.schema.order, self.table.schema.command);
        // The `+` keeps SQLite on the index that gives the order.
        let query = format!(
            "{select} AND +rowid <= :last AND {order} {beyond}= :place AND ({order}, rowid) {beyond} (:place, :row)
             AND (length(:needle) = 0 OR instr(CAST({command} AS BLOB), :needle) > 0)
             ORDER BY {order} {sort}, rowid {sort} LIMIT :rows"
        );
        // Most callers want only the first.
        let mut rows = 1;
        loop {
            let page = self.page(&query, position, needle, rows)?;
            let Some(&(last, _)) = page.last() else { return Ok(()) };
            if page.into_iter().try_for_each(|(_, event)| visit(event)).is_break() {
                return Ok(());
            }
            (position, rows) = (last, LONGEST_PAGE.min(rows * 8));
        }
    }

    fn page(
        &self,
        query: &str,
        (place, row): Position,
        needle: &[u8],
        rows: i64,
    ) -> Result<Vec<(Position, Event<'static>)>, Error> {
        let values = named_params! {
            ":last": self.last_row, ":place": place, ":row": row, ":needle": needle, ":rows": rows,
        };
        self.with(|connection| {
            let mut statement = connection.prepare_cached(query)?;
            let rows = statement.query_map(values, |row| {
                Ok(((row.get(0)?, row.get(1)?), self.table.event(row)?))
            })?;
            rows.collect()
        })
    }

    fn with<T>(&self, query: impl FnOnce(&Connection) -> rusqlite::Result<T>) -> Result<T, Error> {
        query(&self.connection.lock().unwrap_or_else(PoisonError::into_inner)).map_err(worded)
    }
}
