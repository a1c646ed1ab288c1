//! The histories that are SQLite databases. They are reached through SQLite alone.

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
