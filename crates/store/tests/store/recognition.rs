//! Telling what a file is, and the formats that are only read.

use std::cell::RefCell;

use histx_store::{ErrorKind, Event, Format, History, Notice, Output, Size, Transfer, Writer};

use crate::{Fixture, edits};

#[test]
fn content_comes_before_the_name_and_the_name_before_the_guess() {
    let cases = [
        (".bash_history", "ls\n", Format::Bash),
        ("laptop.zsh_history.old", "ls\n", Format::Zsh),
        (".zhistory", "", Format::Zsh),
        ("state/bash/history", "ls\n", Format::Bash),
        ("zsh/.bash_history", "ls\n", Format::Bash),
        ("nushell/history.txt", "ls\n", Format::Nu),
        ("nushell/history.txt", "#170\nls\n", Format::Nu),
        ("nushell/history.sqlite3", "", Format::NuSqlite),
        ("ConsoleHost_history.txt", "ls\r\n", Format::PowerShell),
        ("fish_history", "", Format::Fish),
        ("h.json", "// a note\n[{\"command\": \"ls\"}]\n", Format::Json),
        (".bash_history", ": 1700000000:0;ls\n", Format::Zsh),
        (".bash_history", "ls\n: 1700000000:0;a\n: 1700000001:0;b\n", Format::Bash),
        ("fish_history", "ls\npwd\n", Format::Tcsh),
        ("bash_to_zsh_history", "ls\n", Format::Tcsh),
        ("h", "cat <<E\n: 1700000000:0;a\n: 1700000001:0;b\nE\n", Format::Tcsh),
        ("h", "1  pasted\nls\npwd\ncd\nls\n2  again\n", Format::Tcsh),
    ];
    for (name, content, format) in cases {
        assert_eq!(
            Fixture::named(name, Format::Tcsh, content).file.open().unwrap().format(),
            format,
            "{name}: {content}"
        );
    }
    let pasted: String = (1..2_000).map(|number| format!("{number:5}  pasted\n")).collect();
    let lived_in = Fixture::new(Format::Bash, pasted + &"echo typed later\n".repeat(2_000));
    assert_eq!(lived_in.file.open().unwrap().format(), Format::Bash);
    let given = Fixture::named(".bash_history", Format::Tcsh, "#17\nls\n")
        .file
        .clone()
        .with_format(Format::Nu);
    assert_eq!(given.open_or_empty().unwrap().format(), Format::Nu);
}

const READ_ONLY: [(Format, &str, &[u8], &str); 12] = [
    (
        Format::Ksh,
        "h",
        b"\x81\x01echo a\n\0\0r\n\0\x81\0\x82\0\0\0\xbd\0if a\nfi\n\0cut",
        "echo a|if a\nfi|cut",
    ),
    (Format::Mksh, "h", b"\xab\xcd\xff\0\0\0\x01a\nb\0\xff\0\0\0\xffc\0\xff\0", "a\nb|c"),
    (Format::Yash, "h", b"#$# yash history v0 r0\n1:6553F100 ls\n", "ls@1700000000"),
    (
        Format::Fish1,
        "h",
        b"# 1339519901\nls /\n# 1339519903\na\\\nb\nc\n",
        "ls /@1339519901|a\nb@1339519903|c",
    ),
    (
        Format::JsonDocument,
        "h",
        b"[{\"command\":\"a\",\"time\":17},\n{\"command\":\"b\"}]\n",
        "a@17|b",
    ),
    (
        Format::JsonDocument,
        "h",
        b"{\n \"command\": \"a\",\n \"time\": \"17\"\n}\n{\n \"command\": \"b\"}",
        "a@17|b",
    ),
    (
        Format::JsonDocument,
        "h",
        b"[ {\"time\": \"2023-11-14T23:13:20+01:00\", \"command\": \"a\"} ]",
        "a@1700000000",
    ),
    (
        Format::Listing,
        "h",
        b"    1  cd src\n    2* make\n   10   cat <<E\n2  b\nE\n\nls\n   11  x\n",
        "cd src|make| cat <<E\n2  b\nE|ls|x",
    ),
    (
        Format::Listing,
        "h",
        b"7  2023-11-14T22:13:20Z 7z x\n8  1700000060 10.0.0.1 up\n",
        "7z x@1700000000|10.0.0.1 up@1700000060",
    ),
    (Format::Listing, "h", b"    1  01/02/24 22:13:20 ls\n    2  22:14  0:05  pwd\n", "ls|pwd"),
    (Format::Listing, "h", b"     1\t9:05\tls\n     2\t9:06\tpwd\n", "ls|pwd"),
    (Format::Listing, "h", b"1\t ls\n2\t pwd\n", "ls|pwd"),
];

#[test]
fn the_formats_that_are_only_read_give_their_events() {
    for (format, name, content, events) in READ_ONLY {
        let fixture = Fixture::named(name, Format::Zsh, content);
        let reader = fixture.file.open().unwrap();
        assert_eq!(
            (reader.format(), fixture.shown(), reader.check().unwrap()),
            (format, events.to_owned(), vec![])
        );
    }
}

