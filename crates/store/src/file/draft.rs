//! The new content of a file, written aside and read back before it is used.

use std::{
    fs::File,
    hash::{DefaultHasher, Hash, Hasher},
    io::{BufWriter, Seek, Write},
    ops::ControlFlow,
};

use super::{handle::HistoryFile, lock::text_of};
use crate::{
    Error, Event, Format, Reader, Writer,
    detect::{Layout, OfAnyFormat},
    error::Cause,
    merge::copy_all,
    read::Source,
    report::Tally,
    scan::{seconds, without_last_newlines},
    spec::{Place, Stamps, Style, Writing},
    write::is_blank,
};

/// When the old file is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Backup {
    Always,
    /// If the format changes, or a command.
    OnLoss,
    Never,
}

/// How a file is written anew from events.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    /// By default the file keeps its own.
    pub format: Option<Format>,
    pub backup: Backup,
    /// Every event gets a stamp if only that keeps the lines of one together.
    pub keeps_events_whole: bool,
    /// The same events are no reason to leave the file alone.
    pub is_forced: bool,
}

impl Plan {
    pub const USUAL: Self =
        Self { format: None, backup: Backup::OnLoss, keeps_events_whole: true, is_forced: false };
}

/// Takes the events of the new content.
pub(crate) type Sink<'a> = dyn FnMut(&Event<'_>) -> Result<(), Error> + 'a;
/// Gives them, from the old content.
pub(super) type Fill<'a> = dyn FnMut(&Reader, &mut Sink<'_>) -> Result<(), Error> + 'a;

/// What becomes of an event.
pub(super) enum Fate {
    Keep,
    Drop,
    Become(Event<'static>),
}

/// Gives each event's fate in turn.
pub(super) type Judge<'a> = Box<dyn FnMut(&Event<'_>) -> Result<Fate, Error> + 'a>;
/// Makes a judge for the old content.
pub(super) type Court<'a, 'j> = dyn FnMut(&Reader) -> Result<Judge<'j>, Error> + 'a;

pub(super) struct Drafted {
    pub tally: Tally,
    /// It holds what the old content does.
    pub is_same: bool,
    /// The old content has something that this has not, besides what was meant to go.
    pub is_lossy: bool,
}

/// Stands for a sequence of events.
#[derive(Default)]
struct Digest {
    count: u64,
    hasher: DefaultHasher,
}

impl Digest {
    fn of(reader: &Reader, hash: fn(&mut Self, &Event<'_>)) -> Result<Self, Error> {
        let mut digest = Self::default();
        reader.for_each(|event| {
            hash(&mut digest, &event);
            Ok::<_, Error>(())
        })?;
        Ok(digest)
    }

    /// What adds as much of an event as the format holds.
    fn adder_for(layout: Layout) -> fn(&mut Self, &Event<'_>) {
        if layout.lines.traits().stamps == Stamps::Never { Self::add_command } else { Self::add }
    }

    fn add_command(&mut self, event: &Event<'_>) {
        self.count += 1;
        without_last_newlines(event.command()).hash(&mut self.hasher);
    }

    fn add(&mut self, event: &Event<'_>) {
        self.add_command(event);
        event.time().and_then(seconds).hash(&mut self.hasher);
    }

    fn add_all(&mut self, event: &Event<'_>) {
        self.add(event);
        (event.duration.unwrap_or(0), event.extra().map(|extra| &extra.text))
            .hash(&mut self.hasher);
    }

    fn is(&self, other: &Self) -> bool {
        (self.count, self.hasher.finish()) == (other.count, other.hasher.finish())
    }
}

pub(super) struct Draft<'a> {
    pub file: &'a HistoryFile,
    pub old: &'a Reader,
    pub new: &'a File,
}

