use std::{
    fs,
    os::unix::fs::{MetadataExt, PermissionsExt, symlink},
};

use histx_store::{
    Duplicates, ErrorKind, Event, Format, HistoryFile, Output, Policy, Size, Transfer,
};

use crate::Fixture;

#[test]
fn an_append_follows_the_style_of_the_file() {
    let cases = [
        (Format::Zsh, "", ": 1700000009:0;x\n"),
        (Format::Zsh, "ls\n", "x\n"),
        (Format::Zsh, "ls\\", " \nx\n"),
        (Format::Bash, "ls", "\nx\n"),
        (Format::Zsh, "%1700000000\nls\n", "%1700000009\nx\n"),
        (Format::Zsh, "#+1700000000\nls\n", "#+1700000009\nx\n"),
        (Format::Zsh, "- cmd: ls\n", "- cmd: x\n  when: 1700000009\n"),
    ];
    for (usual, before, added) in cases {
        let fixture = Fixture::new(usual, before);
        assert!(
            fixture.file.append(&[Event::new("x").with_time(1_700_000_009)]).unwrap().is_empty()
        );
        assert_eq!(
            (fixture.text(), fixture.names()),
            (format!("{before}{added}"), vec!["history".to_owned()])
        );
    }
}

#[test]
fn a_new_file_is_private() {
    let fixture = Fixture::new(Format::Zsh, "");
    let file = fixture.file.sibling(fixture.folder.path().join("new"));
    file.append(&[Event::new("x")]).unwrap();
    assert_eq!(fs::metadata(file.path()).unwrap().mode() & 0o777, 0o600);
}

#[test]
fn a_rewrite_keeps_the_symlink_the_mode_and_what_it_does_not_understand() {
    let kept = "- cmd: b\n  when: 2\n  added_when: 1\n  paths:\n    - x\\\\y\n";
    let fixture = Fixture::new(Format::Zsh, format!("- cmd: a\n  when: 1\n{kept}"));
    let link = fixture.folder.path().join("link");
    symlink("history", &link).unwrap();
    fs::set_permissions(&fixture.path, fs::Permissions::from_mode(0o640)).unwrap();
    HistoryFile::new(&link, Format::Zsh).trim(Size::Events(1)).unwrap();
    assert!(link.is_symlink());
    assert_eq!(
        (fixture.text(), fs::metadata(&link).unwrap().mode() & 0o777),
        (kept.to_owned(), 0o640)
    );
    assert_eq!(fixture.names(), ["history", "link"]);
}

#[test]
fn nushells_file_is_rewritten_in_place() {
    let fixture = Fixture::new(Format::Nu, "a\nb<\\n>c\n");
    let inode = fs::metadata(&fixture.path).unwrap().ino();
    fixture.file.trim(Size::Events(1)).unwrap();
    assert_eq!(
        (
            fixture.text().as_str(),
            fs::metadata(&fixture.path).unwrap().ino(),
            fixture.names().len()
        ),
        ("b<\\n>c\n", inode, 1)
    );
}

#[test]
fn trimming_by_lines_never_cuts_an_event() {
    let fixture = Fixture::new(Format::Bash, "#1\na\n#2\nb\nc\n#3\nd\n");
    fixture.file.trim(Size::Lines(2)).unwrap();
    assert_eq!(fixture.text(), "#3\nd\n");
}

#[test]
fn a_merge_drops_only_equals_and_keeps_the_richer_one() {
    let (ours, theirs) = (
        Fixture::new(Format::Zsh, ": 30:0;c\n: 10:0;a\nno time\nno time\n"),
        Fixture::new(Format::Zsh, ": 10:5;a\n: 10:0;b\n: 20:0;a\n"),
    );
    Transfer::merge(&[ours.file.clone(), theirs.file.clone()], None)
        .write(Output::File(&ours.file))
        .unwrap();
    assert_eq!(ours.text(), ": 10:5;a\nno time\nno time\n: 10:0;b\n: 20:0;a\n: 30:0;c\n");
}

