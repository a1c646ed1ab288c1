/// What `?` matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Unit {
    Character(char),
    /// A byte that is not part of any character.
    Byte(u8),
}

impl Unit {
    /// The first unit of `text`, and its length.
    #[inline]
    pub fn first(text: &[u8]) -> Option<(Self, usize)> {
        let byte = *text.first()?;
        if byte.is_ascii() {
            return Some((Self::Character(byte.into()), 1));
        }
        Some(match bstr::decode_utf8(text) {
            (Some(character), length) => (Self::Character(character), length),
            (None, _) => (Self::Byte(byte), 1),
        })
    }
}
