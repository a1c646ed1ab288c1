//! Several histories as one. Doing it again changes nothing.

mod align;
mod item;
mod lists;
mod order;
mod stream;
mod timed;

pub use self::stream::merge;
pub(crate) use self::{
    lists::merged,
    stream::{Input, Merge, copy_all, load},
};
