//! fish 1.x: `# EPOCH`, then the command, with a backslash before each newline in it.

use histx_history::Event;

use crate::{
    error::Error,
    scan::{Lines, joined_at, number_line, seconds},
    spec::{Contents, Definition, Storage, WholeFormat},
};

pub(super) static DEFINITION: Definition = Definition {
    variant_of: Some("fish"),
    ..Definition::new("fish1", Storage::Whole(WholeFormat { is_binary: false, recognises, events }))
};

fn recognises(head: &[u8]) -> bool {
    Lines::new(head).line().strip_prefix(b"# ").is_some_and(|digits| {
        (9..=10).contains(&digits.trim_ascii_end().len()) && number_line(digits).is_some()
    })
}

fn events(text: &[u8]) -> Result<Contents, Error> {
    let (mut events, mut time) = (Vec::new(), None);
    for line in joined_at(b'\\', text) {
        match line.strip_prefix(b"#").map(<[u8]>::trim_ascii_start).and_then(number_line) {
            Some(stamp) => time = seconds(stamp),
            None => events.push(Event::from_file(line, time.take())),
        }
    }
    Ok(events.into())
}
