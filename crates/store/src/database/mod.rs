//! The histories that are SQLite databases. They are reached through SQLite alone.
//!
//! So the newest rows, which are still in the `-wal` file, are seen too, and each pass sees one
//! snapshot. Reading changes no row. Only nushell's database is ever changed, and one in UTF-16 is
//! refused.

#[cfg(not(feature = "sqlite"))]
mod absent;
#[cfg(feature = "sqlite")]
mod connection;
#[cfg(feature = "sqlite")]
mod read;
#[cfg(feature = "sqlite")]
mod table;
#[cfg(feature = "sqlite")]
mod write;

#[cfg(not(feature = "sqlite"))]
pub(crate) use self::absent::{Database, refusal};
#[cfg(feature = "sqlite")]
pub(crate) use self::{
    read::{Database, RowId},
    write::{Session, Step, count_losses, create, fills_columns},
};