impl Draft<'_> {
    pub fn write(&self, plan: Plan, fill: &mut Fill<'_>) -> Result<Drafted, Error> {
        let text = text_of(self.old)?;
        let mut layout = Layout::of(plan.format.unwrap_or(text.layout.format))?;
        layout.style.comment = text.layout.style.comment;
        let (mut tally, mut meant, mut read) = self.encode(layout, Place::Start, fill)?;
        if plan.keeps_events_whole && tally.losses.split > 0 && read.count()? != meant.count {
            (tally, meant, read) = self.encode(layout, Place::AfterStamp, fill)?;
        }
        let found = Digest::of(&read, Digest::adder_for(layout))?;
        let is_exact = tally.losses.changed + tally.losses.split == 0;
        if !found.is(&meant) && (is_exact || found.count < meant.count) {
            return Err(Cause::NotReadBack.into());
        }
        let before = Digest::of(self.old, Digest::add_all)?;
        let conversion = Some((text.layout.format, layout.format))
            .filter(|(old, new)| old != new && before.count > 0);
        let may_be_same = !plan.is_forced && conversion.is_none() && before.count == found.count;
        Ok(Drafted {
            is_same: may_be_same && before.is(&Digest::of(&read, Digest::add_all)?),
            // Within one format, lines that bash will split now were split before.
            is_lossy: conversion.is_some() || tally.losses.changed > 0 || text.joined().is_some(),
            tally: Tally { before: before.count, after: found.count, conversion, ..tally },
        })
    }

    /// Copies each record that stays byte for byte, unless a neighbour's going would change its meaning.
    pub fn edit(&self, court: &mut Court<'_, '_>) -> Result<Drafted, Error> {
        let (tally, is_copied) = self.copy_records(court(self.old)?)?;
        if is_copied {
            let is_same = tally.before == tally.after && tally.altered == 0;
            return Ok(Drafted { tally, is_same, is_lossy: false });
        }
        let mut altered = 0;
        let mut drafted = self.write(Plan::USUAL, &mut |old, write| {
            let mut judge = court(old)?;
            altered = 0;
            copy_all(old, |event| match judge(&event)? {
                Fate::Keep => write(&event),
                Fate::Drop => Ok(()),
                Fate::Become(other) => write(&other).map(|()| altered += 1),
            })
        })?;
        drafted.tally.altered = altered;
        Ok(drafted)
    }

    /// Also says whether the copy reads back as it should.
    fn copy_records(&self, mut judge: Judge<'_>) -> Result<(Tally, bool), Error> {
        let (text, mut out) = (text_of(self.old)?, BufWriter::new(self.cleared()?));
        let (mut tally, mut meant, mut is_whole) = (Tally::default(), Digest::default(), true);
        let mut copy = |record: &[u8], event: Option<Event<'_>>, stamped: bool| {
            let Some(event) = event else { return Ok(out.write_all(record)?) };
            tally.before += 1;
            match judge(&event)? {
                Fate::Keep => out.write_all(record).map(|()| meant.add(&event))?,
                Fate::Drop => {}
                Fate::Become(other) => {
                    let place = if stamped { Place::AfterStamp } else { Place::AfterBareLine };
                    let at = Writing { style: text.layout.style, place, lookalikes: &OfAnyFormat };
                    let mut record = Vec::new();
                    text.layout.lines.write(&other, at, &mut record, &mut Default::default());
                    out.write_all(&record).map(|()| meant.add(&other))?;
                    tally.altered += 1;
                }
            }
            Ok::<_, Error>(())
        };
        let mut result = Ok(());
        text.records(|bytes, record| {
            is_whole &= record.flaw != Some(crate::DamageKind::Unreadable);
            result = copy(bytes, record.event, record.stamped);
            if result.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        result.and_then(|()| Ok(out.flush()?))?;
        tally.after = meant.count;
        // As the next reader will find it, with its format detected again.
        let reads_back = |read: Reader| {
            read.format() == self.old.format()
                && Digest::of(&read, Digest::add).is_ok_and(|found| found.is(&meant))
        };
        let is_copied = is_whole
            && text.joined().is_none()
            && (meant.count == 0 || self.read(self.file).is_ok_and(reads_back));
        Ok((tally, is_copied))
    }

    fn encode(
        &self,
        layout: Layout,
        place: Place,
        fill: &mut Fill<'_>,
    ) -> Result<(Tally, Digest, Reader), Error> {
        let style = Style { starts_stamped: true, ..layout.style };
        let mut writer = Writer::resume(self.cleared()?, layout.format, style, place);
        writer.interrupt = self.file.interrupt.clone();
        let doubt =
            text_of(self.old)?.doubt.as_ref().filter(|_| layout.format == self.old.format());
        let add = Digest::adder_for(layout);
        let mut meant = Digest::default();
        fill(self.old, &mut |event| {
            doubt.iter().for_each(|doubt| doubt.note_written(event));
            if !is_blank(event) {
                add(&mut meant, event);
            }
            writer.write(event)
        })?;
        let tally = Tally { losses: writer.finish()?, ..Tally::default() };
        let read =
            self.read(&self.file.clone().with_format(layout.format).with_comment(style.comment))?;
        Ok((tally, meant, read))
    }

    fn read(&self, like: &HistoryFile) -> Result<Reader, Error> {
        let source = Source::new(self.new.try_clone()?.into(), self.file.interrupt.clone())?;
        HistoryFile { listener: None, ..like.clone() }.reader(source)
    }

    fn cleared(&self) -> Result<&File, Error> {
        let mut new = self.new;
        new.set_len(0)?;
        new.rewind()?;
        Ok(new)
    }
}
