//! Cuts a file into clean blocks of whole records, from the start or from the end.

use memchr::{memchr, memchr_iter, memrchr};

use super::{
    Source,
    clean::{read_clean, read_on},
};
use crate::{
    Error, Event, Format,
    error::Cause,
    format::{Layout, Lines, Record},
};

/// The longest record that is written. Reading gives up at twice this, NULs included.
pub(crate) const LONGEST_RECORD: usize = 32 << 20;
/// The first read is small, since it is often the only one. Later ones still fit the CPU's cache.
const FIRST_READ: usize = 4 << 10;
const USUAL_READ: usize = 128 << 10;
/// Within a long record, reads double up to this.
const LONGEST_READ: usize = 8 << 20;

pub(crate) struct Block<'a> {
    pub text: &'a [u8],
    layout: Layout,
    /// The run of lines after its last bash stamp goes on, past the stamp's reach.
    run_goes_on: bool,
}

impl<'a> Block<'a> {
    /// Each record, with its offset in the block.
    pub fn records(&self) -> Records<'a> {
        Records { lines: Lines::new(self.text), layout: self.layout, run_goes_on: self.run_goes_on }
    }

    #[inline]
    pub fn events(&self) -> impl Iterator<Item = Event<'a>> + use<'a> {
        self.records().filter_map(|(_, record)| record.event)
    }
}

pub(crate) struct Records<'a> {
    lines: Lines<'a>,
    layout: Layout,
    run_goes_on: bool,
}

impl<'a> Iterator for Records<'a> {
    type Item = (usize, Record<'a>);

    // Inlined, a record stays in registers. Moving it through memory takes longer than parsing it.
    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.lines.rest().is_empty() {
            return None;
        }
        Some((self.lines.offset(), self.layout.read(&mut self.lines, self.run_goes_on)))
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
        Self {
            source,
            layout,
            at: source.range.start,
            buffer: Vec::new(),
            scratch: Vec::new(),
            given: 0,
        }
    }

    pub fn next(&mut self) -> Result<Option<Block<'_>>, Error> {
        self.buffer.drain(..self.given);
        let first = self.at;
        self.given = loop {
            if self.at == self.source.range.end {
                break self.buffer.len();
            }
            check_length(self.at - first)?;
            self.at = read_on(
                self.source,
                self.at,
                self.buffer.len().clamp(USUAL_READ, LONGEST_READ),
                &mut self.scratch,
                &mut self.buffer,
            )?;
            if self.at < self.source.range.end
                && let Some(cut @ 1..) = self.last_cut()
            {
                break cut;
            }
        };
        Ok((self.given > 0).then(|| Block {
            text: &self.buffer[..self.given],
            layout: self.layout,
            run_goes_on: false,
        }))
    }

    fn last_cut(&self) -> Option<usize> {
        let lines = &self.buffer[..memrchr(b'\n', &self.buffer)? + 1];
        let cut = record_starts(lines, self.layout).next_back();
        let each_line_is_an_event = self.layout.format == Format::Bash
            && cut.is_none_or(|stamp| lines.len() - stamp > self.layout.reach);
        if each_line_is_an_event { Some(lines.len()) } else { cut }
    }
}

pub(crate) struct Backward<'a> {
    source: &'a Source,
    layout: Layout,
    at: u64,
    buffer: Vec<u8>,
    spare: Vec<u8>,
    scratch: Vec<u8>,
    /// How much of the buffer comes before the last block.
    kept: usize,
    read_size: usize,
    /// A CR just before the buffer would be half of a CRLF.
    before_newline: bool,
    run_goes_on: bool,
}

impl<'a> Backward<'a> {
    pub fn new(source: &'a Source, layout: Layout) -> Self {
        let (buffer, spare) = (Vec::new(), Vec::new());
        Self {
            source,
            layout,
            at: source.range.end,
            buffer,
            spare,
            scratch: Vec::new(),
            kept: 0,
            read_size: FIRST_READ,
            before_newline: true,
            run_goes_on: false,
        }
    }

    pub fn next(&mut self) -> Result<Option<Block<'_>>, Error> {
        self.buffer.truncate(self.kept);
        let (first, run_goes_on) = (self.at, self.run_goes_on);
        self.kept = loop {
            if self.at == self.source.range.start {
                break 0;
            }
            check_length(first - self.at)?;
            self.read_earlier()?;
            if self.at > self.source.range.start
                && let Some(cut) = self.first_cut()
            {
                break cut;
            }
        };
        Ok((self.kept < self.buffer.len()).then(|| Block {
            text: &self.buffer[self.kept..],
            layout: self.layout,
            run_goes_on,
        }))
    }

    fn read_earlier(&mut self) -> Result<(), Error> {
        let start = self
            .at
            .saturating_sub(self.buffer.len().clamp(self.read_size, LONGEST_READ) as u64)
            .max(self.source.range.start);
        let chunk = &mut self.spare;
        chunk.clear();
        let starts_with_newline =
            read_clean(self.source, start..self.at, &mut self.scratch, chunk)?;
        chunk.pop_if(|last| *last == b'\r' && self.before_newline);
        chunk.extend_from_slice(&self.buffer);
        std::mem::swap(&mut self.buffer, chunk);
        self.before_newline = starts_with_newline.unwrap_or(self.before_newline);
        (self.at, self.read_size) = (start, USUAL_READ.min(self.read_size * 4));
        Ok(())
    }

    fn first_cut(&mut self) -> Option<usize> {
        let whole = memchr(b'\n', &self.buffer)? + 1;
        let lines = &self.buffer[whole..];
        let (cut, is_bash) =
            (record_starts(lines, self.layout).next(), self.layout.format == Format::Bash);
        if cut.is_some() || !is_bash || !(self.run_goes_on || lines.len() > self.layout.reach) {
            self.run_goes_on &= cut.is_none();
            return cut.map(|cut| whole + cut);
        }
        // The first line with text stays behind, since a stamp may come just before it.
        // So does most of the first long read, as only the newest events may be wanted.
        let unwanted = if self.run_goes_on { 0 } else { lines.len() - FIRST_READ.min(lines.len()) };
        let last_line = memrchr(b'\n', &lines[..lines.len().saturating_sub(1)]).unwrap_or(0);
        let first_text = lines.iter().position(|&byte| byte != b'\n')?.max(unwanted.min(last_line));
        let cut = Some(first_text + memchr(b'\n', &lines[first_text..])? + 1)
            .filter(|&cut| cut < lines.len())?;
        self.run_goes_on = true;
        Some(whole + cut)
    }
}

/// The places in `lines` where a record surely starts.
fn record_starts(lines: &[u8], layout: Layout) -> impl DoubleEndedIterator<Item = usize> {
    // Looking for bash's stamps, not for its lines, passes over a file that has none at full speed.
    let (mark, to_start) =
        if layout.format == Format::Bash { (layout.comment, 0) } else { (b'\n', 1) };
    let starts = memchr_iter(mark, lines).map(move |place| place + to_start);
    starts.filter(move |&start| {
        let (before, rest) = lines.split_at(start);
        !rest.is_empty() && matches!(before, [] | [.., b'\n']) && layout.starts_record(before, rest)
    })
}

fn check_length(read_for_one_block: u64) -> Result<(), Error> {
    if read_for_one_block > 2 * LONGEST_RECORD as u64 {
        Err(Cause::RecordTooLong.into())
    } else {
        Ok(())
    }
}
