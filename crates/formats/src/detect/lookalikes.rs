//! Text that would be taken for something else.

use super::{binary::refuse_known_binaries, headers::header};
use crate::{
    format::Format,
    scan::{Lines, any_byte},
    spec::{Evidence, Lookalikes, Position, Storage},
};

/// Whether the first line of `text` is some format's header, beyond reasonable doubt.
pub fn starts_with_header(text: &[u8]) -> bool {
    let line = Lines::new(text).line();
    header(line.strip_suffix(b"\r").unwrap_or(line), None)
        .is_some_and(|(_, header)| header.is_unmistakable)
}

#[derive(Debug)]
pub(crate) struct OfAnyFormat;

impl Lookalikes for OfAnyFormat {
    fn misleads(&self, command: &[u8], place: Position) -> bool {
        let starts_with_word =
            place != Position::Start && command.first().is_some_and(u8::is_ascii_alphabetic);
        if starts_with_word && !any_byte(command, |byte| (byte == 0) | (byte == b'\\')) {
            return false;
        }
        let line = Lines::new(command).find(|line| !line.is_empty()).unwrap_or_default();
        let has_foreign_escape =
            || Format::of_lines().any(|(_, format)| format.spelling(command) == Evidence::Likely);
        // NUL is dropped from most formats, and what follows it then comes first.
        header(line, None).is_some()
            || memchr::memchr(0, line).is_some()
            || (place == Position::Start && self.spoils_start(command))
            || (command.contains(&b'\\') && has_foreign_escape())
    }

    fn is_foreign_header(&self, line: &[u8], own: &str) -> bool {
        header(line, Some(b'#'))
            .is_some_and(|(format, header)| format.name() != own && header.is_unmistakable)
    }

    fn spoils_start(&self, text: &[u8]) -> bool {
        let is_recognised = |format: &Format| matches!(format.definition().storage, Storage::Whole(whole) if (whole.recognises)(text));
        encoding_rs::Encoding::for_bom(text).is_some()
            || refuse_known_binaries(text).is_err()
            || Format::READABLE.iter().any(is_recognised)
    }
}
