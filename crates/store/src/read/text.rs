//! The events of a file of lines.
//!
//! It is read a block at a time in its own format. Only on meeting a line that may start a file of
//! another format is it read whole, to see whether two were joined.

use std::{ops::ControlFlow, sync::OnceLock};

use memchr::{memchr_iter, memmem::Finder};

use super::{
    batch::{Batch, Take, in_turn, side_by_side},
    blocks::{Backward, Block, Forward},
    clean::whole_text,
    doubt::{Doubt, candidates},
    source::Source,
};
use crate::{
    detect::{self, Basis, Layout},
    error::Error,
    event::Event,
    spec::*,
};

/// A file of so many bytes is decoded on a second thread.
const WORTH_A_THREAD: u64 = 1 << 20;

#[derive(Debug)]
pub(crate) struct Text {
    pub source: Source,
    pub layout: Layout,
    pub doubt: Option<Doubt>,
    pub basis: Basis,
    joined: OnceLock<Option<Joined>>,
}

/// The content of files that were joined.
#[derive(Debug, Default)]
pub(crate) struct Joined {
    pub events: Vec<Event<'static>>,
    /// With their lines. The start of a part in another format is one.
    pub flaws: Vec<(u64, DamageKind)>,
}

impl Joined {
    fn unreadable(&self) -> u64 {
        self.flaws.iter().filter(|(_, flaw)| *flaw == DamageKind::Unreadable).count() as u64
    }
}

impl Text {
    pub fn new(source: Source, layout: Layout, basis: Basis, doubt: Option<Doubt>) -> Self {
        let is_one_format = basis == Basis::Given || layout.lines.traits().stamps == Stamps::Never;
        let joined = if is_one_format { OnceLock::from(None) } else { OnceLock::new() };
        Self { source, layout, doubt, basis, joined }
    }

    /// The part that starts at `offset`, where a record does.
    pub fn after(&self, offset: u64) -> Self {
        let mut source = self.source.clone();
        source.range.start = source.range.start.max(offset);
        Self::new(source, self.layout, self.basis, None)
    }

    /// Known only once reading has come upon a part in another format.
    pub fn joined(&self) -> Option<&Joined> {
        self.joined.get()?.as_ref()
    }

    /// Lends each record with its text, oldest first. It stops early if the file proves to be
    /// [`joined`](Self::joined).
    pub fn records(
        &self,
        mut visit: impl FnMut(&[u8], Record<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let mut blocks = Forward::new(&self.source, self.layout);
        while self.joined().is_none()
            && let Some(block) = blocks.next()?
            && self.own_records(&block, &mut visit)?.is_continue()
        {}
        Ok(())
    }

    /// Gives the number of lines that could not be read.
    #[inline(always)]
    pub fn forward(
        &self,
        mut visit: impl FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<u64, Error> {
        let (mut visited, mut flow) = (0, ControlFlow::Continue(()));
        let unreadable = self.batches(&mut |batch| {
            (visited, flow) = (visited + batch.len(), batch.visit(&mut visit));
            flow
        })?;
        let Some(joined) = self.joined().filter(|_| flow.is_continue()) else {
            return Ok(unreadable);
        };
        _ = joined.events.iter().skip(visited).try_for_each(|event| visit(event.borrowed()));
        Ok(joined.unreadable())
    }

    fn batches(&self, take: &mut Take<'_>) -> Result<u64, Error> {
        let (mut blocks, mut unreadable) = (Forward::new(&self.source, self.layout), 0);
        let fill = &mut |batch: &mut Batch| {
            let Some(block) = blocks.next()?.filter(|_| self.joined().is_none()) else {
                return Ok(false);
            };
            batch.clear();
            _ = self.own_records(&block, |_, record| {
                match record.event {
                    Some(event) => batch.push(block.text, event),
                    None => unreadable += u64::from(record.flaw == Some(DamageKind::Unreadable)),
                }
                ControlFlow::Continue(())
            })?;
            blocks.take_block(&mut batch.text);
            batch.seal();
            Ok(true)
        };
        let is_large = self.source.range.end - self.source.range.start > WORTH_A_THREAD;
        if is_large { side_by_side(fill, take) } else { in_turn(fill, take) }?;
        Ok(unreadable)
    }

    /// Lends the records of a block, up to one that shows the file to be joined.
    #[inline(always)]
    fn own_records<'a>(
        &self,
        block: &Block<'a>,
        mut visit: impl FnMut(&'a [u8], Record<'a>) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>, Error> {
        self.doubt.iter().for_each(|doubt| doubt.note_read(block.text));
        let mut is_joined = Ok(false);
        let flow = block.records(|text, record| {
            if self.may_be_foreign(text, &record) {
                is_joined = self.is_joined();
                if !matches!(is_joined, Ok(false)) {
                    return ControlFlow::Break(());
                }
            }
            visit(text, record)
        });
        is_joined.map(|_| flow)
    }

    /// The events that contain `needle`, newest first. Blocks that cannot hold it are passed over unparsed.
    pub fn backward(
        &self,
        needle: &[u8],
        mut visit: impl FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let (exact, rough) = (Finder::new(needle), Finder::new(always_spelled_out(needle)));
        let has_needle = |event: &Event<'_>| exact.find(event.command()).is_some();
        let (mut blocks, mut visited) = (Backward::new(&self.source, self.layout), 0);
        while self.joined().is_none()
            && let Some(block) = blocks.next()?
        {
            if rough.find(block.text).is_none() && !self.layout.lines.may_disguise(block.text) {
                continue;
            }
            for event in self.events_of(&block)?.into_iter().rev().filter(has_needle) {
                visited += 1;
                if visit(event).is_break() {
                    return Ok(());
                }
            }
        }
        let events = self.joined().into_iter().flat_map(|joined| &joined.events);
        _ = events.rev().map(Event::borrowed).filter(has_needle).skip(visited).try_for_each(visit);
        Ok(())
    }

    /// None if the file proves to be joined.
    fn events_of<'a>(&self, block: &Block<'a>) -> Result<Vec<Event<'a>>, Error> {
        let mut events = Vec::new();
        let flow = self.own_records(block, |_, record| {
            events.extend(record.event);
            ControlFlow::Continue(())
        })?;
        Ok(if flow.is_break() { Vec::new() } else { events })
    }

