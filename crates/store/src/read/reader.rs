//! The events of a file, by number, from the end, or by a search.

use std::{
    borrow::Cow,
    io,
    ops::{ControlFlow, Range},
    path::{Path, PathBuf},
    sync::OnceLock,
};

use memchr::memmem::Finder;

use super::{
    blocks::{Backward, Forward},
    clean,
    source::Source,
};
use crate::{
    DamageKind, Direction, Error, Event, Format, History, List, Query,
    detect::{self, Hints, Layout},
};

/// A history file as it was when it was opened. Its first event is number 1.
///
/// Nothing is read until it is asked for. As a [`History`], it reads only the tail for a recent
/// event, and a search stops at its first match.
#[derive(Debug)]
pub struct Reader {
    path: PathBuf,
    pub(crate) source: Source,
    pub(crate) layout: Layout,
    count: OnceLock<u64>,
    hides_newest: bool,
}

impl Reader {
    pub(crate) fn new(path: &Path, source: Source, hints: Hints) -> Result<Self, Error> {
        let layout =
            detect::layout(&clean::head_sample(&source)?, || clean::tail_sample(&source), hints)?;
        Ok(Self {
            path: path.to_owned(),
            source,
            layout,
            count: OnceLock::new(),
            hides_newest: false,
        })
    }

    /// The file's path.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The file's format.
    pub fn format(&self) -> Format {
        self.layout.format
    }

    /// The format that the file would be taken for with `more` at its end.
    pub(crate) fn format_after(&self, more: &[u8], hints: Hints) -> Result<Format, Error> {
        let (mut head, mut tail) =
            (clean::head_sample(&self.source)?, clean::tail_sample(&self.source)?);
        if tail.is_empty() { &mut head } else { &mut tail }.extend_from_slice(more);
        Ok(detect::layout(&head, || Ok(tail), hints)?.format)
    }

    /// Leaves the newest event out, for a caller that finds its own command line there.
    #[must_use]
    pub fn without_newest(self) -> Self {
        Self { hides_newest: true, count: OnceLock::new(), ..self }
    }

    /// Lends every event to `visit`, oldest first. Gives the number of lines that could not be
    /// read as any part of an event, which only fish and JSON files can have.
    pub fn for_each<E: From<Error>>(
        &self,
        mut visit: impl FnMut(Event<'_>) -> Result<(), E>,
    ) -> Result<u64, E> {
        let mut remaining = if self.hides_newest { self.count()? } else { u64::MAX };
        let mut result = Ok(());
        let unreadable = self.forward(|event| {
            if remaining > 0 {
                remaining -= 1;
                result = visit(event);
            }
            if result.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        result.map(|()| unreadable)
    }

    /// Lends the events with these `numbers` to `visit`, until it breaks.
    pub fn visit(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        mut visit: impl FnMut(u64, &Event<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let end = if direction == Direction::Backward || self.hides_newest {
            self.count()? + 1
        } else {
            u64::MAX
        };
        if direction == Direction::Backward {
            let mut number = end;
            return self
                .backward(None, |event| {
                    number -= 1;
                    match number {
                        _ if number < numbers.start.max(1) => ControlFlow::Break(()),
                        _ if number < numbers.end => visit(number, &event),
                        _ => ControlFlow::Continue(()),
                    }
                })
                .map(drop);
        }
        let (mut number, end) = (0, numbers.end.min(end));
        self.forward(|event| {
            number += 1;
            match number {
                _ if number >= end => ControlFlow::Break(()),
                _ if number >= numbers.start => visit(number, &event),
                _ => ControlFlow::Continue(()),
            }
        })
        .map(drop)
    }

    /// Oldest first, the newest included. Gives the number of lines that could not be read.
    fn forward(&self, mut visit: impl FnMut(Event<'_>) -> ControlFlow<()>) -> Result<u64, Error> {
        let (mut blocks, mut unreadable) = (Forward::new(&self.source, self.layout), 0);
        while let Some(block) = blocks.next().map_err(|error| error.about(&self.path))? {
            let flow = block.records(|_, record| {
                unreadable += u64::from(record.flaw == Some(DamageKind::Unreadable));
                record.event.map_or(ControlFlow::Continue(()), &mut visit)
            });
            if flow.is_break() {
                break;
            }
        }
        Ok(unreadable)
    }

    /// Newest first. Blocks that cannot hold `needle` are passed over unparsed.
    pub(crate) fn backward<T>(
        &self,
        needle: Option<&[u8]>,
        mut visit: impl FnMut(Event<'_>) -> ControlFlow<T>,
    ) -> Result<Option<T>, Error> {
        let finder = needle.map(|needle| Finder::new(always_spelled_out(needle)));
        let (mut blocks, mut hidden) =
            (Backward::new(&self.source, self.layout), self.hides_newest);
        while let Some(block) = blocks.next().map_err(|error| error.about(&self.path))? {
            if !hidden
                && finder.as_ref().is_some_and(|finder| finder.find(block.text).is_none())
                && !self.layout.lines.may_disguise(block.text)
            {
                continue;
            }
            for event in block.events().into_iter().rev() {
                if hidden {
                    hidden = false;
                } else if let ControlFlow::Break(result) = visit(event) {
                    return Ok(Some(result));
                }
            }
        }
        Ok(None)
    }

    fn count(&self) -> Result<u64, Error> {
        if let Some(&count) = self.count.get() {
            return Ok(count);
        }
        let mut count = 0_u64;
        self.forward(|_| {
            count += 1;
            ControlFlow::Continue(())
        })?;
        Ok(*self.count.get_or_init(|| count.saturating_sub(self.hides_newest.into())))
    }
}

impl List {
    /// [Pushes](Self::push) every event of a file. Gives the number of its lines that could not be read.
    pub fn read(&mut self, reader: &Reader) -> Result<u64, Error> {
        self.reserve_for_file(reader.source.range.end);
        reader.for_each(|event| {
            self.push(event);
            Ok(())
        })
    }
}

/// The longest part of `needle` that every format writes as it is.
fn always_spelled_out(needle: &[u8]) -> &[u8] {
    let parts = needle.split(|byte| !matches!(byte, b' '..=b'~') || b"\\\"/".contains(byte));
    parts.max_by_key(|part| part.len()).unwrap_or_default()
}

impl History for Reader {
    fn was_typed(&self, _: &[u8]) -> bool {
        false
    }

    fn numbers(&self) -> io::Result<Range<u64>> {
        Ok(1..self.count()? + 1)
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        let mut command = None;
        self.visit(number..number.saturating_add(1), Direction::Forward, |_, event| {
            command = Some(event.command().to_vec().into());
            ControlFlow::Break(())
        })?;
        Ok(command)
    }

    fn recent(&self, back: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        let mut seen = 0;
        self.search(Query::Prefix(b""), &mut |_| {
            seen += 1;
            seen == back
        })
    }

    fn search(
        &self,
        query: Query<'_>,
        accept: &mut dyn FnMut(&[u8]) -> bool,
    ) -> io::Result<Option<Cow<'_, [u8]>>> {
        let matches = query.matcher();
        Ok(self.backward(Some(query.text()), |event| {
            match matches(event.command()) && accept(event.command()) {
                true => ControlFlow::Break(event.command.into_owned().into()),
                false => ControlFlow::Continue(()),
            }
        })?)
    }
}
