use std::{fs, ops::ControlFlow, time::Duration};

use histx_store::{
    Deletion, Direction, ErrorKind, Event, Format, History, List, LiveHistory, Query, Saving, Size,
    Writer,
};
use rusqlite::Connection;

use crate::{Fixture, events_of};

/// A database as nushell makes it, with a column that histx does not know, and a connection that stays open.
fn nushells(rows: &str) -> (Fixture, Connection) {
    let fixture = Fixture::named("history.sqlite3", Format::Zsh, "");
    fixture.file.append(&[]).unwrap();
    let shell = Connection::open(&fixture.path).unwrap();
    let set_up = format!(
        "PRAGMA journal_mode = WAL; ALTER TABLE history ADD COLUMN mood TEXT;
         INSERT INTO history (command_line, start_timestamp, duration_ms, cwd, exit_status, mood) VALUES {rows}"
    );
    shell.execute_batch(&set_up).unwrap();
    (fixture, shell)
}

const ROWS: &str = "('a', 10500, 2500, '/srv', 1, 'glad'), ('', 0, 0, '', 0, ''), ('b hunter2', 30000, NULL, NULL, NULL, NULL),
                    ('c', 50000, 0, '/hunter2', 0, 'hunter2!')";

fn query(shell: &Connection, columns: &str) -> String {
    let all = format!(
        "SELECT group_concat({columns}, '|' ORDER BY id) FROM history WHERE command_line <> ''"
    );
    shell.query_row(&all, [], |row| row.get(0)).unwrap()
}

#[test]
fn reading_gives_every_field_and_changes_nothing() {
    let (fixture, shell) = nushells(ROWS);
    assert_eq!(fixture.shown(), "a@10|b hunter2@30|c@50");
    drop(shell);
    let (before, reader) = (fs::read(&fixture.path).unwrap(), fixture.file.open().unwrap());
    assert_eq!(
        reader.search(Query::Substring(b"hunt"), &mut |_| true).unwrap().unwrap(),
        &b"b hunter2"[..]
    );
    assert_eq!((reader.numbers().unwrap(), reader.check().unwrap()), (1..4, vec![]));
    let [as_json, as_zsh] = [Format::Json, Format::Zsh].map(|format| {
        let mut bytes = Vec::new();
        let mut writer = Writer::new(&mut bytes, format);
        writer.write(&fixture.events()[0]).unwrap();
        (writer.finish().unwrap().extras(), String::from_utf8(bytes).unwrap())
    });
    assert_eq!(
        as_json,
        (
            0,
            "{\"command\":\"a\",\"time\":10,\"duration\":2,\"cwd\":\"/srv\",\"exit_status\":1}\n"
                .to_owned()
        )
    );
    assert_eq!(as_zsh, (1, ": 10:2;a\n".to_owned()));
    assert_eq!((fs::read(&fixture.path).unwrap(), fixture.names().len()), (before, 1));
}

#[test]
fn a_merge_goes_by_time_and_keeps_the_columns_and_the_newest_id() {
    let (fixture, shell) = nushells(ROWS);
    let other =
        Fixture::new(Format::Zsh, ": 5:0;v\n: 10:0;a\n: 20:0;w\n: 40:0;x\n: 41:0;y\n: 60:0;z\n");
    for counts in [(3, 8), (8, 8)] {
        let merged =
            fixture.file.merge_from(&[fixture.file.clone(), other.file.clone()], None).unwrap();
        assert_eq!(merged.events(), Some(counts));
        assert_eq!(fixture.shown(), "v@5|a@10|w@20|b hunter2@30|x@40|y@41|c@50|z@60");
    }
    assert_eq!(query(&shell, "start_timestamp || mood"), "10500glad|50000hunter2!");
    assert!(query(&shell, "id || command_line").contains("|4c|"));
}

