//! The new content of a text file, written aside and read back before it is used.

use std::{
    fs::File,
    io::{BufWriter, Read, Seek, Write},
    ops::ControlFlow,
};

use histx_formats::{
    is_blank,
    scan::last_line_first,
    spec::{Position, Stamps, Style},
    text::{Layout, MARK, Text},
};
use memchr::memmem;

use super::{
    digest::Digest,
    lock::text_of,
    plan::{Decider, Decision, NewDecider, NewEvents, RewriteRules},
    verbatim::{self, Verbatim},
    verdict::Effect,
};
use crate::{
    DamageKind, Error, Event, HistoryFile, Reader, Texts, Writer, error::Cause, gate::Sink,
    report::Tally, source,
};

pub(super) struct Draft<'a> {
    pub file: &'a HistoryFile,
    pub old: &'a Reader,
    pub new: &'a File,
}

/// New content that has been written from events.
struct Encoded {
    tally: Tally,
    /// How many of the old events it has.
    staying: u64,
    meant: Digest,
    read: Reader,
}

impl Draft<'_> {
    pub fn write(
        &self,
        how: RewriteRules,
        new_events: &mut NewEvents<'_>,
    ) -> Result<Effect, Error> {
        let text = text_of(self.old)?;
        let mut layout = Layout::of(how.format.unwrap_or(text.layout.format))?;
        layout.style = Style { starts_stamped: true, ..text.layout.style };
        let mut new = self.encode(layout, Position::Start, how, new_events)?;
        if how.keeps_events_whole
            && new.tally.losses.split() > 0
            && new.read.count()? != new.meant.count
        {
            new = self.encode(layout, Position::AfterStamp, how, new_events)?;
        }
        let (found, losses) = (Digest::of(&new.read, Digest::adder_for(layout))?, new.tally.losses);
        let is_exact = losses.changed() + losses.split() == 0;
        if !found.is(&new.meant) && (is_exact || found.count < new.meant.count) {
            return Err(Cause::NotReadBack.into());
        }
        let before = Digest::of(self.old, Digest::add_all)?;
        let gone = before.count.saturating_sub(new.staying);
        let conversion = Some((text.layout.format, layout.format))
            .filter(|(old, new)| old != new && before.count > 0);
        let may_be_same = !how.is_forced && conversion.is_none() && before.count == found.count;
        let is_same = may_be_same && before.is(&Digest::of(&new.read, Digest::add_all)?);
        // Within one format, lines that bash will split now were split before.
        let loses_text = gone + before.unreadable + losses.changed() > 0;
        Ok(Effect {
            is_same,
            loses_text: loses_text || (!is_same && has_finer_times(text)?),
            changes_format: conversion.is_some() || text.is_joined(),
            tally: Tally {
                before: before.count,
                after: found.count,
                gone,
                conversion,
                ..new.tally
            },
        })
    }

    /// Copies each record that stays byte for byte, unless a neighbour's going would change its meaning.
    pub fn edit(
        &self,
        new_decider: &mut NewDecider<'_, '_>,
        secrets: &Texts,
    ) -> Result<Effect, Error> {
        let (mut decide, mut shrinks) = (new_decider(self.old)?, false);
        let noting = |event: &Event<'_>| {
            decide(event).inspect(|decision| shrinks |= matches!(decision, Decision::Shrink { .. }))
        };
        if let Some(tally) = self.copy_records(Box::new(noting), secrets)? {
            return Ok(Effect { loses_text: shrinks, ..Effect::of(tally) });
        }
        let mut altered = 0;
        let effect = self.write(RewriteRules::USUAL, &mut |old, sink| {
            for_each_staying(old, new_decider, Purpose::NewContent, sink)
                .map(|count| altered = count)
        })?;
        let tally = Tally { altered, ..effect.tally };
        Ok(Effect { tally, loses_text: shrinks || tally.losses.changed() > 0, ..effect })
    }

    /// `None` if the copy does not read back as it should.
    fn copy_records(
        &self,
        mut decide: Decider<'_>,
        secrets: &Texts,
    ) -> Result<Option<Tally>, Error> {
        let (text, mut out) = (text_of(self.old)?, BufWriter::new(self.cleared()?));
        let (mut tally, mut meant, mut is_whole) = (Tally::default(), Digest::default(), true);
        verbatim::records(text, |bytes, record| {
            is_whole &= record.flaw != Some(DamageKind::Unreadable);
            let Some(event) = record.event else { return Ok(out.write_all(bytes)?) };
            match decide(&event)? {
                Decision::Keep if event.command().is_empty() => out.write_all(bytes)?,
                Decision::Keep => out.write_all(bytes).map(|()| meant.add(&event))?,
                Decision::Drop | Decision::Shrink { rest: None, .. } => tally.gone += 1,
                Decision::Replace(other) | Decision::Shrink { rest: Some(other), .. } => {
                    let edited = edited_in_place(text, bytes, [&event, &other], secrets);
                    out.write_all(
                        &edited.unwrap_or_else(|| record_of(text, &other, record.stamped)),
                    )?;
                    meant.add(&other);
                    tally.altered += 1;
                }
            }
            Ok(())
        })?;
        out.flush()?;
        self.put_in_order(text.layout)?;
        (tally.before, tally.after) = (meant.count + tally.gone, meant.count);
        // As the next reader will find it, with its format detected again.
        let reads_back = |read: Reader| {
            read.format() == self.old.format()
                && Digest::of(&read, Digest::add).is_ok_and(|found| found.is(&meant))
        };
        let is_copied = is_whole
            && !text.is_joined()
            && (meant.count == 0 || self.read(self.file).is_ok_and(reads_back));
        Ok(is_copied.then_some(tally))
    }

    fn encode(
        &self,
        layout: Layout,
        place: Position,
        how: RewriteRules,
        new_events: &mut NewEvents<'_>,
    ) -> Result<Encoded, Error> {
        let style = Style { starts_stamped: true, ..layout.style };
        let mut writer = Writer::resume(self.cleared()?, layout.format, style, place)
            .ending_bare(self.file.adds_no_stamps());
        let kept_text = Some(text_of(self.old)?).filter(|text| text.layout.format == layout.format);
        let doubt = kept_text.and_then(|text| text.doubt.as_ref());
        let (mut guessed, mut verbatim) =
            (kept_text.filter(|text| verbatim::applies_to(text) && !how.mends), None);
        let (add, mut meant, mut staying) = (Digest::adder_for(layout), Digest::default(), 0);
        new_events(self.old, &mut |event, old_index| {
            // Not sooner, since a merge needs most of its memory before its first event.
            if let Some(text) = guessed.take() {
                verbatim.insert(Verbatim::of(text)?).write_start(&mut writer);
            }
            staying += u64::from(old_index.is_some() && !event.command().is_empty());
            if !is_blank(event) {
                add(&mut meant, event);
            }
            match verbatim.as_ref().zip(old_index).and_then(|(old, at)| old.lines_of(at, event)) {
                Some(lines) if event.command().is_empty() => {
                    writer.write_bytes(lines);
                    Ok(())
                }
                Some(lines) => Ok(writer.write_as(event, lines)?),
                None => {
                    doubt.iter().for_each(|doubt| doubt.note_written(event));
                    Ok(writer.write(event)?)
                }
            }
        })?;
        let tally = Tally { losses: writer.finish()?, ..Tally::default() };
        self.put_in_order(layout)?;
        let like = self.file.clone().with_format(layout.format).with_comment(style.comment);
        Ok(Encoded { tally, staying, meant, read: self.read(&like)? })
    }

    /// Turns the new lines round, if the format has the newest first.
    fn put_in_order(&self, layout: Layout) -> Result<(), Error> {
        if !layout.lines.traits().is_newest_first {
            return Ok(());
        }
        let (mut new, mut written) = (self.new, Vec::new());
        new.rewind().and_then(|()| new.read_to_end(&mut written))?;
        let (mark, lines) =
            written.split_at(if written.starts_with(MARK) { MARK.len() } else { 0 });
        let mut turned = last_line_first(lines);
        if !text_of(self.old)?.as_stored().source.end()?.ends_with(b"\n") {
            turned.pop();
        }
        Ok(self.cleared()?.write_all(&[mark, &turned].concat())?)
    }

    fn read(&self, like: &HistoryFile) -> Result<Reader, Error> {
        let source = source::of_file(self.new.try_clone()?.into(), &self.file.interrupt)?;
        HistoryFile { listener: None, ..like.clone() }.reader(source)
    }

    fn cleared(&self) -> Result<&File, Error> {
        let mut new = self.new;
        new.set_len(0)?;
        new.rewind()?;
        Ok(new)
    }
}

