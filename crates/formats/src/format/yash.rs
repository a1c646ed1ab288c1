//! yash: a first line that names the format, then `NUMBER:TIME text`, both in hexadecimal.
//! Other lines take an event back, or say which shells have the file open.
//!
//! An event that was taken back is not read, though its text is still in the file.

use histx_history::Event;

use crate::{
    error::Error,
    scan::{Lines, seconds},
    spec::{Contents, Definition, Storage, WholeFormat, known},
};

pub(super) static DEFINITION: Definition = Definition {
    places: |home| known([home.join(".yash_history"), home.state("yash/history")]),
    heeds_histfile: true,
    startup_files: &["yashrc", "yash_profile"],
    ..Definition::new(
        "yash",
        Storage::Whole(WholeFormat {
            is_binary: false,
            recognises: |start| start.starts_with(b"#$# yash history v0"),
            events,
        }),
    )
};

const LINES_DROPPED: &str = "some lines are not in yash's format, and were left out";

fn events(text: &[u8]) -> Result<Contents, Error> {
    let (mut numbered, mut taken_back, mut doubt) = (Vec::new(), Vec::new(), None);
    for line in Lines::new(text) {
        match line.trim_ascii_end() {
            [] | [b'#', b'$', b'#', ..] | [b'p', b'-' | b'0'..=b'9', ..] => {}
            // `fc` cancels its own line.
            b"c" => taken_back.extend(numbered.pop()),
            [b'd', digits @ ..] if hexadecimal(digits).is_some() => {
                let deleted = hexadecimal(digits);
                let place = numbered.iter().rposition(|(number, _)| Some(*number) == deleted);
                taken_back.extend(place.map(|place| numbered.remove(place)));
            }
            _ => match record(line) {
                Some(record) => numbered.push(record),
                None => doubt = Some(LINES_DROPPED),
            },
        }
    }
    let events = numbered.into_iter().map(|(_, event)| event);
    let events = events.filter(|event| !event.command().is_empty()).collect();
    let other_texts =
        taken_back.into_iter().map(|(_, event)| event.into_command().into_owned()).collect();
    Ok(Contents { events, doubts: doubt.into_iter().collect(), other_texts })
}

fn record(line: &[u8]) -> Option<(u64, Event<'static>)> {
    let blank = memchr::memchr(b' ', line)?;
    let mut numbers = line[..blank].splitn(2, |&byte| byte == b':').map(hexadecimal);
    let (number, time) = (numbers.next()??, numbers.next().unwrap_or(Some(0))?);
    Some((number, Event::from_file(line[blank + 1..].to_vec(), seconds(time))))
}

/// In capitals, so that no word such as `cd` or `dd` passes for one.
fn hexadecimal(digits: &[u8]) -> Option<u64> {
    let digits = str::from_utf8(digits).ok().filter(|it| !it.contains(char::is_lowercase))?;
    u64::from_str_radix(digits, 16).ok()
}
