//! Filling a file with the events of others.

use super::{
    draft::{Backup, Plan, Sink},
    handle::HistoryFile,
};
use crate::{
    Error, Event, Format, List, Reader, Rewritten,
    detect::{self, Layout},
    error::Cause,
    merge::{Input, Merge, copy_all, load},
    spec::Stamps,
};

/// Takes events out of a list before it is written.
type Sift<'a> = Option<&'a dyn Fn(&mut List)>;

impl HistoryFile {
    /// Replaces all that the file holds, as `fc -W` does. New events are stamped as in [`append`](Self::append).
    pub fn overwrite<'a>(
        &self,
        events: impl IntoIterator<Item = Event<'a>, IntoIter: Clone>,
    ) -> Result<crate::Losses, Error> {
        let events = events.into_iter();
        let plan = Plan {
            backup: Backup::Never,
            keeps_events_whole: false,
            is_forced: true,
            ..Plan::USUAL
        };
        let written = self.rewrite(plan, &mut |old, write| {
            let stamps = old.format().lines().map(|lines| lines.traits().stamps);
            let strips = self.stamps == Some(false)
                && matches!(stamps, Some(Stamps::Optional | Stamps::Delimiting));
            events
                .clone()
                .try_for_each(|event| write(&if strips { event.without_times() } else { event }))
        });
        Ok(written?.losses())
    }

    /// Writes the events of `input` to this file in another format, in constant memory.
    /// This file must be `input` itself, or hold nothing yet.
    pub fn convert_from(&self, input: &HistoryFile, format: Format) -> Result<Rewritten, Error> {
        self.convert(input, format, None)
    }

    /// As [`convert_from`](Self::convert_from), with only the events that `sift` leaves in the list.
    /// Done in place, that keeps a backup.
    pub fn convert_sifted_from(
        &self,
        input: &HistoryFile,
        format: Format,
        sift: &dyn Fn(&mut List),
    ) -> Result<Rewritten, Error> {
        self.convert(input, format, Some(sift))
    }

    /// Writes the [`merge`](crate::merge) of `inputs` to this file, which must be one of them or hold nothing yet.
    /// With no `format`, it keeps its own, or takes the one that its name says, or that of the first input.
    pub fn merge_from(
        &self,
        inputs: &[HistoryFile],
        format: Option<Format>,
    ) -> Result<Rewritten, Error> {
        self.merge(inputs, format, None)
    }

    /// As [`merge_from`](Self::merge_from), with only the events that `sift` leaves in the list.
    /// If this file is an input, that keeps a backup.
    pub fn merge_sifted_from(
        &self,
        inputs: &[HistoryFile],
        format: Option<Format>,
        sift: &dyn Fn(&mut List),
    ) -> Result<Rewritten, Error> {
        self.merge(inputs, format, Some(sift))
    }

    fn convert(
        &self,
        input: &HistoryFile,
        format: Format,
        sift: Sift<'_>,
    ) -> Result<Rewritten, Error> {
        let copy = |input: &Reader, write: &mut Sink<'_>| match sift {
            Some(sift) => write_sifted(load(input)?, sift, write),
            None => copy_all(input, |event| write(&event)),
        };
        let plan = Plan {
            format: Some(format),
            backup: backup_for(sift),
            keeps_events_whole: false,
            is_forced: true,
        };
        if self.is_same_file(input) {
            return self.as_output(input).rewrite(plan, &mut |old, write| copy(old, write));
        }
        let input = input.open()?;
        self.create(format, plan, &mut |write| copy(&input, write))
    }

    fn merge(
        &self,
        inputs: &[HistoryFile],
        format: Option<Format>,
        sift: Sift<'_>,
    ) -> Result<Rewritten, Error> {
        // The first of a series of merges finds no output yet.
        let is_still_to_come = |input: &&HistoryFile| {
            input.path == self.path && !self.path.exists() && inputs.len() > 1
        };
        let inputs: Vec<_> = inputs.iter().filter(|input| !is_still_to_come(input)).collect();
        let own = inputs.iter().position(|input| self.is_same_file(input));
        // These are looked through before the lock is taken, to hold it briefly. Our own events are read under it.
        let others =
            inputs.iter().filter(|input| !self.is_same_file(input)).map(|input| input.open());
        let readers = others.collect::<Result<Vec<_>, _>>()?;
        let others = readers.iter().map(Input::new).collect::<Result<Vec<_>, _>>()?;
        let write_merge = |merge: Merge<'_>, write: &mut Sink<'_>| match sift {
            Some(sift) => write_sifted(merge.into_list()?, sift, write),
            None => merge.for_each(write),
        };
        let plan = Plan { format, backup: backup_for(sift), ..Plan::USUAL };
        let Some(own) = own else {
            let first = readers.first().map(|first| first.format().written_as());
            let format =
                format.or(detect::format_named(&self.path)).or(first).unwrap_or(self.hints.format);
            return self.create(format, plan, &mut |write| {
                write_merge(Merge { inputs: others.iter().collect(), target: None }, write)
            });
        };
        let copies = inputs.len() - others.len();
        self.as_output(inputs[own]).rewrite(plan, &mut |old, write| {
            let (ours, mut inputs) = (Input::new(old)?, Vec::from_iter(&others));
            inputs.splice(own..own, std::iter::repeat_n(&ours, copies.min(2)));
            let target = old
                .text()
                .map(|text| text.layout)
                .filter(|own: &Layout| format.is_none_or(|format| format == own.format));
            write_merge(Merge { inputs, target }, write)
        })
    }

    /// This file under the name that it has as an input, which is the one that its shell locks.
    fn as_output(&self, input: &HistoryFile) -> Self {
        Self {
            is_dry_run: self.is_dry_run || input.is_dry_run,
            listener: self.listener.or(input.listener),
            ..input.clone()
        }
    }

    fn create(
        &self,
        format: Format,
        plan: Plan,
        fill: &mut dyn FnMut(&mut Sink<'_>) -> Result<(), Error>,
    ) -> Result<Rewritten, Error> {
        let has_content =
            || self.path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
        let refusal = || {
            Error::from(if detect::is_startup_file(&self.path) {
                Cause::StartupFile
            } else {
                Cause::WouldOverwrite
            })
            .about(&self.path)
        };
        if has_content() {
            return Err(refusal());
        }
        let plan = Plan { format: None, is_forced: true, ..plan };
        // With nothing to replace there is nothing to report, unless that is all that was asked for.
        let listener = self.listener.filter(|_| self.is_dry_run);
        Self { listener, ..self.clone() }.with_format(format).rewrite(plan, &mut |old, write| {
            if old.count()? == 0 { fill(write) } else { Err(refusal()) }
        })
    }
}

fn backup_for(sift: Sift<'_>) -> Backup {
    if sift.is_some() { Backup::Always } else { Backup::OnLoss }
}

fn write_sifted(
    mut list: List,
    sift: &dyn Fn(&mut List),
    write: &mut Sink<'_>,
) -> Result<(), Error> {
    sift(&mut list);
    list.iter().try_for_each(|(_, event)| write(&event))
}