#[derive(PartialEq, Eq)]
pub(super) enum Purpose {
    NewContent,
    Backup,
}

/// Gives the events that are not dropped to `sink`, and says how many of them were altered.
pub(super) fn for_each_staying(
    old: &Reader,
    new_decider: &mut NewDecider<'_, '_>,
    purpose: Purpose,
    sink: &mut Sink<'_>,
) -> Result<u64, Error> {
    let (mut decide, mut indexes, mut altered) = (new_decider(old)?, 0.., 0);
    old.for_each_or_fail(|event| match (decide(&event)?, indexes.next()) {
        (Decision::Keep, index) => sink(&event, index),
        (Decision::Shrink { saved, .. }, index) if purpose == Purpose::Backup => {
            sink(&saved, index)
        }
        (Decision::Drop | Decision::Shrink { rest: None, .. }, _) => Ok(()),
        (Decision::Replace(other) | Decision::Shrink { rest: Some(other), .. }, index) => {
            sink(&other, index).map(|()| altered += 1)
        }
    })?;
    Ok(altered)
}

/// The `record` of an event that becomes another, with no byte changed that need not be.
fn edited_in_place(
    text: &Text,
    record: &[u8],
    [old, new]: [&Event<'_>; 2],
    secrets: &Texts,
) -> Option<Vec<u8>> {
    if verbatim::applies_to(text) && secrets.are_in(record) {
        return Some(secrets.masked(record));
    }
    let start = memmem::rfind(record, old.command())
        .filter(|_| text.layout.lines.traits().is_raw || verbatim::applies_to(text))?;
    Some([&record[..start], new.command(), &record[start + old.command().len()..]].concat())
}

/// Whether a record says more of its time than the whole seconds that an event keeps.
fn has_finer_times(text: &Text) -> Result<bool, Error> {
    if text.layout.lines.traits().stamps == Stamps::Never {
        return Ok(false);
    }
    let (mut found, mut digits) = (false, itoa::Buffer::new());
    text.records(|bytes, record| {
        let Some(event) = &record.event else { return ControlFlow::Continue(()) };
        let Some(time) = event.time() else { return ControlFlow::Continue(()) };
        let mut numbers = bytes.split(|&byte| !byte.is_ascii_digit() && byte != b'.');
        let seconds = digits.format(time).as_bytes();
        found = !numbers.any(|number| number.ends_with(seconds))
            && bytes != record_of(text, event, true);
        if found { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    Ok(found)
}

fn record_of(text: &Text, event: &Event<'_>, is_stamped: bool) -> Vec<u8> {
    let place = if is_stamped { Position::AfterStamp } else { Position::AfterBareLine };
    text.layout.record_of(event, place)
}
