//! A history file by name, and everything that changes one.

mod append;
mod check;
mod handle;
mod lock;
mod merge;
mod replace;
mod rewrite;

pub use self::{check::Damage, handle::HistoryFile, merge::merge, rewrite::Rewritten};
pub(crate) use self::{
    merge::{load, merged},
    rewrite::Backup,
};
