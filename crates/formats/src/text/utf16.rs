//! UTF-16, as Windows editors save it, to UTF-8.

/// Zero bytes in a row that no text has, so that they are damage.
const SHORTEST_RUN: usize = 4;

#[derive(Default)]
pub(super) struct Decoder {
    big_endian: bool,
    /// The first byte of a unit.
    half: Option<u8>,
    /// The length of the run of zero bytes that started at a unit.
    zeros: usize,
    units: Vec<u16>,
}

impl Decoder {
    pub fn new(big_endian: bool) -> Self {
        Self { big_endian, ..Self::default() }
    }

    /// The text of the next bytes of the file.
    pub fn decode(&mut self, chunk: &[u8]) -> String {
        chunk.iter().for_each(|&byte| self.push(byte));
        // The first half of a surrogate pair waits for the second.
        let waiting = self.units.pop_if(|unit| (0xd800..0xdc00).contains(unit));
        let text = String::from_utf16_lossy(&self.units);
        self.units.clear();
        self.units.extend(waiting);
        text
    }

    fn push(&mut self, byte: u8) {
        // A run of NUL may have an odd length. The text after it is taken to start with ASCII.
        if byte != 0 && self.zeros >= SHORTEST_RUN - 1 {
            self.half = self.big_endian.then_some(0);
        }
        self.zeros =
            if byte == 0 && (self.zeros > 0 || self.half.is_none()) { self.zeros + 1 } else { 0 };
        match self.half.take() {
            None => self.half = Some(byte),
            Some(first) if self.big_endian => self.units.push(u16::from_be_bytes([first, byte])),
            Some(first) => self.units.push(u16::from_le_bytes([first, byte])),
        }
    }
}
