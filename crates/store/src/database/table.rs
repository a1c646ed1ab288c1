//! Whose `history` table a database has, and the event in a row of it.

use histx_formats::{
    members::extra_of,
    spec::{Schema, Storage},
};
use rusqlite::{Connection, Row, types::ValueRef};
use serde_json::{Map, Value};

use super::connection::worded;
use crate::{Event, Format, error::Error};

/// The members that the other columns are kept as.
pub(super) const DIRECTORY: &str = "cwd";
pub(super) const STATUS: &str = "exit_status";
pub(super) const HOST: &str = "hostname";

#[derive(Debug)]
pub(super) struct Table {
    pub format: Format,
    pub schema: &'static Schema,
    pub columns: Vec<String>,
}

impl Table {
    pub fn of(connection: &Connection) -> Result<Self, Error> {
        let viewed = make_view(connection);
        let columns: Vec<String> = connection
            .prepare("SELECT name FROM pragma_table_info('history')")
            .and_then(|mut names| names.query_map([], |row| row.get(0))?.collect())
            .map_err(worded)?;
        let fits = |schema: &Schema| {
            let Schema { command, time, duration, directory, status, host, order, .. } = *schema;
            [command, time, duration, directory, status, host, order]
                .iter()
                .all(|wanted| columns.iter().any(|column| column == wanted))
        };
        let (format, schema) = Format::READABLE
            .iter()
            .find_map(|&format| match format.definition().storage {
                Storage::Database(schema) if schema.view == viewed && fits(schema) => {
                    Some((format, schema))
                }
                _ => None,
            })
            .ok_or(histx_formats::Error::NotHistory("an SQLite database of some other program"))?;
        let version: i64 = connection
            .pragma_query_value(None, "user_version", |row| row.get(0))
            .map_err(worded)?;
        if schema.version.is_some_and(|known| known != version) {
            return Err(histx_formats::Error::Malformed(format!(
                "the database has version {version} of the {format} format, which histx does not know"
            ))
            .into());
        }
        let encoding: String =
            connection.pragma_query_value(None, "encoding", |row| row.get(0)).map_err(worded)?;
        // Searches compare bytes, and would miss a secret.
        if encoding != "UTF-8" {
            return Err(histx_formats::Error::Malformed(format!(
                "the database is in {encoding}, and the {format} format is in UTF-8"
            ))
            .into());
        }
        Ok(Self { format, schema, columns })
    }

    /// The condition that the rows of events meet.
    pub fn is_event(&self) -> String {
        let deleted = self
            .schema
            .deleted
            .filter(|deleted| self.columns.iter().any(|column| column == deleted));
        let is_live = deleted.map(|deleted| format!(" AND {deleted} IS NULL")).unwrap_or_default();
        format!("{0} <> '' AND {0} <> x''{is_live}", self.schema.command)
    }

    /// Selects a row's place in the order, its id, and what [`event`](Self::event) needs.
    pub fn select(&self) -> String {
        let Schema { command, time, duration, directory, status, host, order, .. } = *self.schema;
        // A search sees a number as SQLite writes it.
        let command =
            format!("iif(typeof({command}) = 'blob', {command}, CAST({command} AS TEXT))");
        let columns =
            format!("{order}, rowid, {command}, {time}, {duration}, {directory}, {status}, {host}");
        format!("SELECT {columns} FROM history WHERE {}", self.is_event())
    }

    pub fn event(&self, row: &Row<'_>) -> rusqlite::Result<Event<'static>> {
        // A negative number stands for one that is not known.
        let number = |index| {
            row.get_ref(index)
                .map(|value| value.as_i64().ok().and_then(|number| u64::try_from(number).ok()))
        };
        let seconds = |index| {
            number(index).map(|ticks| Some(ticks? / self.schema.ticks_per_second.unsigned_abs()))
        };
        let mut members = Map::new();
        for (index, key) in [(5, DIRECTORY), (6, STATUS), (7, HOST)] {
            let value = match row.get_ref(index)? {
                ValueRef::Text(text @ [_, ..]) => Value::from(String::from_utf8_lossy(text)),
                ValueRef::Integer(number) if number != -1 => number.into(),
                _ => continue,
            };
            members.insert(key.to_owned(), value);
        }
        let command = row.get_ref(2)?.as_bytes().unwrap_or_default().to_vec();
        let event = Event::from_file(command, seconds(3)?.and_then(std::num::NonZeroU64::new));
        let duration = seconds(4)?.map(|seconds| u32::try_from(seconds).unwrap_or(u32::MAX));
        Ok(event.with_duration(duration).with_extra(extra_of(members)))
    }
}

/// Makes the first [view](Schema::view) that fits the database, and gives its query. The view is
/// temporary, so the file does not change, and it hides any table named `history`.
fn make_view(connection: &Connection) -> Option<&'static str> {
    let mut queries =
        Format::READABLE.iter().filter_map(|format| match format.definition().storage {
            Storage::Database(schema) => schema.view,
            _ => None,
        });
    let query = queries.find(|query| connection.prepare(query).is_ok())?;
    let statements = format!(
        "PRAGMA temp_store = MEMORY;
         CREATE TEMP VIEW IF NOT EXISTS
             history (rowid, command, time, duration, directory, status, host) AS {query}"
    );
    connection.execute_batch(&statements).ok().map(|()| query)
}
