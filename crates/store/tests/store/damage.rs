use std::{fs, io, ops::ControlFlow};

use histx_store::{DamageKind, Direction, ErrorKind, Event, Format, History, HistoryFile};

use crate::{Fixture, written};

fn clean(format: Format) -> String {
    let events = ["echo one", "echo \"é\\\nb\"", "ls -l", "echo last"]
        .map(|text| Event::new(text).with_time(1_700_000_000));
    String::from_utf8(written(format, &events).0).unwrap()
}

#[test]
fn any_mix_of_damage_gives_the_same_events_and_can_be_repaired() {
    for &format in Format::WRITABLE {
        let expected = Fixture::new(format, clean(format)).commands();
        for mix in 1..64 {
            let has = |bit: u32| mix >> bit & 1 == 1;
            let mut text = clean(format);
            if has(0) {
                text = format!("\n{}", text.replace("ls -l\n", "ls -l\n\n\n"));
            }
            if has(1) {
                text.pop();
            }
            if has(2) {
                text = text.replace('\n', "\r\n");
            }
            if has(3) {
                text =
                    text.replace("ls", "l\0\0\0s").replacen('\n', "\n\0\0\0\0\0\0\0", 1) + "\0\0";
            }
            let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
                format!("\u{feff}{text}").encode_utf16().flat_map(to_bytes).collect()
            };
            let bytes: Vec<u8> = match mix >> 4 {
                0 => text.clone().into(),
                1 => format!("\u{feff}{text}").into(),
                2 => utf16(u16::to_le_bytes),
                _ => utf16(u16::to_be_bytes),
            };
            let fixture = Fixture::new(Format::Zsh, &bytes);
            let reader = fixture.file.open().unwrap();
            // zsh loads a blank line as an empty event.
            let mut commands = fixture.commands();
            let blanks = commands.extract_if(.., |it| it.is_empty()).count();
            assert_eq!(blanks, if format == Format::Zsh && has(0) { 3 } else { 0 });
            assert_eq!((reader.format(), commands), (format, expected.clone()), "mix {mix:06b}");
            assert_eq!(
                reader.recent(if blanks > 0 { 5 } else { 3 }).unwrap().unwrap(),
                expected[1].as_bytes(),
                "{format}, mix {mix:06b}"
            );

            let (damage, rewritten) = fixture.file.repair().unwrap();
            assert!(!damage.is_empty() || mix == 1, "{format}, mix {mix:06b}");
            assert_eq!(
                rewritten.backup().map(|backup| fs::read(backup).unwrap()),
                (!damage.is_empty()).then_some(bytes)
            );
            assert_eq!(
                (fixture.commands(), fixture.file.open().unwrap().check().unwrap()),
                (expected.clone(), vec![])
            );
        }
    }
}

#[test]
fn a_file_cut_anywhere_keeps_its_whole_events_and_takes_a_new_one() {
    for &format in Format::WRITABLE {
        let (text, whole) = (clean(format), Fixture::new(format, clean(format)).commands());
        for length in 0..text.len() {
            let mut fixture = Fixture::new(format, &text.as_bytes()[..length]);
            fixture.file = fixture.file.clone().with_format(format);
            let before = fixture.commands();
            let intact = before.len().saturating_sub(1);
            assert_eq!(before[..intact], whole[..intact], "{format} cut at {length}");
            fixture.file.append(&[Event::now("new")]).unwrap();
            let after = fixture.commands();
            assert_eq!(
                (&after[..intact], after.last().unwrap().as_str()),
                (&whole[..intact], "new"),
                "{format} cut at {length}"
            );
            assert!(after.len() > before.len(), "{format} cut at {length}");
            assert!(
                format == Format::Json || after[..after.len() - 1] == before,
                "{format} cut at {length}"
            );
        }
    }
}

#[test]
fn damage_is_reported_with_its_place() {
    let files: [(_, &[u8]); 4] = [
        (Format::Zsh, b"\xef\xbb\xbf: 1:0;a\r\nb\r\n\n\0\0\0: hello\n: 2:0;\xe3\x83\x86\n: 17"),
        (Format::Tcsh, b"#+1700000000\na\\\n#+1700000001\n"),
        (Format::Fish, b"- cmd: a\nstray\n"),
        (Format::Nu, b"caf\xe9\n"),
    ];
    let report =
        |(format, content)| Fixture::new(format, content).file.open().unwrap().check().unwrap();
    insta::assert_snapshot!(
        files.map(report).concat().iter().map(|damage| format!("{damage}\n")).collect::<String>()
    );
}

#[test]
fn a_healthy_file_is_not_touched() {
    let fixture = Fixture::new(Format::Bash, "#1700000000\ncat <<E\nE\n\n#1700000001\nls\n");
    assert_eq!(fixture.file.repair().unwrap(), Default::default());
    assert_eq!(
        (fixture.names(), fixture.text().matches('\n').count()),
        (vec!["history".to_owned()], 6)
    );
}

#[test]
fn what_is_no_history_is_named() {
    let mut random = fastrand::Rng::with_seed(3);
    let noise: Vec<u8> = (0..4_000).map(|_| random.u8(..)).collect();
    let fixtures = [&b"SQLite format 3\0"[..], b"\x7fELF\x02", &noise]
        .map(|content| Fixture::new(Format::Zsh, content));
    let paths = [
        &fixtures[0].path,
        &fixtures[1].path,
        &fixtures[2].path,
        fixtures[0].folder.path(),
        "/dev/zero".as_ref(),
    ];
    for (path, cause) in
        paths.into_iter().zip(["SQLite", "binary", "binary", "directory", "device"])
    {
        let file = HistoryFile::new(path, Format::Zsh);
        for error in [file.open().unwrap_err(), file.append(&[Event::new("x")]).unwrap_err()] {
            assert!(
                error.kind() == ErrorKind::NotHistory && error.to_string().contains(cause),
                "{error}"
            );
        }
    }
}

