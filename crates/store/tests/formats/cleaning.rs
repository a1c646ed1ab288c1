//! A secret goes from another program's file, and every other byte stays.

use histx_store::Event;

use crate::{Sample, edits};

/// A name, what comes before the secret's record, that record, what it becomes when it is
/// masked, and what follows it.
const FILES: [[&str; 5]; 7] = [
    [
        ".mysql_history",
        "_HiStOrY_V2_\n",
        "set\\040blue\\040moon\n",
        "set\\040***\n",
        "\\M-C\\M-)\n",
    ],
    [".sqlite_history", "a\\\n", "日本 blue moon\n", "日本 ***\n", "\n: b\r\n"],
    [".psql_history", "a\u{1}b\n", "set\u{1}blue moon\n", "set\u{1}***\n", "c\n"],
    [".irb_history", "a\\\nb\n", "set\\\nblue moon\n", "set\\\n***\n", "c\n"],
    [".python_history", "if a:\r\n b\n", "if b:\r\n blue moon\n", "if b:\r\n ***\n", "c\n"],
    ["ConsoleHost_history.txt", "a`\nb\r\n", "set`\nblue moon\r\n", "set`\n***\r\n", "c\r\n"],
    [
        "history",
        "\n# 2024-03-01 10:00:00.123456\n+a\n+b\n",
        "\n# 2024-03-01 10:01:00.000000\n+set\n+blue moon\n",
        "\n# 2024-03-01 10:01:00.000000\n+set\n+***\n",
        "\n# 2024-03-01 10:02:00.123456\n+c\n",
    ],
];

#[test]
fn only_the_record_with_the_secret_changes() {
    for [name, before, secret, masked, after] in FILES {
        for (edit, left) in [(edits::remove as fn(&_, _) -> _, ""), (edits::mask, masked)] {
            let sample = Sample::new(name, [before, secret, after].concat());
            assert_eq!(sample.file.open().unwrap().check().unwrap(), [], "{name}");
            edit(&sample.file, "blue moon").unwrap();
            assert_eq!(sample.text(), [before, left, after].concat(), "{name}");
        }
    }
}

#[test]
fn an_added_event_stands_alone() {
    for [name, before, secret, ..] in FILES {
        let sample = Sample::new(name, [before, secret.trim_end()].concat());
        let mut wanted = sample.commands();
        wanted.push(b"select 2".into());
        sample.file.append(&[Event::new("select 2")]).unwrap();
        assert_eq!(sample.commands(), wanted, "{name}");
    }
}

#[test]
fn libedit_keeps_its_first_line_once() {
    let sample = Sample::new(".mysql_history", "_HiStOrY_V2_\nsecret\n");
    edits::remove(&sample.file, "secret").unwrap();
    sample.file.append(&[Event::new("a b")]).unwrap();
    assert_eq!(sample.text(), "_HiStOrY_V2_\na\\040b\n");
}

#[test]
fn queries_that_share_a_line_are_no_duplicates() {
    let content = "\n# 2024-03-01 10:00:00.123456\n+delete from t\n+where id = 1\n\
                   \n# 2024-03-01 10:01:00.123456\n+select * from t\n+where id = 1\n";
    let sample = Sample::new("history", content);
    edits::remove_repeats(&sample.file).unwrap();
    assert_eq!(sample.text(), content);
}

#[test]
fn node_keeps_its_newest_command_first() {
    for (start, end) in [("", ""), ("", "\n"), ("\u{feff}", "")] {
        let file = |lines| format!("{start}{lines}{end}");
        let sample = Sample::new(".node_repl_history", file("a\nsecret\n}\r{\na"));
        edits::remove_repeats(&sample.file).unwrap();
        assert_eq!(sample.text(), file("a\nsecret\n}\r{"));
        sample.file.append(&[Event::new("b"), Event::new("[\n]")]).unwrap();
        edits::remove(&sample.file, "secret").unwrap();
        assert_eq!(sample.text(), file("]\r[\nb\na\n}\r{"));
        assert_eq!(sample.shown(), "{\n}|a|b|[\n]");
    }
}

#[test]
fn a_repair_of_nodes_file_keeps_its_order() {
    let sample = Sample::new(".node_repl_history", "d\n<<<<<<< HEAD\nc\n=======\nb\n>>>>>>> x\na");
    assert_eq!(sample.file.repair().unwrap().0[0].line(), 2);
    assert_eq!(sample.text(), "d\nc\nb\na");
}

#[test]
fn a_python_entry_goes_whole_and_its_neighbours_stay_apart() {
    let sample = Sample::new(".python_history", "a = 1\nimport os\r\nkey = 'secret'\nos.sync()\n");
    edits::remove(&sample.file, "secret").unwrap();
    assert_eq!(sample.text(), "a = 1\nos.sync()\n");
}

#[test]
fn pythons_file_from_an_editor_never_becomes_one_entry() {
    let sample = Sample::new(".python_history", "a\r\nsecret\r\nb\r\n");
    let refusal = sample.file.append(&[Event::new("c")]).unwrap_err();
    assert_eq!(refusal.kind(), histx_store::ErrorKind::NeedsRepair);
    edits::remove(&sample.file, "secret").unwrap();
    assert_eq!(sample.text(), "a\nb\n");
}
