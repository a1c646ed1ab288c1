//! The one place where runs of NUL are dropped, and CRLF becomes LF.

use std::ops::Range;

use memchr::{memchr, memchr2};

use super::source::Source;
use crate::{
    detect::{Samples, starts_with_header},
    error::Error,
    spec::LONGEST_RECORD,
};

const SAMPLE: usize = 16 << 10;
/// Enough to tell a header.
const LOOKAHEAD: usize = 32;

pub(super) fn is_clean(text: &[u8]) -> bool {
    memchr2(0, b'\r', text).is_none()
}

/// Appends the bytes in `range`, cleaned. Says whether they start with a newline that has not
/// lost a CR yet; `None` if they are all NUL.
fn read_clean(
    source: &Source,
    range: Range<u64>,
    scratch: &mut Vec<u8>,
    clean: &mut Vec<u8>,
) -> Result<Option<bool>, Error> {
    let margin = usize::from(range.start > source.range.start);
    source.read(
        range.start - margin as u64..source.range.end.min(range.end + LOOKAHEAD as u64),
        scratch,
    )?;
    let (mut at, end, mut starts_with_newline) =
        (margin, margin + (range.end - range.start) as usize, None);
    let mut push = |text: &[u8], clean: &mut Vec<u8>| {
        starts_with_newline.get_or_insert(text[0] == b'\n');
        clean.pop_if(|last| *last == b'\r' && text[0] == b'\n' && !source.keeps_returns);
        clean.extend_from_slice(text);
    };
    while let Some(nuls) = scratch[at..end].iter().position(|&byte| byte != 0) {
        at += nuls;
        // A crash cuts a record and leaves NULs, and then the shell appends the next record.
        if scratch[..at].ends_with(b"\0")
            && starts_with_header(&scratch[at..scratch.len().min(at + LOOKAHEAD)])
            && clean
                .last()
                .map_or_else(|| last_byte_before(source, range.start), |&last| Ok(last))?
                != b'\n'
        {
            push(b"\n", clean);
        }
        // Up to a NUL, or through a CR, which the next stretch takes back if it starts with a newline.
        let stop = memchr2(0, b'\r', &scratch[at..end])
            .map_or(end, |length| at + length + usize::from(scratch[at + length] == b'\r'));
        push(&scratch[at..stop], clean);
        at = stop;
    }
    Ok(starts_with_newline)
}

/// As [`read_clean`], in place of what `clean` has. Bytes that need no cleaning are not copied.
pub(super) fn read_anew(
    source: &Source,
    range: Range<u64>,
    scratch: &mut Vec<u8>,
    clean: &mut Vec<u8>,
) -> Result<Option<bool>, Error> {
    source.read(range.start.saturating_sub(1).max(source.range.start)..range.start, scratch)?;
    source.read(range.clone(), clean)?;
    if !scratch.contains(&0) && is_clean(clean) {
        return Ok(clean.first().map(|&first| first == b'\n'));
    }
    clean.clear();
    read_clean(source, range, scratch, clean)
}

/// The last that is not NUL; at the start of the file, a newline.
fn last_byte_before(source: &Source, mut end: u64) -> Result<u8, Error> {
    let mut chunk = Vec::new();
    while end > source.range.start {
        let start = end.saturating_sub(SAMPLE as u64).max(source.range.start);
        source.read(start..end, &mut chunk)?;
        if let Some(&byte) = chunk.iter().rfind(|&&byte| byte != 0) {
            return Ok(byte);
        }
        end = start;
    }
    Ok(b'\n')
}

/// Appends up to `size` more bytes of the file, and gives the offset after them.
pub(super) fn read_on(
    source: &Source,
    at: u64,
    size: usize,
    scratch: &mut Vec<u8>,
    buffer: &mut Vec<u8>,
) -> Result<u64, Error> {
    let end = source.range.end.min(at + size as u64);
    read_clean(source, at..end, scratch, buffer)?;
    buffer.pop_if(|last| *last == b'\r' && end == source.range.end && !source.keeps_returns);
    Ok(end)
}

/// For the formats that are read in one go.
pub(crate) fn whole_text(source: &Source) -> Result<Vec<u8>, Error> {
    let (mut text, mut scratch, mut at) = (Vec::new(), Vec::new(), source.range.start);
    while at < source.range.end {
        at = read_on(source, at, 16 * SAMPLE, &mut scratch, &mut text)?;
    }
    Ok(text)
}

/// Clean text from both ends of `source`.
pub fn samples(source: &Source) -> Result<Samples, Error> {
    Ok(Samples { head: head_sample(source)?, tail: tail_sample(source)? })
}

fn head_sample(source: &Source) -> Result<Vec<u8>, Error> {
    let (mut sample, mut at) = (Vec::new(), source.range.start);
    while at < source.range.end && sample.len() < SAMPLE / 2 {
        if at > 2 * LONGEST_RECORD as u64 {
            return Err(Error::NotHistory("binary data, all NUL bytes"));
        }
        at = read_on(source, at, SAMPLE, &mut Vec::new(), &mut sample)?;
    }
    Ok(sample)
}

/// Empty if the head sample has it all.
fn tail_sample(source: &Source) -> Result<Vec<u8>, Error> {
    let mut sample = Vec::new();
    if let Some(start) =
        source.range.end.checked_sub(SAMPLE as u64).filter(|&start| start > source.range.start)
    {
        read_on(source, start, SAMPLE, &mut Vec::new(), &mut sample)?;
        sample.drain(..memchr(b'\n', &sample).unwrap_or(sample.len()));
    }
    Ok(sample)
}
