/// A set of ASCII bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ByteSet(u128);

impl ByteSet {
    pub const fn of(members: &str) -> Self {
        let (members, mut bits, mut index) = (members.as_bytes(), 0, 0);
        while index < members.len() {
            bits |= 1 << members[index];
            index += 1;
        }
        Self(bits)
    }

    #[inline]
    pub const fn contains(self, byte: u8) -> bool {
        byte.is_ascii() && self.0 >> byte & 1 == 1
    }

    pub fn members(self) -> impl Iterator<Item = u8> {
        (0..128).filter(move |&byte| self.contains(byte))
    }
}
