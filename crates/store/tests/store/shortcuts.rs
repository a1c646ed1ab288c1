//! Each shortcut that ordinary text takes gives what the long way gives.

use std::ops::ControlFlow;

use histx_store::{Direction, Event, Format};

use crate::{Fixture, written};

const TIME: u64 = 1_700_000_000;

/// Each character of one or two bytes in UTF-8, in the middle of a command and at its end.
fn commands() -> impl Iterator<Item = String> {
    ('\0'..='\u{7ff}').flat_map(|odd| [format!("echo {odd} in a longer line"), format!("a{odd}")])
}

#[test]
fn a_later_record_is_written_as_the_first_one_is() {
    for &format in Format::WRITABLE {
        for command in commands() {
            let events = [&command, "ls", &command, "ls"].map(|it| Event::new(it).with_time(TIME));
            let (half, whole) = (written(format, &events[..2]).0, written(format, &events).0);
            assert_eq!(whole, half.repeat(2), "{format}: {command:?}");
        }
    }
}

#[test]
fn json_spells_a_command_as_serde_does() {
    for command in commands() {
        let expected = format!(r#"{{"command":{},"#, serde_json::to_string(&command).unwrap());
        let bytes = written(Format::Json, &[Event::new(&command)]).0;
        assert!(bytes.starts_with(expected.as_bytes()), "{command:?}");
    }
}

#[test]
fn blocks_that_need_no_cleaning_read_as_those_that_do() {
    let texts: Vec<_> = (0..4_000).map(|index| format!("echo {index:90} \\\né")).collect();
    let events: Vec<_> = texts.iter().map(|text| Event::new(text).with_time(TIME)).collect();
    for &format in Format::WRITABLE {
        let clean = written(format, &events).0;
        let with_crlf = clean.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..]);
        for content in [clean, with_crlf] {
            let fixture = Fixture::new(format, content);
            assert!(fixture.commands() == texts, "{format}");

            let mut remaining = texts.iter().rev();
            let same = |_, event: &Event<'_>| {
                assert_eq!(event.command(), remaining.next().unwrap().as_bytes(), "{format}");
                ControlFlow::Continue(())
            };
            fixture.file.open().unwrap().visit(0..u64::MAX, Direction::Backward, same).unwrap();
            assert_eq!(remaining.next(), None);
        }
    }
}
