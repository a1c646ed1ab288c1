//! Event numbers as text. Most are one more than the last, and then only a digit or two changes.

/// Room for the digits of any number, and for what follows them.
const ROOM: usize = 24;

/// The start of a line: a number, padded on the left, and a few bytes after it.
pub(super) struct Label {
    width: usize,
    suffix: &'static [u8],
    number: u64,
    text: [u8; ROOM],
    /// Of the padded number, without the suffix.
    length: usize,
}

impl Label {
    pub fn new(width: usize, suffix: &'static [u8]) -> Self {
        let mut label = Self { width, suffix, number: 0, text: [0; ROOM], length: 0 };
        label.spell(0);
        label
    }

    #[inline(always)]
    pub fn write(&mut self, number: u64, out: &mut Vec<u8>) {
        match &mut self.text[self.length - 1] {
            digit @ b'0'..=b'8' if number.checked_sub(1) == Some(self.number) => *digit += 1,
            _ => self.spell(number),
        }
        self.number = number;
        // A copy of a fixed size needs no call.
        let end = out.len() + self.length + self.suffix.len();
        out.extend_from_slice(&self.text);
        out.truncate(end);
    }

    fn spell(&mut self, number: u64) {
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(number).as_bytes();
        self.length = self.width.max(digits.len());
        self.text = [b' '; ROOM];
        self.text[self.length - digits.len()..self.length].copy_from_slice(digits);
        self.text[self.length..][..self.suffix.len()].copy_from_slice(self.suffix);
    }
}
