//! Cuts a file into clean blocks of whole records, from the start or from the end.

use std::ops::ControlFlow;

use memchr::{memchr, memrchr};

use super::{
    clean::{is_clean, read_anew, read_on},
    source::Source,
};
use crate::{
    error::Error,
    spec::{Batch, BlockEnd, Cut, LONGEST_RECORD, Record},
    text::Layout,
};

/// The first read is small, since it is often the only one. Later ones still fit the CPU's cache.
const FIRST_READ: usize = 4 << 10;
const USUAL_READ: usize = 128 << 10;
/// Within a long record, reads double up to this.
const LONGEST_READ: usize = 8 << 20;

pub(crate) struct Block<'a> {
    pub text: &'a [u8],
    layout: Layout,
    end: BlockEnd,
}

impl<'a> Block<'a> {
    /// Lends each record with its text, until `visit` breaks.
    pub fn records(
        &self,
        mut visit: impl FnMut(&'a [u8], Record<'a>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.layout.lines.records(self.text, self.layout.style, self.end, &mut visit)
    }

    pub fn decode(&self, batch: &mut Batch) {
        self.layout.lines.decode(self.text, self.layout.style, self.end, batch);
    }

    pub fn for_each(&self, mut visit: impl FnMut(&'a [u8], Record<'a>)) {
        _ = self.records(|text, record| {
            visit(text, record);
            ControlFlow::Continue(())
        });
    }
}

pub(crate) struct Forward<'a> {
    source: &'a Source,
    layout: Layout,
    at: u64,
    buffer: Vec<u8>,
    scratch: Vec<u8>,
    /// How much of the buffer was the last block.
    given: usize,
}

impl<'a> Forward<'a> {
    pub fn new(source: &'a Source, layout: Layout) -> Self {
        let at = source.range.start;
        Self { source, layout, at, buffer: Vec::new(), scratch: Vec::new(), given: 0 }
    }

    pub fn next(&mut self) -> Result<Option<Block<'_>>, Error> {
        self.buffer.drain(..std::mem::take(&mut self.given));
        if let Some(cut) = self.read_clean_block()? {
            let text = &self.scratch[..cut.at];
            return Ok(Some(Block { text, layout: self.layout, end: cut.end }));
        }
        let first = self.at;
        let cut = loop {
            if self.at == self.source.range.end {
                break Cut::open(self.buffer.len());
            }
            check_length(self.at - first)?;
            let size = self.buffer.len().clamp(USUAL_READ, LONGEST_READ);
            self.at = read_on(self.source, self.at, size, &mut self.scratch, &mut self.buffer)?;
            if self.at < self.source.range.end
                && let Some(cut) = self.last_cut(&self.buffer)
            {
                break cut;
            }
        };
        self.given = cut.at;
        let text = &self.buffer[..cut.at];
        Ok((cut.at > 0).then_some(Block { text, layout: self.layout, end: cut.end }))
    }

    /// Text that needs no cleaning is used where it was read, and what follows the cut is read again.
    fn read_clean_block(&mut self) -> Result<Option<Cut>, Error> {
        let end = self.at + USUAL_READ as u64;
        if !self.buffer.is_empty() || end >= self.source.range.end {
            return Ok(None);
        }
        self.source.read(self.at..end, &mut self.scratch)?;
        let cut = if is_clean(&self.scratch) { self.last_cut(&self.scratch) } else { None };
        self.at += cut.map_or(0, |cut| cut.at as u64);
        Ok(cut)
    }

    fn last_cut(&self, text: &[u8]) -> Option<Cut> {
        let lines = &text[..memrchr(b'\n', text)? + 1];
        self.layout.lines.last_cut(lines, self.layout.style).filter(|cut| cut.at > 0)
    }
}

pub(crate) struct Backward<'a> {
    source: &'a Source,
    layout: Layout,
    at: u64,
    buffer: Vec<u8>,
    spare: Vec<u8>,
    scratch: Vec<u8>,
    /// Where the last block started in the buffer.
    cut: Cut,
    read_size: usize,
    /// A CR just before the buffer would be half of a CRLF.
    before_newline: bool,
}

impl<'a> Backward<'a> {
    pub fn new(source: &'a Source, layout: Layout) -> Self {
        Self {
            source,
            layout,
            at: source.range.end,
            buffer: Vec::new(),
            spare: Vec::new(),
            scratch: Vec::new(),
            cut: Cut::open(0),
            read_size: FIRST_READ,
            before_newline: true,
        }
    }

    pub fn next(&mut self) -> Result<Option<Block<'_>>, Error> {
        self.buffer.truncate(self.cut.at);
        let (first, end) = (self.at, self.cut.end);
        self.cut = loop {
            if self.at == self.source.range.start {
                break Cut::closed(0);
            }
            check_length(first - self.at)?;
            self.read_earlier()?;
            if self.at > self.source.range.start
                && let Some(cut) = self.first_cut(end)
            {
                break cut;
            }
        };
        let text = &self.buffer[self.cut.at..];
        Ok((!text.is_empty()).then_some(Block { text, layout: self.layout, end }))
    }

    fn read_earlier(&mut self) -> Result<(), Error> {
        let size = self.buffer.len().clamp(self.read_size, LONGEST_READ);
        let start = self.at.saturating_sub(size as u64).max(self.source.range.start);
        let chunk = &mut self.spare;
        // Growing it later would copy it to fresh memory, which costs more than the read.
        chunk.reserve((size + self.buffer.len()).saturating_sub(chunk.len()));
        let starts_with_newline = read_anew(self.source, start..self.at, &mut self.scratch, chunk)?;
        chunk.pop_if(|last| *last == b'\r' && self.before_newline && !self.source.keeps_returns);
        chunk.extend_from_slice(&self.buffer);
        std::mem::swap(&mut self.buffer, chunk);
        self.before_newline = starts_with_newline.unwrap_or(self.before_newline);
        (self.at, self.read_size) = (start, USUAL_READ.min(self.read_size * 16));
        Ok(())
    }

    fn first_cut(&self, end: BlockEnd) -> Option<Cut> {
        let whole = memchr(b'\n', &self.buffer)? + 1;
        let cut = self.layout.lines.first_cut(&self.buffer[whole..], self.layout.style, end)?;
        Some(Cut { at: whole + cut.at, ..cut })
    }
}

/// Reading gives up at twice the length that is written, NULs included.
fn check_length(read_for_one_block: u64) -> Result<(), Error> {
    if read_for_one_block > 2 * LONGEST_RECORD as u64 {
        return Err(Error::RecordTooLong(LONGEST_RECORD));
    }
    Ok(())
}
