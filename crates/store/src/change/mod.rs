//! Every change that can be made to a [`HistoryFile`]. Each is a plan for the [gate](crate::gate).

mod edit;
mod remove;
mod repair;
mod transfer;

use std::ops::Range;

pub use self::{
    edit::OldText,
    transfer::{Output, Transfer},
};
use histx_formats::spec::Stamps;

use crate::{
    Damage, Error, Event, HistoryFile, Losses, Policy, Reader, Rewritten, Size,
    gate::{Backup, BeforeAppend, Change, Plan, RewriteRules, Sink, carry_out, write_traced},
};

impl HistoryFile {
    /// Appends events in the style that the file has, creating it with mode 0600 if need be.
    /// An unfinished last record is ended first.
    pub fn append(&self, events: &[Event<'_>]) -> Result<Losses, Error> {
        Ok(self.append_after(events, &mut |_| Ok(()))?.losses())
    }

    pub(crate) fn append_after<'a>(
        &self,
        events: &'a [Event<'a>],
        before_append: &'a mut BeforeAppend<'a>,
    ) -> Result<Rewritten, Error> {
        carry_out(
            self,
            Plan { change: Change::Append(events, before_append), backup: Backup::OnLoss },
        )
    }

    /// Records a command straight into the file, as a list with this `policy` would.
    pub fn record(&self, event: Event<'_>, policy: &Policy) -> Result<Losses, Error> {
        if !policy.admits(&event, &self.open_or_empty()?)? {
            return Ok(Losses::default());
        }
        let losses = self.append(std::slice::from_ref(&event))?;
        if policy.erases_older() {
            remove::older_copies(self, event.command())?;
        }
        Ok(losses)
    }

    /// Replaces all that the file holds, as a shell's `fc -W` does. New events are stamped as in
    /// [`append`](Self::append). For a backup, see [`with_backups`](Self::with_backups).
    pub fn overwrite<'a>(
        &self,
        events: impl IntoIterator<Item = Event<'a>, IntoIter: Clone>,
    ) -> Result<Losses, Error> {
        let events = events.into_iter();
        let new_events = &mut |old: &Reader, sink: &mut Sink<'_>| {
            let stamps = old.format().lines().map(|lines| lines.traits().stamps);
            let may_lack = matches!(stamps, Some(Stamps::Optional | Stamps::Delimiting));
            let loses_stamp = |event: &Event<'_>| match self.adds_no_stamps() {
                true => may_lack && event.origin() == crate::Origin::Typed,
                false => may_lack && self.stamps == Some(false),
            };
            let events =
                events.clone().map(|it| if loses_stamp(&it) { it.without_times() } else { it });
            write_traced(old, events, sink)
        };
        let how =
            RewriteRules { keeps_events_whole: false, is_forced: true, ..RewriteRules::USUAL };
        let backup = if self.backs_up_overwrites { Backup::OnLoss } else { Backup::Never };
        Ok(carry_out(self, Plan { change: Change::Rewrite(how, new_events), backup })?.losses())
    }

    /// Removes the events that have these numbers in `seen`, an earlier look at this file.
    /// If a shell has moved them since, by trimming the file, nothing is removed and it is an error.
    pub fn remove(&self, seen: &Reader, numbers: Range<u64>) -> Result<Rewritten, Error> {
        remove::numbered(self, seen, numbers)
    }

    /// Drops the oldest events that do not fit `size`. A file that fits is not touched.
    pub fn trim(&self, size: Size) -> Result<Rewritten, Error> {
        remove::oldest(self, size)
    }

    /// Drops the events that `policy` [keeps out of files](Policy::sift). A file that has none is not touched.
    pub fn sift(&self, policy: &Policy) -> Result<(), Error> {
        remove::unwanted(self, policy)
    }

    /// Writes a damaged file anew from its events, and keeps a backup. Gives what was wrong;
    /// a healthy file is not touched. Both sides of a git conflict are kept.
    pub fn repair(&self) -> Result<(Vec<Damage>, Rewritten), Error> {
        repair::repair(self)
    }
}
