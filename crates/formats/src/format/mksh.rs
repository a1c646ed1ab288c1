//! mksh: two magic bytes, then for each command 0xFF, its number in four bytes, its text and NUL.

use histx_history::Event;

use crate::{
    error::Error,
    spec::{Contents, Definition, Storage, WholeFormat, known},
};

pub(super) static DEFINITION: Definition = Definition {
    places: |home| known([home.join(".mksh_history")]),
    heeds_histfile: true,
    startup_files: &["mkshrc"],
    ..Definition::new(
        "mksh",
        Storage::Whole(WholeFormat {
            is_binary: true,
            recognises: |start| matches!(start, [0xab, 0xcd] | [0xab, 0xcd, RECORD, ..]),
            events,
        }),
    )
};

const RECORD: u8 = 0xff;

fn events(mut rest: &[u8]) -> Result<Contents, Error> {
    let mut events = Vec::new();
    while let Some(text) = memchr::memchr(RECORD, rest).and_then(|start| rest.get(start + 5..)) {
        let (command, after) = text.split_at(memchr::memchr(0, text).unwrap_or(text.len()));
        events.extend((!command.is_empty()).then(|| Event::from_file(command.to_vec(), None)));
        rest = after;
    }
    Ok(events.into())
}