#[test]
fn another_files_history_is_never_replaced() {
    let (input, other) = (Fixture::new(Format::Zsh, "a\n"), Fixture::new(Format::Zsh, "b\n"));
    assert_eq!(
        Transfer::export(&input.file, Format::Fish)
            .write(Output::File(&other.file))
            .unwrap_err()
            .kind(),
        ErrorKind::WouldOverwrite
    );
    assert_eq!(
        Transfer::merge(std::slice::from_ref(&input.file), None)
            .write(Output::File(&other.file))
            .unwrap_err()
            .kind(),
        ErrorKind::WouldOverwrite
    );
    assert_eq!(other.text(), "b\n");
}

#[test]
fn a_lossy_conversion_in_place_keeps_a_backup() {
    let fixture = Fixture::new(Format::Zsh, ": 1700000000:9;a\n");
    let rewritten =
        Transfer::export(&fixture.file, Format::Bash).write(Output::File(&fixture.file)).unwrap();
    assert_eq!((rewritten.losses().durations(), fixture.text().as_str()), (1, "#1700000000\na\n"));
    assert_eq!(fs::read(rewritten.backup().unwrap()).unwrap(), b": 1700000000:9;a\n");
}

#[test]
fn lines_that_cannot_be_read_stop_a_rewrite() {
    let text = "{\"command\":\"a\",\"cwd\":\"/\"}\nstray\n{\"command\":\"b\"}\n";
    let fixture = Fixture::new(Format::Json, text);
    assert_eq!(fixture.file.trim(Size::Events(1)).unwrap_err().kind(), ErrorKind::NeedsRepair);
    assert_eq!((fixture.text().as_str(), fixture.names().len()), (text, 1));
    fixture.file.repair().unwrap();
    assert!(fixture.text().starts_with(r#"{"command":"a","time":null,"duration":null,"cwd":"/"}"#));
}

#[test]
fn a_removal_fails_if_the_events_have_moved() {
    let fixture = Fixture::new(Format::Bash, "a\nb\nc\n");
    let seen = fixture.file.open().unwrap();
    fixture.file.trim(Size::Events(2)).unwrap();
    assert_eq!(fixture.file.remove(&seen, 2..3).unwrap_err().kind(), ErrorKind::Changed);
    assert_eq!(fixture.commands(), ["b", "c"]);
}

#[test]
fn recording_into_a_file_follows_the_policy() {
    let fixture = Fixture::new(Format::Bash, "a\nb\n");
    for command in ["b", "a", "a"] {
        fixture
            .file
            .record(
                Event::new(command),
                &Policy::default().with_duplicates(Duplicates::IgnoreRepeatAndEraseOlder),
            )
            .unwrap();
    }
    assert_eq!(fixture.commands(), ["b", "a"]);
}

#[test]
fn commands_that_look_like_headers_do_not_change_the_format_of_a_plain_file() {
    for format in [Format::Zsh, Format::Bash, Format::Nu] {
        for command in [
            ": 1700000000:0;x",
            "- cmd: x",
            "#+1700000000",
            r#"{"command":"x"}"#,
            r"sed 's/x/<\n>/'",
        ] {
            for lines in [1, 5_000] {
                let fixture = Fixture::new(format, "echo old\n".repeat(lines));
                let changed: u64 = (0..3)
                    .map(|_| fixture.file.append(&[Event::now(command)]).unwrap().changed())
                    .sum();
                let commands = fixture.commands();
                assert_eq!(
                    (fixture.file.open().unwrap().format(), commands.len()),
                    (format, lines + 3),
                    "{command}"
                );
                assert_eq!(
                    commands[lines..].iter().filter(|read| *read != command).count() as u64,
                    changed,
                    "{format}: {command}"
                );
            }
        }
    }
}

#[test]
fn what_bash_itself_would_lose_is_counted() {
    let mixed = Fixture::new(Format::Bash, "old\n#1700000000\na\n");
    assert_eq!(mixed.file.append(&[Event::now("b\nc")]).unwrap().split(), 1);
    let plain = Fixture::new(Format::Bash, "old\n");
    assert_eq!(plain.file.append(&mixed.events()).unwrap().times(), 2);
}
