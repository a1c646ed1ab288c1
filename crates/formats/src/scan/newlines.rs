//! Finds all the newlines of a block in one pass. Asking memchr for each line in turn makes a
//! listing a third slower, since the CPU cannot foresee where a line ends.

use wide::{CmpEq, i8x16};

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
    pub fn distance_from(self, at: usize) -> Option<usize> {
        let bytes = self.0.get(at / 8..at / 8 + 16)?.first_chunk()?;
        let bits = u128::from_le_bytes(*bytes) >> (at % 8);
        (bits != 0).then_some(bits.trailing_zeros() as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
