//! A history file by name, and everything that changes one.

mod append;
mod backup;
mod check;
mod combine;
mod delete;
mod draft;
mod handle;
mod lock;
mod remove;
mod replace;
mod rewrite;
mod rows;

pub(crate) use self::draft::Plan;
pub use self::{
    check::Damage,
    delete::{Deleted, Deletion},
    handle::HistoryFile,
};
