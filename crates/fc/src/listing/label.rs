//! Event numbers as text. Most share all but their last two digits with the one before.

use std::ops::Range;

use super::time::two_digits;

/// Room for the digits of any number, and for what follows them.
const LONGEST: usize = 24;

/// The start of a line: a number, padded on the left, and a few bytes after it.
pub(super) struct Label {
    width: usize,
    suffix: &'static [u8],
    /// The numbers that `text` is right for, but for their last two digits.
    hundred: Range<u64>,
    text: [u8; LONGEST],
    length: usize,
}

impl Label {
    pub fn new(width: usize, suffix: &'static [u8]) -> Self {
        Self { width, suffix, hundred: 0..0, text: [0; LONGEST], length: 0 }
    }

    #[inline(always)]
    pub fn write(&mut self, number: u64, out: &mut Vec<u8>) {
        if !self.hundred.contains(&number) {
            return self.write_anew(number, out);
        }
        let end = out.len() + self.length;
        // A copy of a fixed size needs no call.
        out.extend_from_slice(&self.text);
        out.truncate(end);
        let tens = end - self.suffix.len() - 2;
        out[tens..][..2].copy_from_slice(&two_digits(number - self.hundred.start));
    }

    fn write_anew(&mut self, number: u64, out: &mut Vec<u8>) {
        let mut buffer = itoa::Buffer::new();
        let (digits, start) = (buffer.format(number).as_bytes(), out.len());
        out.resize(start + self.width.saturating_sub(digits.len()), b' ');
        out.extend_from_slice(digits);
        out.extend_from_slice(self.suffix);
        self.length = out.len() - start;
        self.text[..self.length].copy_from_slice(&out[start..]);
        let first = number - number % 100;
        self.hundred = if first == 0 { 0..0 } else { first..first.saturating_add(100) };
    }
}

#[test]
fn a_label_is_what_format_gives() {
    let numbers = [0, 99, 100, 101, 199, 99_999, 100_000, u64::MAX - 1, u64::MAX];
    for (width, suffix) in [(0, "\t "), (5, "  "), (6, "")] {
        let (mut label, mut out) = (Label::new(width, suffix.as_bytes()), Vec::new());
        numbers.iter().for_each(|&number| label.write(number, &mut out));
        let wanted = numbers.map(|number| format!("{number:width$}{suffix}")).concat();
        assert_eq!(String::from_utf8(out).unwrap(), wanted);
    }
}
