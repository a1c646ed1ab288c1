//! Removing events by number, as repeats, or to fit a size.

use std::ops::{ControlFlow, Range};

use super::{
    draft::{Backup, Fate},
    handle::HistoryFile,
};
use crate::{Direction, Error, Event, History, List, Query, Reader, Rewritten, Size, error::Cause};

impl HistoryFile {
    /// Removes the events that have these numbers in `seen`, an earlier look at this file.
    /// If a shell has moved them since, by trimming the file, nothing is removed and it is an error.
    pub fn remove(&self, seen: &Reader, numbers: Range<u64>) -> Result<Rewritten, Error> {
        let mut unwanted = Vec::new();
        seen.visit(numbers.clone(), Direction::Forward, |_, event| {
            unwanted.push(event.clone().into_owned());
            ControlFlow::Continue(())
        })?;
        let (numbers, unwanted) = (&numbers, &unwanted);
        self.edit(Backup::OnLoss, &[], &mut |_| {
            let (mut number, mut unwanted) = (0, unwanted.iter());
            Ok(Box::new(move |event| {
                number += 1;
                match numbers.contains(&number).then(|| unwanted.next()).flatten() {
                    None => Ok(Fate::Keep),
                    Some(expected) if expected == event => Ok(Fate::Drop),
                    Some(_) => Err(Cause::Changed.into()),
                }
            }))
        })
    }

    /// Removes all copies of `command` but the newest. A file with only one is not touched.
    pub(super) fn erase_older(&self, command: &[u8]) -> Result<(), Error> {
        let older_copies = |reader: &Reader| {
            let mut copies = 0_u64;
            reader.search(Query::Prefix(command), &mut |other| {
                copies += u64::from(other == command);
                false
            })?;
            Ok::<_, Error>(copies.saturating_sub(1))
        };
        if older_copies(&self.open_or_empty()?)? == 0 {
            return Ok(());
        }
        let erased = self.edit(Backup::OnLoss, &[], &mut |old| {
            let mut unwanted = 0..older_copies(old)?;
            Ok(Box::new(move |event| {
                let is_older = event.command() == command && unwanted.next().is_some();
                Ok(if is_older { Fate::Drop } else { Fate::Keep })
            }))
        });
        erased.map(drop)
    }

    /// Drops the oldest events that do not fit `size`. A file that fits is not touched.
    pub fn trim(&self, size: Size) -> Result<Rewritten, Error> {
        if excess(&self.open_or_empty()?, size)? == 0 {
            return Ok(Rewritten::default());
        }
        self.edit(Backup::OnLoss, &[], &mut |old| {
            let mut excess = excess(old, size)?;
            Ok(Box::new(move |event| {
                let fate = if excess == 0 { Fate::Keep } else { Fate::Drop };
                excess = excess.saturating_sub(size.weight(event));
                Ok(fate)
            }))
        })
    }
}

fn excess(reader: &Reader, size: Size) -> Result<u64, Error> {
    let mut total = 0;
    reader.for_each(|event| {
        total += size.weight(&event);
        Ok::<_, Error>(())
    })?;
    Ok(total.saturating_sub(size.most()))
}

impl Size {
    /// Drops the oldest events of `list` that a file of this size would not hold.
    pub fn trim(self, list: &mut List) {
        let mut total = 0;
        let last_unwanted = list.iter().rev().find(|(_, event)| {
            total += self.weight(event);
            total > self.most()
        });
        if let Some(number) = last_unwanted.map(|(number, _)| number) {
            list.remove(..=number);
        }
    }

    fn most(self) -> u64 {
        let (Self::Events(most) | Self::Lines(most)) = self;
        most
    }

    fn weight(self, event: &Event<'_>) -> u64 {
        match self {
            Self::Events(_) => 1,
            Self::Lines(_) => 1 + memchr::memchr_iter(b'\n', event.command()).count() as u64,
        }
    }
}
