use std::ops::ControlFlow;

use fastrand::Rng;
use histx_store::{Direction, Event, Format, History, Query};

use crate::{Fixture, written};

const PIECES: &[&[u8]] = &[
    b"a",
    b"ls -l",
    b" ",
    b"\n",
    b"\n",
    b"\\",
    b"\\",
    b"\r",
    b"\0",
    b":",
    b"\\:",
    b"#",
    b"#1700000000",
    b"#+1700000000",
    b": 1700000000:0;",
    b"- cmd: ",
    b"  when: 5",
    b"<\\n>",
    b"\\n",
    b"{\"command\":\"x\"}",
    b"\"",
    b"\x83",
    b"\xc3",
    b"\xff\xfe",
    b"\xef\xbb\xbf",
    b"\x7fELF",
    "日本語".as_bytes(),
    "у".as_bytes(),
];

fn command(random: &mut Rng) -> Vec<u8> {
    let piece = |random: &mut Rng| {
        if random.u8(..8) == 0 {
            vec![random.u8(..)]
        } else {
            random.choice(PIECES).unwrap().to_vec()
        }
    };
    let command: Vec<u8> = (0..random.usize(1..6)).flat_map(|_| piece(random)).collect();
    if command.iter().all(|&byte| byte == b'\n') { b"x".to_vec() } else { command }
}

#[test]
fn any_bytes_come_back_or_the_loss_is_counted() {
    let mut random = Rng::with_seed(1);
    for &format in Format::WRITABLE {
        for _ in 0..1_500 {
            let (text, stamped) = (command(&mut random), random.bool());
            let events = [Event::new(&text), Event::new("next")]
                .map(|event| event.with_time(if stamped { 1_700_000_001 } else { 0 }));
            let (bytes, losses) = written(format, &events);
            let mut fixture = Fixture::new(format, &bytes);
            // Plain lines cannot always say which format they are.
            if format == Format::Nu || !stamped {
                fixture.file = fixture.file.clone().with_format(format);
            }
            let read = fixture.events();
            let case = format!("{format}: {} as {}", text.escape_ascii(), bytes.escape_ascii());
            assert!(!bytes.contains(&0) && !bytes.windows(2).any(|pair| pair == b"\r\n"), "{case}");
            assert_eq!(read.last().unwrap().command(), b"next", "{case}");
            assert!(read.len() == 2 || losses.split() == 1, "forged or lost: {case}");
            assert_eq!(read[0].command() == text, losses.changed() + losses.split() == 0, "{case}");
            assert!(losses.is_empty() || !matches!(format, Format::Zsh | Format::Json), "{case}");
            assert_eq!(read[0].time(), events[0].time().filter(|_| format != Format::Nu), "{case}");
        }
    }
}

/// Long enough for several blocks, and damaged anywhere.
fn rough_file(format: Format, random: &mut Rng) -> Vec<u8> {
    let texts: Vec<_> = (0..random.usize(..2_500)).map(|_| command(random)).collect();
    let stamps_from = random.usize(..=texts.len());
    let events: Vec<_> = texts
        .iter()
        .enumerate()
        .map(|(index, text)| {
            Event::new(text).with_time(u64::from(index >= stamps_from) * 1_700_000_000)
        })
        .collect();
    let mut bytes = written(format, &events).0;
    for _ in 0..random.usize(..200) {
        let at = random.usize(..=bytes.len());
        let damage =
            random.choice([&b"\n"[..], b"\r", b"\r\n", b"\n\n\n", b"\\\n", &[0; 700]]).unwrap();
        bytes.splice(at..at, damage.iter().copied());
    }
    if random.u8(..4) == 0 {
        bytes.extend(b"a line with no stamp\n".repeat(random.usize(..8_000)));
    }
    bytes.truncate(bytes.len().saturating_sub(random.usize(..20)));
    [b"ls\n", &bytes[..]].concat()
}

#[test]
fn reading_from_the_tail_agrees_with_reading_forwards() {
    let mut random = Rng::with_seed(2);
    for &format in Format::WRITABLE {
        for round in 0..25 {
            let mut fixture = Fixture::new(format, rough_file(format, &mut random));
            fixture.file = fixture.file.clone().with_format(format);
            let (forward, reader) = (fixture.events(), fixture.file.open().unwrap());
            let mut remaining = forward.iter().enumerate().rev();
            let same = |number, event: &Event<'_>| {
                assert_eq!(
                    remaining.next(),
                    Some((number as usize - 1, event)),
                    "{format}, round {round}"
                );
                ControlFlow::Continue(())
            };
            reader.visit(0..u64::MAX, Direction::Backward, same).unwrap();
            assert_eq!(remaining.next(), None);

            let needle = command(&mut random);
            let expected = forward
                .iter()
                .map(Event::command)
                .rfind(|command| command.windows(needle.len()).any(|part| part == needle));
            assert_eq!(
                reader.search(Query::Substring(&needle), &mut |_| true).unwrap().as_deref(),
                expected,
                "{format}, round {round}"
            );
        }
    }
}

#[test]
fn a_join_that_comes_many_blocks_in_loses_and_doubles_no_event() {
    let texts: Vec<_> = (0..9_000).map(|index| format!("{index:120} テ\\\nb")).collect();
    let events: Vec<_> = texts.iter().map(Event::new).collect();
    let joined_on = b"- cmd: x\n  when: 1700000000\n  paths:\n    - y\n";
    let fixture = Fixture::named(
        ".zsh_history",
        Format::Zsh,
        [&written(Format::Zsh, &events).0[..], joined_on].concat(),
    );
    assert_eq!(fixture.file.open().unwrap().command(2).unwrap().unwrap(), texts[1].as_bytes());
    assert!(fixture.commands() == [texts, vec!["x".to_owned()]].concat());
}
