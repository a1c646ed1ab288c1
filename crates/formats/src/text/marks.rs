//! The byte order marks that `cat` leaves inside a file. Only one that starts with a mark is searched.

use std::ops::Range;

use memchr::{memchr_iter, memmem};

use super::source::{Encoding, Source};
use crate::error::Error;

/// UTF-8's byte order mark.
pub const MARK: &[u8] = b"\xef\xbb\xbf";
/// With no limit, a read from the middle would have to look back without end.
const MOST_IN_A_ROW: usize = 64;

impl Source {
    fn starts_with_mark(&self) -> bool {
        matches!(self.encoding, Encoding::Utf8WithMark | Encoding::Utf16)
    }

    /// Whether it starts with a mark, and has another.
    pub fn has_later_mark(&self) -> Result<bool, Error> {
        if !self.starts_with_mark() {
            return Ok(false);
        }
        let (mut window, mut is_found) = (Vec::new(), false);
        self.for_each_chunk(|_, chunk| {
            window.drain(..window.len().saturating_sub(MARK.len() - 1));
            window.extend_from_slice(chunk);
            is_found |= memmem::find(&window, MARK).is_some();
            Ok(())
        })?;
        Ok(is_found)
    }

    /// As [`read`](Self::read), but the marks that start a line come as NULs, for cleaning to drop.
    /// Any other may be part of a command.
    pub(super) fn read_unmarked(&self, range: Range<u64>, text: &mut Vec<u8>) -> Result<(), Error> {
        if !self.starts_with_mark() {
            return self.read(range, text);
        }
        let behind = (MOST_IN_A_ROW * MARK.len()) as u64;
        let start = range.start.saturating_sub(behind).max(self.range.start);
        self.read(start..self.range.end.min(range.end + MARK.len() as u64), text)?;
        if memmem::find(text, MARK).is_some() {
            let first = (start == self.range.start).then_some(0);
            let lines: Vec<_> = memchr_iter(b'\n', text).map(|at| at + 1).chain(first).collect();
            lines.into_iter().for_each(|line| blank_marks(&mut text[line..]));
        }
        text.truncate((range.end - start) as usize);
        text.drain(..(range.start - start) as usize);
        Ok(())
    }
}

fn blank_marks(line: &mut [u8]) {
    let marks = line.chunks(MARK.len()).take(MOST_IN_A_ROW).take_while(|&it| it == MARK).count();
    line[..marks * MARK.len()].fill(0);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_is_blanked_wherever_a_read_starts_and_ends() {
        let (mark, blank) = ("\u{feff}", "\0\0\0");
        let (marks, blanks) = (mark.repeat(MOST_IN_A_ROW), blank.repeat(MOST_IN_A_ROW));
        let file = format!("{mark}{mark}a{mark}\n{marks}{mark}b\n{mark}");
        let wanted = format!("{mark}{blank}a{mark}\n{blanks}{mark}b\n{blank}");
        let (source, mut text) =
            (Source::of_bytes((file.as_bytes()).to_vec()).decoded().unwrap(), Vec::new());
        for start in MARK.len()..=file.len() {
            for end in start..=file.len() {
                source.read_unmarked(start as u64..end as u64, &mut text).unwrap();
                assert_eq!(text, wanted.as_bytes()[start..end], "{start}..{end}");
            }
        }
    }
}
