//! Taking the events of a file into a history.

use std::{collections::HashSet, ops::ControlFlow};

use histx_store::{Direction, Event, Reader};

use super::interface::{Reading, Subject};
use crate::{Error, error::Cause};

/// The events of `reader` that this way of `reading` adds to `subject`.
pub(super) fn events_to_add(
    subject: &dyn Subject,
    reader: &Reader,
    reading: Reading,
) -> Result<Vec<Event<'static>>, Error> {
    let key = |event: &Event<'_>| {
        (event.command().to_vec(), event.time().filter(|_| reading != Reading::Unlisted))
    };
    let mut known = HashSet::new();
    if reading != Reading::All {
        subject.visit(0..u64::MAX, Direction::Forward, &mut |_, event| {
            known.insert(key(event));
            ControlFlow::Continue(())
        })?;
    }
    let mut events = Vec::new();
    let unreadable = reader.for_each(|event| {
        // A host's history may keep no times, though `history -a` wrote its events with them.
        let is_known_untimed =
            reading == Reading::New && known.contains(&(event.command().to_vec(), None));
        if reading == Reading::All || (!is_known_untimed && known.insert(key(&event))) {
            events.push(event.into_owned());
        }
        Ok::<_, Error>(())
    })?;
    all_read(reader, unreadable).map(|()| events)
}

/// A copy that silently lacked some lines could later replace its original.
pub(super) fn all_read(reader: &Reader, unreadable: u64) -> Result<(), Error> {
    if unreadable == 0 {
        Ok(())
    } else {
        Err(Cause::Unreadable(reader.path().to_owned(), unreadable).into())
    }
}