    /// Whether the file is joined, as far as this block tells.
    pub fn shows_a_join(&self, block: &Block<'_>) -> Result<bool, Error> {
        let mut is_suspect = false;
        block.for_each(|text, record| is_suspect |= self.may_be_foreign(text, &record));
        Ok(is_suspect && self.is_joined()?)
    }

    /// Whether the format was guessed, and another would read or mend the file differently.
    pub fn is_ambiguous(&self) -> Result<bool, Error> {
        let mut blocks = Forward::new(&self.source, self.layout);
        while self.basis == Basis::Guess
            && let Some(block) = blocks.next()?
        {
            let differs = |Layout { lines, style, .. }| {
                let mut find_flaw = |_, record: Record<'_>| match record.flaw {
                    None | Some(DamageKind::BlankLine) => ControlFlow::Continue(()),
                    Some(_) => ControlFlow::Break(()),
                };
                lines.reads_specially(block.text)
                    || lines.records(block.text, style, BlockEnd::Open, &mut find_flaw).is_break()
            };
            if candidates().any(differs) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline(always)]
    fn may_be_foreign(&self, text: &[u8], record: &Record<'_>) -> bool {
        let is_header = |text| detect::foreign_header(text, self.layout.format).is_some();
        if record.stamped {
            return record.has_bare_lines && Lines::new(text).skip(2).any(is_header);
        }
        record.flaw == Some(DamageKind::Unreadable)
            || (text.first().is_some_and(u8::is_ascii_punctuation) && is_header(text))
    }

    #[cold]
    fn is_joined(&self) -> Result<bool, Error> {
        if self.joined.get().is_none() {
            _ = self.joined.set(read_joined(&whole_text(&self.source)?, self.layout)?);
        }
        Ok(self.joined().is_some())
    }
}

fn read_joined(text: &[u8], own: Layout) -> Result<Option<Joined>, Error> {
    let parts = detect::parts(text, own)?;
    if parts.iter().all(|part| part.layout.format == own.format) {
        return Ok(None);
    }
    let (mut joined, mut line) = (Joined::default(), 1);
    for detect::Part { range, layout } in parts {
        joined
            .flaws
            .extend((layout.format != own.format).then_some((line, DamageKind::OtherFormat)));
        _ = layout.lines.records(
            &text[range],
            layout.style,
            BlockEnd::Open,
            &mut |text, record| {
                joined.flaws.extend(record.flaw.map(|flaw| (line, flaw)));
                joined.events.extend(record.event.map(Event::into_owned));
                line += memchr_iter(b'\n', text).count() as u64;
                ControlFlow::Continue(())
            },
        );
    }
    Ok(Some(joined))
}

/// The longest part of `needle` that every format writes as it is.
fn always_spelled_out(needle: &[u8]) -> &[u8] {
    let parts = needle.split(|byte| !matches!(byte, b' '..=b'~') || b"\\\"/".contains(byte));
    parts.max_by_key(|part| part.len()).unwrap_or_default()
}
