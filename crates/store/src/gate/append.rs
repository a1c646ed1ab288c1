//! Adding to the end of a file, in one write.
//!
//! That write first ends a last record that was cut short, and is undone if the disk fills up. If
//! the process is killed meanwhile, only the last record can be cut.
//!
//! A stamp after bare lines at the end of bash's file would make them one event. So there an event
//! gets none, or if stamps were asked for, each of those lines first gets `#0`.

use std::{
    io::{self, Write},
    ops::ControlFlow,
};

use histx_formats::{
    detect,
    spec::{LineFormat, Position, Stamps},
    text::{Encoding, Tail, Text, samples},
};

use super::{
    lock::{Lock, is_at, lock, text_of},
    plan::{BeforeAppend, RewriteRules, copy_own},
    rewrite::with_events,
    verdict::{Backup, Effect, judge},
};
use crate::{
    Error, Event, HistoryFile, Losses, Notice, Origin, Reader, Rewritten, Writer, error::Cause,
    gate::Sink, path::names, report::Tally,
};

/// How often to write again if bash keeps replacing the file.
const ATTEMPTS: usize = 5;
/// How far from the end our record may be by the time we look for it.
const EVENTS_CHECKED: usize = 1000;

pub(super) fn append(
    file: &HistoryFile,
    lines: &dyn LineFormat,
    events: &[Event<'_>],
    before_append: &mut BeforeAppend<'_>,
) -> Result<Rewritten, Error> {
    if lines.traits().is_newest_first {
        let new_events = &mut |old: &Reader, sink: &mut Sink<'_>| {
            before_append(old).and_then(|()| copy_own(old, sink))?;
            events.iter().try_for_each(|event| sink(&event.borrowed().without_times(), None))
        };
        return with_events(file, lines, RewriteRules::USUAL, new_events, Backup::OnLoss);
    }
    if file.is_dry_run {
        let old = file.open_or_empty()?;
        let (before, losses) = (old.count()?, records(file, text_of(&old)?, events)?.1);
        let tally =
            Tally { before, after: before + events.len() as u64, losses, ..Tally::default() };
        return Ok(judge(file, &old, Backup::OnLoss, &Effect::of(tally)));
    }
    for _ in 0..ATTEMPTS {
        let lock = lock(file, lines.traits().locking)?;
        before_append(&lock.reader)?;
        let text = text_of(&lock.reader)?;
        if would_glue_tail(file, text)? {
            drop(lock);
            // Written anew, each event has a stamp of its own.
            let anew = RewriteRules { is_forced: true, ..RewriteRules::USUAL };
            let rewritten = with_events(file, lines, anew, &mut copy_own, Backup::OnLoss)?;
            file.tell(Notice::Rewritten(&rewritten));
            continue;
        }
        let (bytes, losses) = records(file, text, events)?;
        write_whole(&lock, &bytes)?;
        let appended = |end| Rewritten {
            tally: Tally { losses, ..Tally::default() },
            end,
            ..Rewritten::default()
        };
        if is_at(&lock.file, &file.path) {
            return Ok(appended(Some(text.source.range.end + bytes.len() as u64)));
        }
        // bash trims its file with no lock, by copying it. Our record may have missed the copy.
        drop(lock);
        if !losses.is_empty() || ends_near(file, events.last())? {
            return Ok(appended(None));
        }
    }
    Err(Cause::Changed.into())
}

/// Whether our stamp would make the last lines a part of the event before them.
fn would_glue_tail(file: &HistoryFile, text: &Text) -> Result<bool, Error> {
    if text.layout.lines.traits().stamps != Stamps::Delimiting || !text.layout.style.starts_stamped
    {
        return Ok(false);
    }
    let ends_bare = text.tail()?.position == Position::AfterBareLine;
    Ok((ends_bare && file.stamps == Some(true)) || text.is_joined())
}

fn records(
    file: &HistoryFile,
    text: &Text,
    events: &[Event<'_>],
) -> Result<(Vec<u8>, Losses), Error> {
    match text.source.encoding {
        _ if text.layout.lines.traits().keeps_returns && !text.source.keeps_returns => {
            return Err(Cause::Recoded("has CRLF after every line").into());
        }
        Encoding::Bytes | Encoding::Utf8WithMark => {}
        Encoding::Utf16 => return Err(Cause::Recoded("is in UTF-16").into()),
        Encoding::Returns => {
            return Err(Cause::Recoded("has lines that end in CR alone").into());
        }
    }
    let (Tail { ending, position: place }, layout) = (text.tail()?, text.layout);
    let stamps = match (layout.lines.traits().stamps, place) {
        (Stamps::Never, _) => false,
        (Stamps::Optional | Stamps::Delimiting, _) if file.adds_no_stamps() => false,
        (Stamps::Usual | Stamps::Required, _) | (Stamps::Delimiting, Position::AfterStamp) => true,
        (Stamps::Delimiting, Position::AfterBareLine) if layout.style.starts_stamped => false,
        _ => file.stamps.unwrap_or(place != Position::AfterBareLine),
    };
    let mut bytes = ending.to_vec();
    let mut writer = Writer::resume(&mut bytes, layout.format, layout.style, place)
        .ending_bare(file.adds_no_stamps());
    for event in events {
        let event = if stamps { event.borrowed() } else { event.borrowed().without_times() };
        text.doubt.iter().for_each(|doubt| doubt.note_written(&event));
        writer.write(&event)?;
    }
    let mut losses = writer.finish()?;
    // For what is typed here, no time is simply the style of the file.
    let loses_time =
        |event: &&Event<'_>| !stamps && event.origin() != Origin::Typed && event.time().is_some();
    losses.add_times(events.iter().filter(loses_time).count() as u64);
    if place != Position::AfterStamp && !stamps && would_pass_for_another(file, text, &bytes)? {
        bytes = without_headers(&bytes, &mut losses);
    }
    Ok((bytes, losses))
}

fn would_pass_for_another(file: &HistoryFile, text: &Text, more: &[u8]) -> Result<bool, Error> {
    let mut samples = samples(&text.source)?;
    if samples.tail.is_empty() { &mut samples.head } else { &mut samples.tail }
        .extend_from_slice(more);
    Ok(detect::identify(&names(&file.path), &samples, file.hints)?.0 != text.layout.format)
}

fn ends_near(file: &HistoryFile, wanted: Option<&Event<'_>>) -> Result<bool, Error> {
    let Some(wanted) = wanted else { return Ok(true) };
    let mut remaining = EVENTS_CHECKED;
    let found = file.open_or_empty()?.backward(b"", |event| {
        remaining -= 1;
        let is_it = event.command() == wanted.command()
            && (event.time().is_none() || event.time() == wanted.time());
        if is_it || remaining == 0 { ControlFlow::Break(is_it) } else { ControlFlow::Continue(()) }
    })?;
    Ok(found == Some(true))
}

/// In a file of plain lines, a few that look like headers would pass it off as another format.
fn without_headers(records: &[u8], losses: &mut Losses) -> Vec<u8> {
    let mut defused = Vec::new();
    for line in records.split_inclusive(|&byte| byte == b'\n') {
        if detect::starts_with_header(line) {
            defused.push(b' ');
            losses.add_changed(1);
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
    let cause = "no space left for the whole event: the disk is full, or the file has reached its size limit";
    Err(io::Error::new(io::ErrorKind::StorageFull, cause).into())
}
