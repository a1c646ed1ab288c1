//! Several histories as one. Doing it again changes nothing.
//!
//! Each input is read once, put on a [`shelf`](shelf::Shelf) and closed. The merge itself moves only
//! small [`Item`](item::Item)s, and the events are fetched back as they are written.

mod align;
mod blend;
mod catalogue;

mod input;
mod item;
mod many;
mod masks;
mod near;
mod order;
mod run;
mod shelf;
mod timed;
mod two;

pub use self::run::{Merge, Order};
use crate::{Error, List, Reader};

/// The events of all the `inputs`, ordered by time.
///
/// An event that several inputs have appears once, and a repeat within one input is never dropped.
/// Events with no time keep their order, and a stretch of them that inputs share appears once.
/// If one of several inputs has everything, the result is that input as it is.
///
/// # Errors
/// If an input, or any line of one, cannot be read.
pub fn merge<'a>(inputs: impl IntoIterator<Item = &'a Reader>) -> Result<List, Error> {
    let mut list = List::new();
    Merge::of(inputs)?.for_each(&mut |event, _| {
        list.push(event.borrowed());
        Ok(())
    })?;
    Ok(list)
}
