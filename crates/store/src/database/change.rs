//! One step of a transaction.

use std::collections::HashSet;

use crate::event::Event;

pub(crate) type RowId = i64;

/// The ids in a table.
#[derive(Default)]
pub(crate) struct Ids {
    /// In the order of the events.
    pub of_events: Vec<RowId>,
    /// Those of rows that hold no event.
    pub others: HashSet<RowId>,
}

#[cfg_attr(not(feature = "sqlite"), allow(dead_code))]
pub(crate) enum Change<'a> {
    /// With no id, the row becomes the newest.
    Insert(Option<RowId>, Event<'a>),
    Delete(RowId),
    SetCommand(RowId, Vec<u8>),
    Renumber {
        from: RowId,
        to: RowId,
    },
    /// Replaces the first text with the second in every column, known to us or not.
    Replace(&'a [u8], &'a str),
}
