//! `:l` and `:u`.

use bstr::{ByteSlice, ByteVec};

#[derive(Clone, Copy)]
pub(crate) enum Case {
    Lower,
    Upper,
}

impl Case {
    /// One character for one, as the C library maps them: `ß` has no upper case.
    pub fn of(self, character: char) -> char {
        match self {
            Self::Lower => character.to_lowercase().next(),
            Self::Upper => Some(character.to_uppercase())
                .filter(|upper| upper.len() == 1)
                .and_then(|mut upper| upper.next()),
        }
        .unwrap_or(character)
    }
}

/// Converts every letter, or only the first that is in the other case.
pub(crate) fn convert(text: &[u8], case: Case, one_letter: bool) -> Vec<u8> {
    let mut result = Vec::with_capacity(text.len());
    for (start, end, character) in text.char_indices() {
        let converted = case.of(character);
        if converted == character {
            result.extend_from_slice(&text[start..end]);
            continue;
        }
        result.push_char(converted);
        if one_letter {
            result.extend_from_slice(&text[end..]);
            break;
        }
    }
    result
}
