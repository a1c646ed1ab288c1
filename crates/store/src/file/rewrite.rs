//! Changes that write the whole file anew, with the lock held from the read to the rename.

use std::{
    fs::{self, File},
    ops::{ControlFlow, Range},
    path::{Path, PathBuf},
};

use super::{
    handle::HistoryFile,
    replace::{Replacement, back_up},
};
use crate::{
    Direction, Error, ErrorKind, Event, Format, History, Losses, Query, Reader, Size, Writer,
    detect::Layout,
    error::Cause,
    spec::{Place, Stamps},
};

/// How often to start again if bash appends meanwhile.
const ATTEMPTS: usize = 10;

/// What came of rewriting a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rewritten {
    losses: Losses,
    backup: Option<PathBuf>,
}

impl Rewritten {
    /// What the format could not hold.
    pub fn losses(&self) -> Losses {
        self.losses
    }

    /// The copy of the old file. One is kept by a repair, and whenever the old file held more than the new one can.
    pub fn backup(&self) -> Option<&Path> {
        self.backup.as_deref()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Backup {
    Always,
    OnLoss,
    Never,
}

pub(crate) type FileWriter<'a> = Writer<&'a File>;

impl HistoryFile {
    /// Removes the events that have these numbers in `seen`, an earlier look at this file.
    /// If a shell has moved them since, by trimming the file, nothing is removed and it is an error.
    pub fn remove(&self, seen: &Reader, numbers: Range<u64>) -> Result<Rewritten, Error> {
        let mut unwanted = Vec::new();
        seen.visit(numbers.clone(), Direction::Forward, |_, event| {
            unwanted.push(event.clone().into_owned());
            ControlFlow::Continue(())
        })?;
        self.rewrite(None, Backup::OnLoss, |old, new| {
            let (mut number, mut unwanted) = (0, unwanted.iter());
            copy_all(old, |event| {
                number += 1;
                match numbers.contains(&number).then(|| unwanted.next()).flatten() {
                    None => new.write(&event),
                    Some(expected) if *expected == event => Ok(()),
                    Some(_) => Err(Cause::Changed.into()),
                }
            })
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
        let rewritten = self.rewrite(None, Backup::OnLoss, |old, new| {
            let mut unwanted = 0..older_copies(old)?;
            copy_all(old, |event| {
                if event.command() == command && unwanted.next().is_some() {
                    Ok(())
                } else {
                    new.write(&event)
                }
            })
        });
        rewritten.map(drop)
    }

    /// Drops the oldest events that do not fit `size`. A file that fits is not touched.
    pub fn trim(&self, size: Size) -> Result<Rewritten, Error> {
        if excess(&self.open_or_empty()?, size)? == 0 {
            return Ok(Rewritten::default());
        }
        self.rewrite(None, Backup::OnLoss, |old, new| {
            let mut excess = excess(old, size)?;
            copy_all(old, |event| match excess {
                0 => new.write(&event),
                _ => {
                    excess = excess.saturating_sub(weight(&event, size));
                    Ok(())
                }
            })
        })
    }

    /// Replaces all that the file holds, as `fc -W` does. New events are stamped as in [`append`](Self::append).
    pub fn overwrite<'a>(
        &self,
        events: impl IntoIterator<Item = Event<'a>, IntoIter: Clone>,
    ) -> Result<Losses, Error> {
        let events = events.into_iter();
        let written = self.rewrite(None, Backup::Never, |old, new| {
            let strips = self.stamps == Some(false)
                && matches!(
                    old.layout.lines.traits().stamps,
                    Stamps::Optional | Stamps::Delimiting
                );
            events.clone().try_for_each(|event| {
                new.write(&if strips {
                    Event { time: None, duration: None, ..event }
                } else {
                    event
                })
            })
        });
        Ok(written?.losses)
    }

    /// Writes the events of `input` to this file in another format, in constant memory.
    /// This file must be `input` itself, or hold nothing yet.
    pub fn convert_from(&self, input: &HistoryFile, format: Format) -> Result<Rewritten, Error> {
        if self.is_same_file(input) {
            return input.rewrite(Some(format), Backup::OnLoss, |old, new| {
                copy_all(old, |event| new.write(&event))
            });
        }
        let input = input.open()?;
        self.create(format, |new| copy_all(&input, |event| new.write(&event)))
    }

    pub(super) fn create(
        &self,
        format: Format,
        mut fill: impl FnMut(&mut FileWriter<'_>) -> Result<(), Error>,
    ) -> Result<Rewritten, Error> {
        if fs::metadata(&self.path).is_ok_and(|metadata| metadata.is_file() && metadata.len() > 0) {
            return Err(Error::from(Cause::WouldOverwrite).about(&self.path));
        }
        self.clone().with_format(format).rewrite(None, Backup::OnLoss, |old, new| {
            match old.source.range.is_empty() {
                true => fill(new),
                false => Err(Cause::WouldOverwrite.into()),
            }
        })
    }

    pub(crate) fn rewrite(
        &self,
        format: Option<Format>,
        backup: Backup,
        mut fill: impl FnMut(&Reader, &mut FileWriter<'_>) -> Result<(), Error>,
    ) -> Result<Rewritten, Error> {
        let mut attempts = 1..ATTEMPTS;
        self.naming(|| {
            loop {
                match self.rewrite_once(format, backup, &mut fill) {
                    Err(error)
                        if error.kind() == ErrorKind::Changed && attempts.next().is_some() => {}
                    result => return result,
                }
            }
        })
    }

    fn rewrite_once(
        &self,
        format: Option<Format>,
        backup: Backup,
        fill: &mut impl FnMut(&Reader, &mut FileWriter<'_>) -> Result<(), Error>,
    ) -> Result<Rewritten, Error> {
        let existed = fs::symlink_metadata(&self.path).is_ok();
        let Some(lock) = self.lock()? else { return Ok(Rewritten::default()) };
        let (old, mut copy) = (&lock.reader, None);
        let mut work = || {
            let replacement = Replacement::new(self, &lock)?;
            let mut layout = Layout::of(format.unwrap_or(old.format()));
            layout.style.comment = old.layout.style.comment;
            let mut writer = Writer::resume(replacement.temporary.as_file(), layout, Place::Start);
            writer.interrupt.clone_from(&self.interrupt);
            fill(old, &mut writer)?;
            let losses = writer.finish()?;
            // Within one format, lines that bash will split now were split before.
            let is_lossy =
                losses.changed > 0 || (!losses.is_empty() && layout.format != old.format());
            if !old.source.range.is_empty()
                && (backup == Backup::Always || (backup == Backup::OnLoss && is_lossy))
            {
                copy = Some(back_up(self, &lock)?);
            }
            replacement.commit(&lock).map(|()| losses)
        };
        let result = work();
        match &result {
            // The backup would be of a file that is still there.
            Err(error) if error.kind() == ErrorKind::Changed => {
                copy.take().into_iter().for_each(|copy| _ = fs::remove_file(copy))
            }
            // Locking made it.
            Err(_)
                if !existed && lock.file.metadata().is_ok_and(|metadata| metadata.len() == 0) =>
            {
                _ = fs::remove_file(&self.path)
            }
            _ => {}
        }
        result.map(|losses| Rewritten { losses, backup: copy })
    }
}

/// As [`Reader::for_each`], but lines that would be lost are an error.
pub(crate) fn copy_all(
    reader: &Reader,
    visit: impl FnMut(Event<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    match reader.for_each(visit)? {
        0 => Ok(()),
        unreadable => Err(Error::from(Cause::Unreadable(unreadable)).about(reader.path())),
    }
}

fn excess(reader: &Reader, size: Size) -> Result<u64, Error> {
    let (Size::Events(most) | Size::Lines(most)) = size;
    let mut total = 0;
    reader.for_each(|event| {
        total += weight(&event, size);
        Ok::<_, Error>(())
    })?;
    Ok(total.saturating_sub(most))
}

fn weight(event: &Event<'_>, size: Size) -> u64 {
    match size {
        Size::Events(_) => 1,
        Size::Lines(_) => 1 + memchr::memchr_iter(b'\n', event.command()).count() as u64,
    }
}
