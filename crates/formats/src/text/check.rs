//! Finding damage.

use std::{fmt, ops::ControlFlow};

use memchr::{memchr_iter, memchr3_iter, memmem};

use crate::{
    DamageKind, Error,
    detect::conflict_markers,
    text::{Encoding, Text, whole_text},
};

/// How many places are listed for each kind of damage. The last of them counts the rest too.
const PLACES_LISTED: usize = 10;

/// Something in a file that its shell would misread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Damage {
    kind: DamageKind,
    line: u64,
    /// The offset and length of a run of NUL.
    bytes: Option<(u64, u64)>,
    more: u64,
}

impl Damage {
    /// What is wrong.
    pub fn kind(&self) -> DamageKind {
        self.kind
    }

    /// The line that it is on, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// How many later places have the same kind of damage and are not listed.
    pub fn more(&self) -> u64 {
        self.more
    }
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.kind.description())?;
        if let Some((offset, length)) = self.bytes {
            write!(f, " ({length} at byte {offset})")?;
        }
        if self.more > 0 { write!(f, ", and in {} more places", self.more) } else { Ok(()) }
    }
}

impl Text {
    /// The damage in the file, in the order of its lines. Empty for a healthy file. `now` is in
    /// seconds since 1970.
    pub fn check(&self, now: u64) -> Result<Vec<Damage>, Error> {
        let (text, mut report) = (self.as_stored(), Report::default());
        text.check_encoding(&mut report);
        text.check_bytes(&mut report)?;
        text.check_records(now, &mut report)?;
        report.0.sort_by_key(Damage::line);
        Ok(report.0)
    }

    fn check_encoding(&self, report: &mut Report) {
        match self.source.encoding {
            Encoding::Bytes => {}
            Encoding::Utf8WithMark => report.add(DamageKind::ByteOrderMark, 1, None),
            Encoding::Returns => report.add(DamageKind::CarriageReturns, 1, None),
            Encoding::Utf16 => report.add(DamageKind::Utf16, 1, None),
        }
    }

    fn check_bytes(&self, report: &mut Report) -> Result<(), Error> {
        let (mut line, mut after_return, mut run) = (1, None, None::<(u64, u64, u64)>);
        self.source.for_each_chunk(|start, chunk| {
            for index in memchr3_iter(0, b'\r', b'\n', chunk) {
                let offset = start + index as u64;
                match (chunk[index], &mut run) {
                    (b'\r', _) => after_return = Some(offset + 1),
                    (b'\n', _) => {
                        if after_return == Some(offset) && !self.source.keeps_returns {
                            report.add(DamageKind::CrLf, line, None);
                        }
                        line += 1;
                    }
                    (_, Some((_, first, length))) if *first + *length == offset => *length += 1,
                    _ => report.add_run(run.replace((line, offset, 1))),
                }
            }
            Ok(())
        })?;
        report.add_run(run);
        Ok(())
    }

    fn check_records(&self, now: u64, report: &mut Report) -> Result<(), Error> {
        let (mut flaws, mut line, mut is_cut, mut has_conflict) =
            (Report::default(), 1, false, false);
        let conflict = memmem::Finder::new(b"<<<<<<<");
        let hides_future = self.layout.lines.traits().hides_future;
        self.records(|text, record| {
            if hides_future && record.event.is_some_and(|event| event.time() > Some(now)) {
                flaws.add(DamageKind::FutureTime, line, None);
            }
            record.flaw.into_iter().for_each(|kind| flaws.add(kind, line, None));
            line += memchr_iter(b'\n', text).count() as u64;
            is_cut = !text.ends_with(b"\n");
            has_conflict |= conflict.find(text).is_some();
            ControlFlow::Continue(())
        })?;
        match self.joined() {
            Some(joined) => {
                joined.flaws.iter().for_each(|&(line, kind)| report.add(kind, line, None))
            }
            None => report.0.append(&mut flaws.0),
        }
        // Programs that put the newest line first do not end the oldest.
        if is_cut && !self.layout.lines.traits().is_newest_first {
            report.add(DamageKind::CutRecord, line, None);
        }
        if has_conflict || self.joined().is_some() {
            self.split_off_markers()?
                .1
                .into_iter()
                .for_each(|line| report.add(DamageKind::ConflictMarker, line, None));
        }
        Ok(())
    }

    /// The text without git's conflict markers, and the lines that they were on.
    pub fn split_off_markers(&self) -> Result<(Vec<u8>, Vec<u64>), Error> {
        let text = whole_text(&self.source)?;
        let (mut rest, mut lines, mut line, mut copied) = (Vec::new(), Vec::new(), 0, 0);
        for marker in conflict_markers(&text, self.layout.lines.traits().stamps) {
            let before = &text[std::mem::replace(&mut copied, marker.end)..marker.start];
            line += memchr_iter(b'\n', before).count() as u64 + 1;
            lines.push(line);
            rest.extend_from_slice(before);
        }
        rest.extend_from_slice(&text[copied..]);
        Ok((rest, lines))
    }
}

#[derive(Default)]
struct Report(Vec<Damage>);

impl Report {
    fn add(&mut self, kind: DamageKind, line: u64, bytes: Option<(u64, u64)>) {
        // An editor changes every line ending, so one place says it all.
        let most = if kind == DamageKind::CrLf { 1 } else { PLACES_LISTED };
        match self.0.iter_mut().filter(|damage| damage.kind == kind).nth(most - 1) {
            Some(last) => last.more += 1,
            None => self.0.push(Damage { kind, line, bytes, more: 0 }),
        }
    }

    fn add_run(&mut self, run: Option<(u64, u64, u64)>) {
        if let Some((line, offset, length)) = run {
            self.add(DamageKind::Nul, line, Some((offset, length)));
        }
    }
}
