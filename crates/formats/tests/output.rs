//! What each format makes of the same events.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

use std::fmt::Write;

use histx_formats::{Decoded, Event, Format, Hints, Losses, Writer, decode, text::Source};

/// Each with a name that its files are known by.
const OF_OTHER_PROGRAMS: [(Format, &str); 8] = [
    (Format::PowerShell, "ConsoleHost_history.txt"),
    (Format::Repl, ".sqlite_history"),
    (Format::Node, ".node_repl_history"),
    (Format::Python, ".python_history"),
    (Format::Psql, ".psql_history"),
    (Format::Irb, ".irb_history"),
    (Format::Libedit, "history"),
    (Format::PromptToolkit, "history"),
];

const COMMANDS: [&[u8]; 9] = [
    b"ls -l",
    "echo \"é 日本語\"".as_bytes(),
    b"for a in 1 2\ndo echo $a\ndone",
    b"dir C:\\",
    b"echo `date`",
    b": > log",
    b"#1700000000",
    br"echo '<\n>'",
    b"caf\xe9 \0 \r",
];

fn written(format: Format, events: &[Event<'_>]) -> (Vec<u8>, Losses) {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(&mut bytes, format);
    events.iter().for_each(|event| writer.write(event).unwrap());
    let losses = writer.finish().unwrap();
    (bytes, losses)
}

fn read(name: &str, bytes: Vec<u8>) -> Vec<Event<'static>> {
    decode(bytes, name, Format::Zsh).unwrap().into_events().unwrap()
}

fn report(format: Format, events: &[Event<'_>]) -> String {
    let ((bytes, losses), mut report) = (written(format, events), String::new());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                ..' ' if character != '\n' => write!(report, "‹{:02x}›", character as u8).unwrap(),
                _ => report.push(character),
            }
        }
        chunk.invalid().iter().for_each(|byte| write!(report, "‹{byte:02x}›").unwrap());
    }
    format!("{report}--- losses\n{losses}")
}

#[test]
fn each_format_writes_the_same_events() {
    let untimed = COMMANDS.map(Event::new);
    let timed = untimed.clone().map(|event| event.with_time(1_700_000_000).with_duration(75));
    for &format in Format::WRITABLE {
        let [untimed, timed] = [&untimed, &timed].map(|events| report(format, events));
        insta::assert_snapshot!(format.name(), format!("{untimed}\n=== with times\n{timed}"));
    }
    // prompt_toolkit's times are local, and the others hold none.
    for (format, _) in OF_OTHER_PROGRAMS {
        insta::assert_snapshot!(format.name(), report(format, &untimed));
    }
}

#[test]
fn what_is_written_reads_back_or_is_counted_as_changed() {
    let pieces = ["\n", "\r", "\0", "\u{1}", "`", "\\", " ", "+", "#", "é", "040", "_HiStOrY_V2_"];
    let mut random = fastrand::Rng::with_seed(3);
    for (format, name) in OF_OTHER_PROGRAMS {
        let mut exact = Vec::new();
        for _ in 0..400 {
            let mut piece = || pieces[random.usize(..pieces.len())];
            let command = [piece(), piece(), "x", piece(), piece()].concat();
            let (bytes, losses) = written(format, &[Event::new("first"), Event::new(&command)]);
            if losses.changed() == 0 {
                exact.push(command.into_bytes());
            } else {
                let read = read(name, bytes);
                assert!(read[1..].iter().map(Event::command).ne([command.as_bytes()]), "{format}");
            }
        }
        // Long enough to be cut into blocks.
        let exact = exact.iter().cycle().take(30_000).map(Event::new);
        let events: Vec<_> = [Event::new("first")].into_iter().chain(exact).collect();
        let source = Source::of_bytes(written(format, &events).0);
        let hints = Hints { is_certain: true, ..Hints::usual(format) };
        let read = Decoded::new(source, &[], hints).unwrap().into_events().unwrap();
        assert!(read.iter().map(Event::command).eq(events.iter().map(Event::command)), "{format}");
    }
}

#[test]
fn a_local_time_reads_back_as_the_same_moment() {
    let every_half_hour_of_a_year = (0..17_520).map(|step| 1_700_000_000 + step * 1_800);
    let events: Vec<_> =
        every_half_hour_of_a_year.map(|it| Event::new("a").with_time(it)).collect();
    let read = read("history", written(Format::PromptToolkit, &events).0);
    assert!(read.iter().map(Event::time).eq(events.iter().map(Event::time)));
}
