//! Choosing events, in order to show them, count them or delete them.

mod filters;
mod matches;
#[cfg(feature = "regex")]
mod pattern;
mod programs;
mod search;
mod selection;
mod stats;

pub use self::{
    filters::LeftOut,
    search::{Search, Searched},
    selection::Selection,
    stats::Stats,
};
pub(crate) use self::{
    matches::{Repeats, for_each_match},
    selection::scrubbed,
};
