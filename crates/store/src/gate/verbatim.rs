//! Keeps the very bytes of a file whose format is only a guess.
//!
//! Reading drops CRs, NULs and byte order marks, and writing adds a shell's escapes. In a file that
//! may be no shell's, either would be a change that nobody asked for.

use std::{io::Write, ops::ControlFlow};

use histx_formats::{
    spec::Record,
    text::{Encoding, MARK, Text},
};
use memchr::memchr_iter;
use twox_hash::XxHash3_128;

use crate::{
    Basis, Event, Writer,
    error::{Cause, Error},
};

/// Whether the format is a guess, or that of a REPL which only the file's name speaks for.
pub(super) fn applies_to(text: &Text) -> bool {
    let is_utf8 = matches!(text.source.encoding, Encoding::Bytes | Encoding::Utf8WithMark);
    text.basis == Basis::Guess
        || (text.basis == Basis::Name && text.source.keeps_returns && is_utf8)
}

/// Lends each record with its bytes. Where this module [applies](applies_to) those are the file's
/// own, and else they are clean.
pub(super) fn records(
    text: &Text,
    mut visit: impl FnMut(&[u8], Record<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let own = applies_to(text).then(|| own_bytes(text)).transpose()?;
    let (mut rest, mut result) = (own.as_deref(), Ok(()));
    if own.is_some() && text.source.encoding == Encoding::Utf8WithMark {
        visit(MARK, Record::default())?;
    }
    text.records(|clean, record| {
        result = visit(rest.as_mut().map_or(clean, |rest| take_lines_like(clean, rest)), record);
        if result.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    result?;
    rest.filter(|_| !text.is_joined()).map_or(Ok(()), |rest| visit(rest, Record::default()))
}

fn own_bytes(text: &Text) -> Result<Vec<u8>, Error> {
    match text.source.encoding {
        Encoding::Bytes | Encoding::Utf8WithMark => Ok(text.source.all()?),
        Encoding::Utf16 => Err(Cause::SeemsForeign("a document in UTF-16").into()),
        Encoding::Returns => Err(Cause::SeemsForeign("a document whose lines end in CR").into()),
    }
}

/// Cleaning keeps the number of lines.
fn take_lines_like<'a>(clean: &[u8], rest: &mut &'a [u8]) -> &'a [u8] {
    let newlines = memchr_iter(b'\n', clean).count();
    let last = clean.ends_with(b"\n").then(|| memchr_iter(b'\n', rest).nth(newlines - 1)).flatten();
    rest.split_off(..last.map_or(rest.len(), |last| last + 1)).unwrap_or_default()
}

/// The old content, for writing its events among new ones.
pub(super) struct Verbatim {
    bytes: Vec<u8>,
    /// How much comes before the first event.
    start: usize,
    events: Vec<Spelling>,
}

struct Spelling {
    /// Where its lines end, with the empty ones after them. They start where those before end.
    end: usize,
    /// The hash of its command. `None` if its lines have a stamp too.
    command: Option<u64>,
}

impl Verbatim {
    pub fn of(text: &Text) -> Result<Self, Error> {
        let mut all = Self { bytes: Vec::new(), start: 0, events: Vec::new() };
        records(text, |bytes, record| {
            all.bytes.extend_from_slice(bytes);
            let end = all.bytes.len();
            match (record.event, all.events.last_mut()) {
                (Some(event), _) => all
                    .events
                    .push(Spelling { end, command: (!record.stamped).then(|| hash(&event)) }),
                (None, Some(last)) => last.end = end,
                (None, None) => all.start = end,
            }
            Ok(())
        })?;
        if let Some(last) = all.events.last_mut() {
            all.bytes.extend(text.layout.lines.ending(&all.bytes, text.layout.style));
            last.end = all.bytes.len();
        }
        Ok(all)
    }

    pub fn write_start(&self, writer: &mut Writer<impl Write>) {
        writer.write_bytes(&self.bytes[..self.start]);
    }

    /// The lines of the old event at `index`, unless `event` has another command now.
    pub fn lines_of(&self, index: usize, event: &Event<'_>) -> Option<&[u8]> {
        let start =
            index.checked_sub(1).map_or(Some(self.start), |it| Some(self.events.get(it)?.end))?;
        let spelling = self.events.get(index).filter(|it| it.command == Some(hash(event)))?;
        Some(&self.bytes[start..spelling.end])
    }
}

fn hash(event: &Event<'_>) -> u64 {
    XxHash3_128::oneshot(event.command()) as u64
}
