//! UTF-16, as Windows editors save it, to UTF-8.

use std::io::Write;

use super::Source;
use crate::Error;

/// Zero bytes in a row that no text has, so that they are damage.
const SHORTEST_RUN: usize = 4;

pub(super) fn transcode(
    source: &Source,
    big_endian: bool,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let mut decoder = Decoder { big_endian, half: None, zeros: 0, units: Vec::new() };
    source.for_each_chunk(|_, chunk| {
        chunk.iter().for_each(|&byte| decoder.push(byte));
        // The first half of a surrogate pair waits for the second.
        let waiting = decoder.units.pop_if(|unit| (0xd800..0xdc00).contains(unit));
        out.write_all(String::from_utf16_lossy(&decoder.units).as_bytes())?;
        decoder.units.clear();
        decoder.units.extend(waiting);
        Ok(())
    })
}

struct Decoder {
    big_endian: bool,
    /// The first byte of a unit.
    half: Option<u8>,
    /// The length of the run of zero bytes that started at a unit.
    zeros: usize,
    units: Vec<u16>,
}

impl Decoder {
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
