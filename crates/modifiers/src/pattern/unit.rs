/// What `?` matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Unit {
    Character(char),
    /// A byte that is not part of any character.
    Byte(u8),
}

impl Unit {
    /// The first unit of `text`, and its length.
    pub fn first(text: &[u8]) -> Option<(Self, usize)> {
        match bstr::decode_utf8(text) {
            (Some(character), length) => Some((Self::Character(character), length)),
            (None, _) => Some((Self::Byte(*text.first()?), 1)),
        }
    }
}
