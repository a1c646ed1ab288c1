//! ksh93: two magic bytes, then commands that each end in a newline and NUL.

use histx_history::Event;

use crate::{
    error::Error,
    scan::without_last_newlines,
    spec::{Contents, Definition, Storage, WholeFormat, known},
};

pub(super) static DEFINITION: Definition = Definition {
    places: |home| known([home.join(".sh_history"), home.join(".ksh_history")]),
    heeds_histfile: true,
    startup_files: &["kshrc", "ksh.kshrc"],
    ..Definition::new(
        "ksh",
        Storage::Whole(WholeFormat {
            is_binary: true,
            recognises: |start| start.starts_with(MAGIC),
            events,
        }),
    )
};

const MAGIC: &[u8] = b"\x81\x01";
/// Takes back the command before it: `r` does that to itself.
const UNDO: u8 = 0x81;
/// Starts six bytes that hold the number of the next command.
const NUMBER: u8 = 0x82;

fn events(file: &[u8]) -> Result<Contents, Error> {
    let (mut events, mut rest) = (Vec::new(), file.strip_prefix(MAGIC).unwrap_or(file));
    while !rest.is_empty() {
        let length = match rest {
            [0, ..] => 1,
            [UNDO, 0, ..] => {
                events.pop();
                2
            }
            [NUMBER, 0, ..] => 6,
            _ => {
                let text = &rest[..memchr::memchr(0, rest).unwrap_or(rest.len())];
                let command = without_last_newlines(text);
                events.extend(
                    (!command.is_empty()).then(|| Event::from_file(command.to_vec(), None)),
                );
                text.len()
            }
        };
        rest = rest.get(length..).unwrap_or_default();
    }
    Ok(events.into())
}
