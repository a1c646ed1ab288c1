//! Several histories as one.

use std::collections::{HashMap, hash_map::Entry};

use super::{
    handle::HistoryFile,
    rewrite::{Backup, Rewritten, copy_all},
};
use crate::{Error, Event, Format, List, Reader};

/// The events of all the `inputs`, ordered by time. Only an event with the time and the text of
/// another is dropped. One with no time is always kept, after the event before it in its own file.
pub fn merge<'a>(inputs: impl IntoIterator<Item = &'a Reader>) -> Result<List, Error> {
    let lists = inputs.into_iter().map(load).collect::<Result<Vec<_>, _>>()?;
    Ok(merged(&lists).into_iter().collect())
}

impl HistoryFile {
    /// Writes the [`merge`] of `inputs` to this file, which must be one of them or hold nothing yet.
    /// With no `format`, it keeps its own, or takes that of the first input.
    pub fn merge_from(
        &self,
        inputs: &[HistoryFile],
        format: Option<Format>,
    ) -> Result<Rewritten, Error> {
        let own = inputs.iter().position(|input| self.is_same_file(input));
        // These are read before the lock is taken, to hold it briefly. Our own events are read under it.
        let others = inputs
            .iter()
            .filter(|input| !self.is_same_file(input))
            .map(HistoryFile::open)
            .collect::<Result<Vec<_>, _>>()?;
        let mut lists = others.iter().map(load).collect::<Result<Vec<_>, _>>()?;
        let Some(own) = own else {
            let format = format.or(others.first().map(Reader::format)).unwrap_or(self.hints.format);
            return self.create(format, |new| {
                merged(&lists).iter().try_for_each(|event| new.write(event))
            });
        };
        lists.insert(own, List::new());
        inputs[own].rewrite(format, Backup::OnLoss, |old, new| {
            lists[own] = load(old)?;
            merged(&lists).iter().try_for_each(|event| new.write(event))
        })
    }
}

pub(crate) fn load(reader: &Reader) -> Result<List, Error> {
    let mut list = List::new();
    copy_all(reader, |event| {
        list.push(event);
        Ok(())
    })?;
    Ok(list)
}

pub(crate) fn merged<'a>(lists: impl IntoIterator<Item = &'a List>) -> Vec<Event<'a>> {
    let mut placed = Vec::new();
    for list in lists {
        let mut latest = None;
        placed.extend(list.iter().map(|(_, event)| {
            latest = event.time.or(latest);
            (latest, event)
        }));
    }
    placed.sort_by_key(|&(time, _)| time);

    let mut kept: Vec<Event<'a>> = Vec::with_capacity(placed.len());
    let (mut same_time, mut current) = (HashMap::new(), None);
    for (time, event) in placed {
        if std::mem::replace(&mut current, time) != time && !same_time.is_empty() {
            same_time = HashMap::new();
        }
        match event.time.map(|_| same_time.entry(event.command.clone())) {
            // One copy may know more than the other.
            Some(Entry::Occupied(twin)) => {
                let twin: &mut Event<'a> = &mut kept[*twin.get()];
                twin.duration = twin.duration.max(event.duration);
                twin.rare = twin.rare.take().or(event.rare);
                continue;
            }
            Some(Entry::Vacant(place)) => _ = place.insert(kept.len()),
            None => {}
        }
        kept.push(event);
    }
    kept
}