#[test]
fn a_secret_is_left_in_no_column_page_or_log() {
    for masks in [false, true] {
        let (fixture, shell) = nushells(ROWS);
        // Deleted by the shell, it lingers in a free page.
        shell.execute_batch("INSERT INTO history (command_line) VALUES (printf('%.9000c hunter2', 'x')); DELETE FROM history WHERE id = 5").unwrap();
        let deletion = Deletion::default().containing("hunter2");
        let deleted =
            fixture.file.delete(&if masks { deletion.masking() } else { deletion }).unwrap();
        assert!(!deleted.remains() && deleted.copies().is_empty());
        assert_eq!(query(&shell, "command_line"), if masks { "a|b ***|c" } else { "a|c" });
        assert_eq!(query(&shell, "cwd || mood"), "/srvglad|/******!");
        for name in fixture.names() {
            let bytes = fs::read(fixture.folder.path().join(&name)).unwrap();
            assert!(!bytes.windows(7).any(|window| window == b"hunter2"), "{name}");
        }
    }
}

#[test]
fn the_other_changes_work_as_on_a_text_file() {
    let (fixture, _shell) = nushells(ROWS);
    let mut live =
        LiveHistory::load(List::new(), fixture.file.clone()).unwrap().with_saving(Saving::Share);
    fixture.file.append(&events_of("a@70")).unwrap();
    live.record(Event::new("d").with_time(80)).unwrap();
    live.refresh().unwrap();
    assert_eq!(live.list().len(), 5);
    let deleted = fixture.file.delete(&Deletion::default().duplicates()).unwrap();
    assert_eq!(
        fixture
            .file
            .sibling(deleted.rewritten().backup().unwrap())
            .open()
            .unwrap()
            .numbers()
            .unwrap(),
        1..6
    );
    fixture.file.remove(&fixture.file.open().unwrap(), 2..3).unwrap();
    assert_eq!(
        fixture.file.clone().dry_run().trim(Size::Events(1)).unwrap().events(),
        Some((3, 1))
    );
    fixture.file.trim(Size::Events(2)).unwrap();
    assert_eq!(fixture.shown(), "a@70|d@80");
    assert!(
        fixture
            .file
            .convert_from(&fixture.file, Format::Zsh)
            .unwrap_err()
            .to_string()
            .contains("name a new file")
    );
}

#[test]
fn atuins_is_read_by_time_and_never_written() {
    let fixture = Fixture::new(Format::Zsh, "");
    let set_up = "CREATE TABLE history (id, timestamp, duration, exit, command, cwd, session, hostname, deleted_at, later);
        INSERT INTO history VALUES (1, 20000000000, -1, -1, 'b', '/', 's', 'h:u', NULL, 0),
            (2, 10000000000, 3000000000, 0, 'a', '/', 's', 'h:u', NULL, 0), (3, 30000000000, 0, 0, 'gone', '/', 's', 'h:u', 1, 0)";
    Connection::open(&fixture.path).unwrap().execute_batch(set_up).unwrap();
    assert_eq!(fixture.shown(), "a@10|b@20");
    assert_eq!(fixture.events().iter().map(Event::duration).collect::<Vec<_>>(), [Some(3), None]);
    let error = fixture.file.append(&[Event::new("x")]).unwrap_err();
    assert!(error.kind() == ErrorKind::ReadOnly && error.to_string().contains("atuin"), "{error}");
}

#[test]
fn a_locked_corrupt_or_foreign_database_is_named() {
    let (fixture, shell) = nushells(ROWS);
    let impatient = fixture.file.clone().with_patience(Duration::ZERO);
    shell.execute_batch("BEGIN IMMEDIATE").unwrap();
    assert_eq!(impatient.append(&[Event::new("x")]).unwrap_err().kind(), ErrorKind::Locked);
    assert_eq!(fixture.events().len(), 3);
    shell.execute_batch("COMMIT; PRAGMA user_version = 7").unwrap();
    assert!(fixture.file.open().unwrap_err().to_string().contains("version 7"));
    shell.execute_batch("ALTER TABLE history RENAME TO other").unwrap();
    assert!(fixture.file.open().unwrap_err().to_string().contains("some other program"));
    drop(shell);
    let mut bytes = fs::read(&fixture.path).unwrap();
    bytes[100..].fill(0xee);
    fs::write(&fixture.path, bytes).unwrap();
    assert_eq!(fixture.file.open().unwrap_err().kind(), ErrorKind::Corrupt);
}

