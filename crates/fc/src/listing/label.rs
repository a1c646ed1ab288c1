//! Event numbers as text. Most share all but their last two digits with the one before.

use std::ops::Range;

use super::time::two_digits;

/// Room for the digits of any number, and for what follows them.
const ROOM: usize = 24;

/// The start of a line: a number, padded on the left, and a few bytes after it.
pub(super) struct Label {
    width: usize,
    suffix: &'static [u8],
    /// The numbers that `text` holds for, but for its last two digits.
    hundred: Range<u64>,
    text: [u8; ROOM],
    /// Of the padded number, without the suffix.
    length: usize,
}

impl Label {
    pub fn new(width: usize, suffix: &'static [u8]) -> Self {
        Self { width, suffix, hundred: 0..0, text: [0; ROOM], length: 0 }
    }

    #[inline(always)]
    pub fn write(&mut self, number: u64, out: &mut Vec<u8>) {
        if !self.hundred.contains(&number) {
            return self.write_anew(number, out);
        }
        let (end, digits) = (out.len() + self.length, two_digits(number - self.hundred.start));
        let whole = end + self.suffix.len();
        // A copy of a fixed size needs no call.
        out.extend_from_slice(&self.text);
        out[end - 2..end].copy_from_slice(&digits);
        out.truncate(whole);
    }

    #[cold]
    fn write_anew(&mut self, number: u64, out: &mut Vec<u8>) {
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(number).as_bytes();
        self.length = self.width.max(digits.len());
        self.text = [b' '; ROOM];
        self.text[self.length - digits.len()..self.length].copy_from_slice(digits);
        self.text[self.length..][..self.suffix.len()].copy_from_slice(self.suffix);
        let start = number - number % 100;
        self.hundred = if start == 0 { 0..0 } else { start..start.saturating_add(100) };
        out.extend_from_slice(&self.text[..self.length + self.suffix.len()]);
    }
}
