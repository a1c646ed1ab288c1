//! The events of a file of lines.
//!
//! It is read a block at a time in its own format. Only on meeting a line that may start a file of
//! another format is it read whole, to see whether two were joined.

mod blocks;
pub(crate) mod check;
mod clean;
mod commands;
mod doubt;
mod layout;
mod source;
mod tail;

use std::{
    ops::{ControlFlow, Range},
    sync::OnceLock,
};

use histx_history::{Direction, Event, Query};
use memchr::memchr_iter;

pub(crate) use self::clean::whole_text;
use self::{
    blocks::{Backward, Block, Forward},
    doubt::candidates,
};
pub use self::{
    clean::samples,
    doubt::Doubt,
    layout::Layout,
    source::{Encoding, MARK, ReadAt, Source},
    tail::Tail,
};
use crate::{
    detect::{self, Basis},
    error::Error,
    scan::Lines,
    spec::{Batch, BlockEnd, DamageKind, Record, Stamps},
};

/// A file of lines, which is read from either end in constant memory.
#[derive(Debug)]
pub struct Text {
    /// Its bytes.
    pub source: Source,
    /// Its format.
    pub layout: Layout,
    /// Hears when a guess at that format starts to matter.
    pub doubt: Option<Doubt>,
    /// Why it is taken to be in that format.
    pub basis: Basis,
    joined: OnceLock<Option<Joined>>,
    /// The file itself, if this has its lines the other way round.
    stored: Option<Box<Text>>,
}

/// The content of files that were joined.
#[derive(Debug, Default)]
struct Joined {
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
    pub(crate) fn new(source: Source, layout: Layout, basis: Basis) -> Self {
        let is_one_format = basis == Basis::Given || layout.lines.traits().stamps == Stamps::Never;
        let joined = if is_one_format { OnceLock::from(None) } else { OnceLock::new() };
        Self { source, layout, doubt: None, basis, joined, stored: None }
    }

    pub(crate) fn oldest_first(self) -> Result<Self, Error> {
        if !self.layout.lines.traits().is_newest_first {
            return Ok(self);
        }
        let turned = Self::new(self.source.turned()?, self.layout, self.basis);
        Ok(Self { stored: Some(self.into()), ..turned })
    }

    /// With the lines in the order of the file.
    pub fn as_stored(&self) -> &Self {
        self.stored.as_deref().unwrap_or(self)
    }

    /// The part that starts at `offset`, where a record does.
    pub fn after(&self, offset: u64) -> Self {
        let mut source = self.source.clone();
        source.range.start = source.range.start.max(offset);
        Self::new(source, self.layout, self.basis)
    }

    /// Whether reading has come upon a part in another format.
    pub fn is_joined(&self) -> bool {
        self.joined().is_some()
    }

    fn joined(&self) -> Option<&Joined> {
        self.joined.get()?.as_ref()
    }