/// The commands from the start, once those from the end and their count have agreed.
fn from_either_end(fixture: &Fixture) -> String {
    let reader = fixture.file.open().unwrap();
    let [forward, mut backward] = [Direction::Forward, Direction::Backward].map(|direction| {
        let mut commands = Vec::new();
        let visited = reader.visit(0..u64::MAX, direction, |_, event| {
            commands.push(event.command().escape_ascii().to_string());
            ControlFlow::Continue(())
        });
        visited.map(|()| commands).unwrap()
    });
    backward.reverse();
    assert_eq!((&backward, reader.numbers().unwrap().count()), (&forward, forward.len()));
    forward.join("|")
}

#[test]
fn a_value_of_any_type_loses_no_event() {
    let fixture = Fixture::new(Format::Zsh, "");
    let set_up = "CREATE TABLE history (timestamp, duration, exit, command, cwd, hostname);
        INSERT INTO history (timestamp, command) VALUES (x'00', 'blob'), (CAST(x'ff' AS TEXT), 'text'),
            (NULL, 'a'), (NULL, 'b'), (0.5, 1.5), (2, 7), (3, x''), (4, NULL), (5, x'ff')";
    Connection::open(&fixture.path).unwrap().execute_batch(set_up).unwrap();
    assert_eq!(from_either_end(&fixture), r"a|b|1.5|7|\xff|text|blob");
}

#[test]
fn the_rows_with_the_least_and_the_greatest_id_are_read() {
    let (fixture, shell) = nushells(ROWS);
    let rows = "INSERT INTO history (id, command_line) VALUES (?, 'first'), (?, 'last')";
    shell.execute(rows, [i64::MIN, i64::MAX]).unwrap();
    assert_eq!(from_either_end(&fixture), "first|a|b hunter2|c|last");
}

#[test]
fn a_row_with_no_command_keeps_its_id() {
    let fixture = Fixture::new(Format::Zsh, "");
    let set_up = "CREATE TABLE history (id INTEGER PRIMARY KEY, command_line, start_timestamp,
            duration_ms, cwd, exit_status, hostname);
        INSERT INTO history (command_line) VALUES (NULL), ('b')";
    Connection::open(&fixture.path).unwrap().execute_batch(set_up).unwrap();
    fixture.file.overwrite(["a", "b"].map(Event::new)).unwrap();
    assert_eq!(from_either_end(&fixture), "a|b");
}

#[test]
fn a_mask_leaves_the_other_bytes_of_a_command() {
    let (fixture, _shell) = nushells("(CAST(x'ff' AS TEXT) || 'hunter2', 0, 0, '', 0, '')");
    fixture.file.delete(&Deletion::default().containing("hunter2").masking()).unwrap();
    assert_eq!(from_either_end(&fixture), r"\xff***");

    let (fixture, shell) = nushells("('é', 0, 0, '', 0, '')");
    fixture.file.delete(&Deletion::default().containing([0xa9]).masking()).unwrap();
    assert_eq!(query(&shell, "command_line"), "\u{fffd}***");
}

#[test]
fn a_database_in_utf16_is_refused() {
    let fixture = Fixture::new(Format::Zsh, "");
    let set_up = "PRAGMA encoding = 'UTF-16le';
        CREATE TABLE history (timestamp, duration, exit, command, cwd, hostname)";
    Connection::open(&fixture.path).unwrap().execute_batch(set_up).unwrap();
    assert!(fixture.file.open().unwrap_err().to_string().contains("is in UTF-16le"));
}
