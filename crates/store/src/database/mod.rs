//! The histories that are SQLite databases. They are reached through SQLite alone.

#[cfg(not(feature = "sqlite"))]
mod absent;
mod change;
#[cfg(feature = "sqlite")]
mod connection;
#[cfg(feature = "sqlite")]
mod read;
#[cfg(feature = "sqlite")]
mod table;
#[cfg(feature = "sqlite")]
mod write;

#[cfg(not(feature = "sqlite"))]
pub(crate) use self::absent::{Database, Transaction};
pub(crate) use self::change::{Change, Ids, RowId};
#[cfg(feature = "sqlite")]
pub(crate) use self::{read::Database, write::Transaction};