#[test]
fn they_refuse_every_change_by_name() {
    for (format, name, content, _) in READ_ONLY {
        let fixture = Fixture::named(name, Format::Zsh, content);
        let file = &fixture.file;
        let errors = [
            file.append(&[Event::new("x")]).unwrap_err(),
            file.overwrite([Event::new("x")]).unwrap_err(),
            file.trim(Size::Events(0)).unwrap_err(),
            Transfer::export(file, Format::Zsh).write(Output::File(file)).unwrap_err(),
            Transfer::merge(std::slice::from_ref(file), None)
                .write(Output::File(file))
                .unwrap_err(),
            edits::remove_repeats(file).unwrap_err(),
            Writer::new(Vec::new(), format).finish().unwrap_err().into(),
        ];
        for error in errors {
            assert!(
                error.kind() == ErrorKind::ReadOnly && error.to_string().contains(format.name()),
                "{error}"
            );
        }
        assert_eq!(
            (std::fs::read(&fixture.path).unwrap(), fixture.names().len()),
            (content.to_vec(), 1)
        );
    }
}

#[test]
fn other_spellings_of_a_record_are_healthy() {
    let cases = [
        (": :0:;ls -l\n: 1700000000:0:;make\n", "ls -l|make@1700000000"),
        ("- cmd: ls\n   when: 1339717377\n", "ls@1339717377"),
        ("#1600000000  \nls\n#12 \n", "ls@1600000000|#12 "),
        ("#1600000000123\nls\n", "ls@1600000000"),
        (": 1600000000123:0;ls\n", "ls@1600000000"),
        ("{\"command\":\"ls\",\"time\":1600000000123456}\n", "ls@1600000000"),
        ("{\"command\":\"ls\",\"time\":\"1600000000.5\"}\n", "ls@1600000000"),
    ];
    for (content, events) in cases {
        let fixture = Fixture::new(Format::Nu, content);
        assert_eq!(
            (fixture.shown(), fixture.file.open().unwrap().check().unwrap()),
            (events.to_owned(), vec![])
        );
    }
}

#[test]
fn a_broken_json_document_is_named() {
    for (content, cause) in [
        ("[{\"command\":\"a\"},\n{\"comm", "bad JSON"),
        ("[{\"name\":\"a\"}]", "value 1 is not an event"),
    ] {
        let error = Fixture::new(Format::Zsh, content).file.open().unwrap_err();
        assert!(error.kind() == ErrorKind::Corrupt && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_startup_file_is_never_written() {
    for name in [
        ".bashrc",
        ".zshenv",
        "zshrc.local",
        ".profile",
        "fish/config.fish",
        "conf.d/a.fish",
        "env.nu",
        ".login",
    ] {
        let fixture = Fixture::named(name, Format::Zsh, "alias l=ls\n\n");
        let link = fixture.folder.path().join("link");
        std::os::unix::fs::symlink(&fixture.path, &link).unwrap();
        for file in [fixture.file.clone().with_format(Format::Zsh), fixture.file.sibling(link)] {
            for error in [file.append(&[Event::new("x")]).unwrap_err(), file.repair().unwrap_err()]
            {
                assert!(error.to_string().contains("start-up file"), "{name}: {error}");
            }
        }
        assert_eq!(fixture.text(), "alias l=ls\n\n");
    }
}

#[test]
fn a_guess_is_told_only_where_it_matters() {
    thread_local!(static TOLD: RefCell<String> = RefCell::default());
    let listener = |notice: Notice<'_>| TOLD.set(notice.to_string());
    let cases: [(_, &[u8], _, _); 8] = [
        ("h", b"ls\n\necho \xc3\xa9 \\n\n", "pwd", false),
        ("h", b"ls \\\n-l\n", "pwd", true),
        ("h", b"a<\\n>b\n", "pwd", true),
        ("h", b"\\: a\n", "pwd", true),
        ("h", b"ls\n", "echo \u{2014}", true),
        ("h", b"ls\n", "a\nb", true),
        ("h", b"", "a\nb", false),
        (".bash_history", b"ls \\\n-l\n", "a\nb", false),
    ];
    for (name, content, added, is_told) in cases {
        let fixture = Fixture::named(name, Format::Bash, content);
        let file = fixture.file.clone().with_listener(listener);
        file.open().unwrap().recent(1).unwrap();
        file.append(&[Event::new(added)]).unwrap();
        assert_eq!(TOLD.take().contains("assumed bash"), is_told, "{}", content.escape_ascii());
    }
    let is_ambiguous = |content: &str| {
        Fixture::new(Format::Zsh, content).file.open().unwrap().is_ambiguous().unwrap()
    };
    assert_eq!(
        ["ls\r\n\n", "echo \u{2014}\n", ": > log\n", ": 1:0;\u{2014}\n"].map(is_ambiguous),
        [false, true, true, false]
    );
}

#[test]
fn a_date_with_dots_is_no_number_of_seconds() {
    let fixture = Fixture::new(Format::Zsh, r#"[{"command":"ls","time":"20.12.2026"}]"#);
    assert_eq!(fixture.file.open().unwrap_err().kind(), ErrorKind::Corrupt);
}