#[test]
fn a_compressed_file_has_its_own_kind_of_error() {
    let error = Fixture::new(Format::Zsh, b"\x1f\x8b\x08\0").file.open().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Compressed);
}

#[test]
fn a_file_that_shrinks_under_a_reader_is_an_error() {
    let fixture = Fixture::new(Format::Zsh, "ls\n".repeat(100_000));
    let reader = fixture.file.open().unwrap();
    fs::File::create(&fixture.path).unwrap();
    assert!(reader.recent(1).is_err_and(|error: io::Error| error.to_string().contains("changed")));
    assert_eq!(
        reader
            .visit(0..u64::MAX, Direction::Forward, |_, _| ControlFlow::Continue(()))
            .unwrap_err()
            .kind(),
        ErrorKind::Changed
    );
}

#[test]
fn a_run_of_nul_ends_the_record_that_the_crash_cut() {
    for (format, next) in [
        (Format::Zsh, ": 1700000003:0;b\n"),
        (Format::Bash, "#1700000003\nb\n"),
        (Format::Fish, "- cmd: b\n"),
    ] {
        let cut = String::from_utf8(written(format, &[Event::new("a").with_time(1_700_000_000)]).0)
            .unwrap();
        // Whatever the length, so that the run ends at every place in a read.
        for nuls in [1].into_iter().chain(4_060..4_100).chain(131_030..131_080) {
            let fixture = Fixture::new(
                format,
                format!(
                    "{}{}{next}{}",
                    cut.trim_end(),
                    "\0".repeat(nuls),
                    "\0".repeat(nuls % 4_100)
                ),
            );
            assert_eq!(fixture.commands(), ["a", "b"], "{format}, {nuls}");
            assert_eq!(
                fixture.file.open().unwrap().recent(2).unwrap().unwrap(),
                &b"a"[..],
                "{format}, {nuls}"
            );
        }
    }
}

#[test]
fn a_file_in_another_format_is_not_repaired_away() {
    let fixture = Fixture::new(Format::Zsh, ": 1:0;a\n: 2:0;b\n");
    assert_eq!(
        fixture.file.clone().with_format(Format::Fish).repair().unwrap_err().kind(),
        ErrorKind::NotHistory
    );
    assert_eq!((fixture.commands().len(), fixture.names().len()), (2, 1));
}

#[test]
fn a_run_of_nul_between_lines_adds_no_blank_line_from_the_tail() {
    let fixture =
        Fixture::new(Format::Bash, format!("#1700000000\na &&\n{}- cmd: b\n", "\0".repeat(5_000)));
    assert_eq!(fixture.file.open().unwrap().recent(1).unwrap().unwrap(), &b"a &&\n- cmd: b"[..]);
}

#[test]
fn lines_that_end_in_cr_alone_are_read_and_repaired() {
    for &format in Format::WRITABLE {
        let fixture = Fixture::new(format, clean(format).replace('\n', "\r"));
        assert_eq!(fixture.events(), Fixture::new(format, clean(format)).events());
        assert_eq!(
            fixture.file.append(&[Event::new("x")]).unwrap_err().kind(),
            ErrorKind::NeedsRepair
        );
        fixture.file.repair().unwrap();
        assert_eq!(fixture.text(), clean(format));
    }
}

#[test]
fn only_the_mark_at_the_start_is_dropped() {
    let text = "\u{feff}ls\r\na\u{feff}😀\r\n";
    for bytes in [text.into(), text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()] {
        assert_eq!(Fixture::new(Format::Bash, bytes).shown(), "ls|a\u{feff}😀");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_newest_event_is_read_from_the_tail_with_or_without_a_mark() {
    let bytes_read = || -> u64 {
        let counts = std::fs::read_to_string("/proc/thread-self/io").unwrap();
        counts.lines().find_map(|line| line.strip_prefix("rchar: ")).unwrap().parse().unwrap()
    };
    for mark in ["", "\u{feff}"] {
        let text = format!("{mark}{}pwd\n", "ls -l\n".repeat(500_000));
        let (fixture, before) = (Fixture::new(Format::Bash, text), bytes_read());
        assert_eq!(fixture.file.open().unwrap().recent(1).unwrap().unwrap(), &b"pwd"[..]);
        assert!((1..200_000).contains(&(bytes_read() - before)), "{mark:?}");
    }
}

#[test]
fn an_event_that_fish_hides_is_named_and_loses_its_time() {
    let fixture =
        Fixture::new(Format::Fish, "- cmd: a\n  when: 17\n- cmd: b\n  when: 99999999999\n");
    let (damage, _) = fixture.file.repair().unwrap();
    let found: Vec<_> = damage.iter().map(|it| (it.kind(), it.line())).collect();
    assert_eq!((found, fixture.shown()), (vec![(DamageKind::FutureTime, 3)], "a@17|b".into()));
}

#[test]
fn an_empty_event_of_zsh_is_no_reason_to_change_anything() {
    let text = ": 1700000000:0;a\n: 1700000001:0;\n: 1700000002:0;b\n\n";
    let fixture = Fixture::new(Format::Zsh, text);
    fixture.merge(&Fixture::new(Format::Zsh, text));
    assert_eq!(fixture.text(), text);
    fixture.file.append(&[Event::new("c").with_time(1_700_000_003)]).unwrap();
    crate::edits::remove(&fixture.file, "a").unwrap();
    assert_eq!(fixture.text(), ": 1700000001:0;\n: 1700000002:0;b\n\n: 1700000003:0;c\n");
}
