//! Searches in text as short as a command. There, a call to `memchr` or a loop whose end the CPU
//! cannot foresee costs more than looking at some bytes for nothing.

use wide::{CmpEq, i8x16};

/// Most commands are shorter.
const WINDOW: usize = 64;

/// A bit for each byte of a block, set where that is a newline.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Newlines<'a>(&'a [u8]);

impl<'a> Newlines<'a> {
    /// The bytes after the last whole sixteen are left out.
    pub fn find(block: &[u8], memory: &'a mut Vec<[u8; 2]>) -> Self {
        let bits = |bytes: &[u8; 16]| {
            let matches = i8x16::new(bytes.map(u8::cast_signed)).cmp_eq(i8x16::splat(b'\n' as i8));
            (matches.move_mask() as u16).to_le_bytes()
        };
        memory.clear();
        memory.extend(block.as_chunks().0.iter().map(bits));
        Self(memory.as_flattened())
    }

    /// How far the next one is from `at`. `None` if it is not near, or `at` is near the end.
    #[inline(always)]
    pub fn distance_from(self, at: usize) -> Option<usize> {
        let bytes = self.0.get(at / 8..at / 8 + 16)?.first_chunk()?;
        let bits = u128::from_le_bytes(*bytes) >> (at % 8);
        (bits != 0).then_some(bits.trailing_zeros() as usize)
    }
}

#[inline(always)]
pub(crate) fn is_utf8(text: &[u8]) -> bool {
    !any_byte(text, |byte| !byte.is_ascii()) || is_utf8_beyond_ascii(text)
}

#[inline(never)]
fn is_utf8_beyond_ascii(text: &[u8]) -> bool {
    // simdutf8 leaves a short text to the standard library.
    let mut padded = [0; 2 * WINDOW];
    let Some(start) = padded.get_mut(..text.len()) else {
        return simdutf8::basic::from_utf8(text).is_ok();
    };
    start.copy_from_slice(text);
    simdutf8::basic::from_utf8(&padded).is_ok()
}

/// In blocks of sixteen bytes that may overlap, which the compiler turns into vector instructions.
#[inline(always)]
pub(crate) fn any_byte(text: &[u8], test: impl Fn(u8) -> bool) -> bool {
    let Some(last) = text.len().checked_sub(16) else {
        return text.iter().any(|&byte| test(byte));
    };
    let mut start = 0;
    loop {
        let mut found = [0_u8; 16];
        let block = |offset: usize| &text[last.min(start + offset)..][..16];
        let blocks = [block(0), block(16), block(32), block(48)];
        for (place, found) in found.iter_mut().enumerate() {
            let any = blocks.iter().fold(false, |any, block| any | test(block[place]));
            *found = u8::from(any).wrapping_neg();
        }
        start += WINDOW;
        let is_found = i8x16::new(found.map(u8::cast_signed)).any();
        if is_found || start >= text.len() {
            return is_found;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_is_seen_at_every_place_in_every_length() {
        for length in 0..200 {
            let mut text = vec![b'a'; length];
            assert!(!any_byte(&text, |byte| byte != b'a') && is_utf8(&text));
            for place in 0..length {
                text.fill(b'a');
                text[place] = 0xc3;
                assert!(any_byte(&text, |byte| byte != b'a'), "{place} of {length}");
                assert!(!is_utf8(&text), "{place} of {length}");
            }
        }
    }

    #[test]
    fn a_distance_that_is_known_is_right() {
        let lines = (0..140).chain([0, 0, 3]).map(|length| "a".repeat(length) + "\n");
        let (text, mut memory) = (lines.collect::<String>(), Vec::new());
        let newlines = Newlines::find(text.as_bytes(), &mut memory);
        for at in 0..=text.len() {
            let (found, real) = (newlines.distance_from(at), text[at..].find('\n'));
            let is_far = real > Some(120) || at + 144 > text.len();
            assert!(found == real || (found.is_none() && is_far), "from {at}");
        }
    }
}
