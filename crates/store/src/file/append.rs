//! Adding to the end of a file, in one write.

use std::{
    io::{self, Write},
    ops::ControlFlow,
};

use super::{
    handle::HistoryFile,
    lock::{Lock, is_at},
};
use crate::{
    Error, Event, Losses, Origin, Writer, detect,
    error::Cause,
    read::{Backward, Encoding},
    spec::{Place, Stamps},
};

/// How often to write again if bash keeps replacing the file.
const ATTEMPTS: usize = 5;
/// How far from the end our record may be by the time we look for it.
const EVENTS_CHECKED: usize = 1000;

impl HistoryFile {
    /// Appends events in the style that the file has, creating it with mode 0600 if need be.
    /// An unfinished last record is ended first.
    pub fn append(&self, events: &[Event<'_>]) -> Result<Losses, Error> {
        self.append_noting(events, |_| Ok(())).map(|(losses, _)| losses)
    }

    /// `before` sees the file under the lock. Also gives the file's length after the write, if
    /// nobody else wrote meanwhile.
    pub(crate) fn append_noting(
        &self,
        events: &[Event<'_>],
        mut before: impl FnMut(&Lock) -> Result<(), Error>,
    ) -> Result<(Losses, Option<u64>), Error> {
        self.naming(|| {
            for _ in 0..ATTEMPTS {
                let Some(lock) = self.lock()? else { return Ok(Default::default()) };
                before(&lock)?;
                let (bytes, losses) = self.records(&lock, events)?;
                write_whole(&lock, &bytes)?;
                if is_at(&lock.file, &self.path) {
                    return Ok((losses, Some(lock.reader.source.range.end + bytes.len() as u64)));
                }
                // bash trims its file with no lock, by copying it. Our record may have missed the copy.
                drop(lock);
                if !losses.is_empty() || self.ends_near(events.last())? {
                    return Ok((losses, None));
                }
            }
            Err(Cause::Changed.into())
        })
    }

    fn records(&self, lock: &Lock, events: &[Event<'_>]) -> Result<(Vec<u8>, Losses), Error> {
        let (source, layout) = (&lock.reader.source, lock.reader.layout);
        if source.encoding == Encoding::Utf16 {
            return Err(Cause::Utf16.into());
        }
        let (mut blocks, mut ending, mut place) =
            (Backward::new(source, layout), None, Place::Start);
        while place == Place::Start
            && let Some(block) = blocks.next()?
        {
            ending.get_or_insert(layout.lines.ending(block.text, layout.style));
            block.for_each(|_, record| {
                if record.stamped {
                    place = Place::AfterStamp;
                } else if record.event.is_some() {
                    place = Place::AfterBareLine;
                }
            });
        }
        let stamps = match layout.lines.traits().stamps {
            Stamps::Never => false,
            Stamps::Delimiting if place == Place::AfterStamp => true,
            Stamps::Optional | Stamps::Delimiting => {
                self.stamps.unwrap_or(place != Place::AfterBareLine)
            }
            Stamps::Usual | Stamps::Required => true,
        };
        let mut bytes = ending.unwrap_or_default().to_vec();
        let mut writer = Writer::resume(&mut bytes, layout, place);
        for event in events {
            writer.write(&if stamps {
                event.clone()
            } else {
                Event { time: None, duration: None, ..event.clone() }
            })?;
        }
        let mut losses = writer.finish()?;
        // For what is typed here, no time is simply the style of the file.
        losses.times += events
            .iter()
            .filter(|event| !stamps && event.origin != Origin::Typed && event.time.is_some())
            .count() as u64;
        if place != Place::AfterStamp
            && !stamps
            && lock.reader.format_after(&bytes, self.hints)? != layout.format
        {
            bytes = without_headers(&bytes, &mut losses);
        }
        Ok((bytes, losses))
    }

    fn ends_near(&self, wanted: Option<&Event<'_>>) -> Result<bool, Error> {
        let Some(wanted) = wanted else { return Ok(true) };
        let mut remaining = EVENTS_CHECKED;
        let found = self.open_or_empty()?.backward(None, |event| {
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
    Err(io::Error::new(
        io::ErrorKind::StorageFull,
        "no space left for the whole event: the disk is full, or the file at its size limit",
    )
    .into())
}
