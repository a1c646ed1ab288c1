//! Finding damage, and mending it.

use std::fmt;

use memchr::{memchr_iter, memchr3_iter};

use super::{HistoryFile, Rewritten, rewrite::Backup};
use crate::{
    Error, Reader,
    error::Cause,
    read::{Encoding, Forward},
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

/// What is wrong at some place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DamageKind {
    /// The file is in UTF-16.
    Utf16,
    /// The file starts with a UTF-8 byte order mark.
    ByteOrderMark,
    /// NUL bytes, as a crash leaves them.
    Nul,
    /// A line ends in CR and LF.
    CrLf,
    /// A blank line, in a format where it loads as an empty event.
    BlankLine,
    /// A record is not finished.
    CutRecord,
    /// A stamp or a header has no command.
    StampWithoutCommand,
    /// A zsh record was saved as plain UTF-8.
    NotMetafied,
    /// A nushell command is not UTF-8.
    NotUtf8,
    /// A command lacks the escape that keeps its shell from taking it for something else.
    MisreadByShell,
    /// A line is no part of any record.
    Unreadable,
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
        write!(f, "line {}: ", self.line)?;
        f.write_str(match self.kind {
            DamageKind::Utf16 => "the file is in UTF-16, which no shell reads",
            DamageKind::ByteOrderMark => "a byte order mark (BOM) spoils the first record",
            DamageKind::Nul => "NUL bytes, which make shells lose other events",
            DamageKind::CrLf => "a CRLF line ending",
            DamageKind::BlankLine => "a blank line, which loads as an empty event",
            DamageKind::CutRecord => "the record is cut short",
            DamageKind::StampWithoutCommand => "a time stamp or header with no command",
            DamageKind::NotMetafied => "plain UTF-8 that is not metafied, which zsh may garble",
            DamageKind::NotUtf8 => "invalid UTF-8, for which nushell refuses the whole file",
            DamageKind::MisreadByShell => {
                "a command that the shell would misread, for want of an escape"
            }
            DamageKind::Unreadable => "a line that is no part of any record",
        })?;
        if let Some((offset, length)) = self.bytes {
            write!(f, " ({length} at byte {offset})")?;
        }
        if self.more > 0 { write!(f, "; the same in {} more places", self.more) } else { Ok(()) }
    }
}

impl Reader {
    /// The damage in the file, in the order of its lines. Empty for a healthy file.
    pub fn check(&self) -> Result<Vec<Damage>, Error> {
        let mut report = Report::default();
        match self.source.encoding {
            Encoding::Bytes => {}
            Encoding::Utf8WithMark => report.add(DamageKind::ByteOrderMark, 1, None),
            Encoding::Utf16 => report.add(DamageKind::Utf16, 1, None),
        }
        self.check_bytes(&mut report)
            .and_then(|()| self.check_records(&mut report))
            .map_err(|error| error.about(self.path()))?;
        report.0.sort_by_key(Damage::line);
        Ok(report.0)
    }

    fn check_bytes(&self, report: &mut Report) -> Result<(), Error> {
        let (mut line, mut after_return, mut run) = (1, None, None::<(u64, u64, u64)>);
        self.source.for_each_chunk(|start, chunk| {
            for index in memchr3_iter(0, b'\r', b'\n', chunk) {
                let offset = start + index as u64;
                match (chunk[index], &mut run) {
                    (b'\r', _) => after_return = Some(offset + 1),
                    (b'\n', _) => {
                        if after_return == Some(offset) {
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

    fn check_records(&self, report: &mut Report) -> Result<(), Error> {
        let (mut blocks, mut line) = (Forward::new(&self.source, self.layout), 1);
        while let Some(block) = blocks.next()? {
            let mut counted = 0;
            let mut line_at = |offset| {
                line += memchr_iter(
                    b'\n',
                    &block.text[std::mem::replace(&mut counted, offset)..offset],
                )
                .count() as u64;
                line
            };
            for (offset, record) in block.records() {
                if let Some(kind) = record.flaw {
                    report.add(kind, line_at(offset), None);
                }
            }
            let last_line = line_at(block.text.len());
            if !block.text.ends_with(b"\n") {
                report.add(DamageKind::CutRecord, last_line, None);
            }
        }
        Ok(())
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

impl HistoryFile {
    /// Writes a damaged file anew from its events, and keeps a backup. Gives what was wrong;
    /// a healthy file is not touched.
    pub fn repair(&self) -> Result<(Vec<Damage>, Rewritten), Error> {
        let damage = self.open()?.check()?;
        if damage.is_empty() {
            return Ok(Default::default());
        }
        let rewritten = self.rewrite(None, Backup::Always, |old, new| {
            let mut events = 0;
            let unreadable = old.for_each(|event| {
                events += 1;
                new.write(&event)
            })?;
            if unreadable > events { Err(Cause::OtherFormat(old.format()).into()) } else { Ok(()) }
        })?;
        Ok((damage, rewritten))
    }
}
