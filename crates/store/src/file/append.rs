//! Adding to the end of a file, in one write.

use std::{
    io::{self, Write},
    ops::ControlFlow,
};

use super::{
    draft::Plan,
    handle::{HistoryFile, Target},
    lock::{Lock, is_at, text_of},
};
use crate::{
    Error, Event, Losses, Origin, Policy, Reader, Writer, detect,
    error::Cause,
    merge::copy_all,
    read::{Backward, Encoding, Text, samples},
    spec::{Batch, LineFormat, Place, Stamps},
};

/// How often to write again if bash keeps replacing the file.
const ATTEMPTS: usize = 5;
/// How far from the end our record may be by the time we look for it.
const EVENTS_CHECKED: usize = 1000;

/// Sees the file just before the write.
type Look<'a> = dyn FnMut(&Reader) -> Result<(), Error> + 'a;

/// How a file ends.
struct Tail {
    /// What the last record lacks.
    ending: &'static [u8],
    place: Place,
}

impl HistoryFile {
    /// Appends events in the style that the file has, creating it with mode 0600 if need be.
    /// An unfinished last record is ended first.
    pub fn append(&self, events: &[Event<'_>]) -> Result<Losses, Error> {
        self.append_noting(events, &mut |_| Ok(())).map(|(losses, _)| losses)
    }

    /// Records a command straight into the file, as a list with this `policy` would.
    pub fn record(&self, event: Event<'_>, policy: &Policy) -> Result<Losses, Error> {
        if !policy.admits(&event, &self.open_or_empty()?)? {
            return Ok(Losses::default());
        }
        let losses = self.append(std::slice::from_ref(&event))?;
        if policy.erases_older() {
            self.erase_older(event.command())?;
        }
        Ok(losses)
    }

    /// Also gives the file's length after the write, if nobody else wrote meanwhile.
    pub(crate) fn append_noting(
        &self,
        events: &[Event<'_>],
        look: &mut Look<'_>,
    ) -> Result<(Losses, Option<u64>), Error> {
        self.naming(|| match self.target()? {
            Target::Nothing => Ok(Default::default()),
            Target::Lines(_) if self.is_dry_run => {
                Ok((self.records(text_of(&self.open_or_empty()?)?, events)?.1, None))
            }
            Target::Lines(lines) => self.append_lines(lines, events, look),
            Target::Database(format) => {
                look(&self.open_or_empty()?)?;
                Ok((self.append_rows(format, events)?, None))
            }
        })
    }

    fn append_lines(
        &self,
        lines: &dyn LineFormat,
        events: &[Event<'_>],
        look: &mut Look<'_>,
    ) -> Result<(Losses, Option<u64>), Error> {
        for _ in 0..ATTEMPTS {
            let lock = self.lock(lines.traits().locking)?;
            look(&lock.reader)?;
            let text = text_of(&lock.reader)?;
            if self.would_glue_tail(text)? {
                drop(lock);
                // Written anew, each event has a stamp of its own.
                let plan = Plan { is_forced: true, ..Plan::USUAL };
                self.rewrite(plan, &mut |old, write| copy_all(old, |event| write(&event)))?;
                continue;
            }
            let (bytes, losses) = self.records(text, events)?;
            write_whole(&lock, &bytes)?;
            if is_at(&lock.file, &self.path) {
                return Ok((losses, Some(text.source.range.end + bytes.len() as u64)));
            }
            // bash trims its file with no lock, by copying it. Our record may have missed the copy.
            drop(lock);
            if !losses.is_empty() || self.ends_near(events.last())? {
                return Ok((losses, None));
            }
        }
        Err(Cause::Changed.into())
    }

    /// Whether our stamp would make the last lines a part of the event before them.
    fn would_glue_tail(&self, text: &Text) -> Result<bool, Error> {
        if text.layout.lines.traits().stamps != Stamps::Delimiting
            || !text.layout.style.starts_stamped
        {
            return Ok(false);
        }
        let ends_bare = tail(text)?.place == Place::AfterBareLine;
        Ok((ends_bare && self.stamps == Some(true)) || text.joined().is_some())
    }

    fn records(&self, text: &Text, events: &[Event<'_>]) -> Result<(Vec<u8>, Losses), Error> {
        match text.source.encoding {
            Encoding::Bytes | Encoding::Utf8WithMark => {}
            Encoding::Utf16 => return Err(Cause::Recoded("is in UTF-16").into()),
            Encoding::Returns => {
                return Err(Cause::Recoded("has lines that end in CR alone").into());
            }
        }
        let (Tail { ending, place }, layout) = (tail(text)?, text.layout);
        let stamps = match (layout.lines.traits().stamps, place) {
            (Stamps::Never, _) => false,
            (Stamps::Usual | Stamps::Required, _) | (Stamps::Delimiting, Place::AfterStamp) => true,
            (Stamps::Delimiting, Place::AfterBareLine) if layout.style.starts_stamped => false,
            _ => self.stamps.unwrap_or(place != Place::AfterBareLine),
        };
        let mut bytes = ending.to_vec();
        let mut writer = Writer::resume(&mut bytes, layout.format, layout.style, place);
        for event in events {
            let event = if stamps { event.borrowed() } else { event.borrowed().without_times() };
            text.doubt.iter().for_each(|doubt| doubt.note_written(&event));
            writer.write(&event)?;
        }
        let mut losses = writer.finish()?;
        // For what is typed here, no time is simply the style of the file.
        let loses_time =
            |event: &&Event<'_>| !stamps && event.origin != Origin::Typed && event.time.is_some();
        losses.times += events.iter().filter(loses_time).count() as u64;
        if place != Place::AfterStamp && !stamps && self.would_pass_for_another(text, &bytes)? {
            bytes = without_headers(&bytes, &mut losses);
        }
        Ok((bytes, losses))
    }

    fn would_pass_for_another(&self, text: &Text, more: &[u8]) -> Result<bool, Error> {
        let mut samples = samples(&text.source)?;
        if samples.tail.is_empty() { &mut samples.head } else { &mut samples.tail }
            .extend_from_slice(more);
        Ok(detect::identify(&self.path, &samples, self.hints)?.0 != text.layout.format)
    }

    fn ends_near(&self, wanted: Option<&Event<'_>>) -> Result<bool, Error> {
        let Some(wanted) = wanted else { return Ok(true) };
        let mut remaining = EVENTS_CHECKED;
        let found = self.open_or_empty()?.backward(b"", |event| {
            remaining -= 1;
            let is_it = event.command == wanted.command
                && (event.time.is_none() || event.time == wanted.time);
            if is_it || remaining == 0 {
                ControlFlow::Break(is_it)
            } else {
                ControlFlow::Continue(())
            }
        })?;
        Ok(found == Some(true))
    }
}

fn tail(text: &Text) -> Result<Tail, Error> {
    let (mut blocks, mut ending, mut place) =
        (Backward::new(&text.source, text.layout), None, Place::Start);
    while place == Place::Start
        && let Some(block) = blocks.next()?
    {
        ending.get_or_insert(text.layout.lines.ending(block.text, text.layout.style));
        block.for_each(|_, record| {
            if record.stamped {
                place = Place::AfterStamp;
            } else if record.event.is_some() {
                place = Place::AfterBareLine;
            }
        });
        // After a part in another format, only a stamp shows that ours goes on.
        if !text.decode(&block, &mut Batch::default())? {
            place = Place::AfterStamp;
        }
    }
    Ok(Tail { ending: ending.unwrap_or_default(), place })
}

/// In a file of plain lines, a few that look like headers would pass it off as another format.
fn without_headers(records: &[u8], losses: &mut Losses) -> Vec<u8> {
    let mut defused = Vec::new();
    for line in records.split_inclusive(|&byte| byte == b'\n') {
        if detect::starts_with_header(line) {
            defused.push(b' ');
            losses.changed += 1;
        }
        defused.extend_from_slice(line);
    }
    defused
}

/// One write, so that nobody's record lands inside ours. If the disk takes only a part, that is taken back.
fn write_whole(lock: &Lock, bytes: &[u8]) -> Result<(), Error> {
    let before = lock.file.metadata()?.len();
    let written = (&*lock.file).write(bytes)?;
    if written == bytes.len() {
        return Ok(());
    }
    if lock.file.metadata()?.len() == before + written as u64 {
        lock.file.set_len(before)?;
    }
    let cause =
        "no space left for the whole event: the disk is full, or the file at its size limit";
    Err(io::Error::new(io::ErrorKind::StorageFull, cause).into())
}
