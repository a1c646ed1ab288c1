use std::fmt;

/// A set of bytes, as a table: the scanners ask it about every byte of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ByteSet([bool; 256]);

impl ByteSet {
    pub const fn of(members: &str) -> Self {
        let (members, mut table, mut index) = (members.as_bytes(), [false; 256], 0);
        while index < members.len() {
            table[members[index] as usize] = true;
            index += 1;
        }
        Self(table)
    }

    #[inline]
    pub const fn contains(&self, byte: u8) -> bool {
        self.0[byte as usize]
    }

    /// How many bytes at the start of `text` are not in the set.
    #[inline]
    pub fn distance_in(&self, text: &[u8]) -> usize {
        // Four at a time, with one test of the length for them all.
        let has_none = |bytes: &&[u8]| !bytes.iter().any(|&byte| self.contains(byte));
        let skipped = 4 * text.chunks_exact(4).take_while(has_none).count();
        skipped + text[skipped..].iter().take_while(|&&byte| !self.contains(byte)).count()
    }
}

impl fmt::Debug for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let members: Vec<_> = (0..=u8::MAX).filter(|&byte| self.contains(byte)).collect();
        write!(f, "\"{}\"", members.escape_ascii())
    }
}