    /// Lends each record with its text, oldest first. It stops early if the file proves to be
    /// [joined](Self::is_joined).
    pub fn records(
        &self,
        mut visit: impl FnMut(&[u8], Record<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let (mut blocks, mut batch) = (Forward::new(&self.source, self.layout), Batch::default());
        while let Some(block) = blocks.next()?
            && self.decode(&block, &mut batch)?
            && block.records(&mut visit).is_continue()
        {}
        Ok(())
    }

    /// Lends every event, oldest first. Gives the number of lines that could not be read.
    pub fn forward(
        &self,
        mut visit: impl FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<u64, Error> {
        let (mut blocks, mut batch) = (Forward::new(&self.source, self.layout), Batch::default());
        let (mut visited, mut unreadable) = (0, 0);
        while let Some(block) = blocks.next()?
            && self.decode(&block, &mut batch)?
        {
            (visited, unreadable) = (visited + batch.len(), unreadable + batch.unreadable);
            if batch.visit(block.text, Direction::Forward, &mut visit).is_break() {
                return Ok(unreadable);
            }
        }
        let Some(joined) = self.joined() else { return Ok(unreadable) };
        _ = visit_all(joined.events.iter().skip(visited), &mut visit);
        Ok(joined.unreadable())
    }

    /// Lends the events whose commands are `wanted`. A block that cannot have one is not decoded,
    /// which makes a search for rare text as fast as `grep`. Gives the number of lines that could
    /// not be read, as far as it came upon them.
    pub fn search(
        &self,
        direction: Direction,
        may_have_one: impl Fn(&[u8]) -> bool,
        wanted: impl Fn(&[u8]) -> bool,
        mut visit: impl FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<u64, Error> {
        let mut from_start = Forward::new(&self.source, self.layout);
        let mut from_end = Backward::new(&self.source, self.layout);
        let (mut batch, mut visited, mut unreadable) = (Batch::default(), 0, 0);
        while self.joined().is_none()
            && let Some(block) = match direction {
                Direction::Forward => from_start.next()?,
                Direction::Backward => from_end.next()?,
            }
        {
            let is_likely = may_have_one(block.text) || self.layout.lines.may_disguise(block.text);
            if !is_likely || !self.decode(&block, &mut batch)? {
                continue;
            }
            unreadable += batch.unreadable;
            let flow = batch.visit(block.text, direction, &mut |event| {
                if !wanted(event.command()) {
                    return ControlFlow::Continue(());
                }
                visited += 1;
                visit(event)
            });
            if flow.is_break() {
                return Ok(unreadable);
            }
        }
        let events = self.joined().into_iter().flat_map(|joined| &joined.events);
        let events = events.filter(|event| wanted(event.command()));
        _ = match direction {
            Direction::Forward => visit_all(events.skip(visited), &mut visit),
            Direction::Backward => visit_all(events.rev().skip(visited), &mut visit),
        };
        Ok(unreadable)
    }

    /// Says whether the file is in one format, as far as is known with this block.
    pub(crate) fn decode(&self, block: &Block<'_>, batch: &mut Batch) -> Result<bool, Error> {
        self.doubt.iter().for_each(|doubt| doubt.note_read(block.text));
        block.decode(batch);
        let is_header = |line| detect::foreign_header(line, self.layout.format).is_some();
        let has_header = |odd: &Range<usize>| Lines::new(&block.text[odd.clone()]).any(is_header);
        if self.joined.get().is_none() && (batch.unreadable > 0 || batch.odd.iter().any(has_header))
        {
            _ = self.joined.set(read_joined(&whole_text(&self.source)?, self.layout)?);
        }
        Ok(self.joined().is_none())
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
}

fn visit_all<'a>(
    mut events: impl Iterator<Item = &'a Event<'static>>,
    visit: &mut dyn FnMut(Event<'_>) -> ControlFlow<()>,
) -> ControlFlow<()> {
    events.try_for_each(|event| visit(event.borrowed()))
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

/// Whether a file has `byte` as it is wherever a command does, whatever its format.
pub fn is_always_spelled_out(byte: u8) -> bool {
    matches!(byte, b' '..=b'~') && !b"\\\"/".contains(&byte)
}

/// A file has one of these wherever a command has `character`, whatever its format. `None` if that
/// cannot be told.
pub fn spellings(character: char) -> Option<Vec<Vec<u8>>> {
    let plain = character.to_string().into_bytes();
    let mut all = vec![crate::format::zsh::metafied(&plain), plain];
    all.dedup();
    (!character.is_ascii() || is_always_spelled_out(character as u8)).then_some(all)
}

/// Whether a block may have a command with `needle` in it, however its format spells that.
pub fn may_contain(needle: &[u8]) -> impl Fn(&[u8]) -> bool {
    let runs = needle.split(|&byte| !is_always_spelled_out(byte));
    Query::Substring(runs.max_by_key(|run| run.len()).unwrap_or_default()).matcher()
}
