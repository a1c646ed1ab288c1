use std::fmt;

/// A set of bytes, as a table: the scanners ask it about every byte of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ByteSet([bool; 256]);

impl ByteSet {
    /// The blanks and operators that end a word where they are not quoted.
    pub const METACHARACTERS: Self = Self::of(" \t\n;&|<>()");

    pub const fn of(members: &str) -> Self {
        let (members, mut table, mut index) = (members.as_bytes(), [false; 256], 0);
        while index < members.len() {
            table[members[index] as usize] = true;
            index += 1;
        }
        Self(table)
    }

    pub const fn contains(&self, byte: u8) -> bool {
        self.0[byte as usize]
    }

    /// How many bytes at the start of `text` are not in the set.
    #[inline]
    pub fn distance_in(&self, text: &[u8]) -> usize {
        let find = |part: &[u8]| part.iter().position(|&byte| self.contains(byte));
        // The compiler unrolls the search of a block, which makes splitting words quicker.
        let mut rest = text;
        while let Some((block, after)) = rest.split_first_chunk::<8>() {
            if let Some(place) = find(block) {
                return text.len() - rest.len() + place;
            }
            rest = after;
        }
        text.len() - rest.len() + find(rest).unwrap_or(rest.len())
    }
}

impl fmt::Debug for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let members: Vec<_> = (0..=u8::MAX).filter(|&byte| self.contains(byte)).collect();
        write!(f, "\"{}\"", members.escape_ascii())
    }
}

#[test]
fn searching_by_blocks_finds_the_first_member() {
    let text = b"abcdefghijklmnopqrs;tu v";
    for part in (0..text.len()).flat_map(|cut| [&text[..cut], &text[cut..]]) {
        let first = part.iter().position(|byte| b"; ".contains(byte)).unwrap_or(part.len());
        assert_eq!(ByteSet::METACHARACTERS.distance_in(part), first);
    }
}
