use std::{fs, ops::ControlFlow, time::Duration};

use histx_store::{
    Direction, ErrorKind, Event, Format, History, List, LiveHistory, Output, Query, Saving, Size,
    Transfer, Writer,
};
use rusqlite::Connection;

use crate::{Fixture, edits, events_of, shown};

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
    drop(reader);
    assert!(fs::read(&fixture.path).unwrap() == before && fixture.names().len() == 1);
}

const AROUND_ROWS: &str = ": 5:0;v\n: 10:0;a\n: 20:0;w\n: 40:0;x\n: 41:0;y\n: 60:0;z\n";

#[test]
fn a_merge_goes_by_time_and_keeps_the_columns() {
    let (fixture, _) = nushells(ROWS);
    for counts in [(3, 8), (8, 8)] {
        assert_eq!(fixture.merge(&Fixture::new(Format::Zsh, AROUND_ROWS)).events(), Some(counts));
        assert_eq!(fixture.shown(), "v@5|a@10|w@20|b hunter2@30|x@40|y@41|c@50|z@60");
    }
    let shell = Connection::open(&fixture.path).unwrap();
    assert_eq!(query(&shell, "start_timestamp || mood"), "10500glad|50000hunter2!");
}

#[test]
fn no_row_moves_while_the_database_is_open() {
    let (fixture, shell) = nushells(ROWS);
    shell.execute_batch("UPDATE history SET id = 5 WHERE id = 4").unwrap();
    let report = fixture.merge(&Fixture::new(Format::Zsh, AROUND_ROWS)).to_string();
    assert_eq!(query(&shell, "id || command_line"), "-2v|-1w|0y|1a|3b hunter2|4x|5c|6z");
    assert!(report.contains("now out of time order: 2"), "{report}");
    drop(shell);
    Transfer::merge(std::slice::from_ref(&fixture.file), None)
        .write(Output::File(&fixture.file))
        .unwrap();
    assert_eq!(fixture.shown(), "v@5|a@10|w@20|b hunter2@30|x@40|y@41|c@50|z@60");
}

#[test]
fn as_few_rows_move_as_will_do() {
    let rows: Vec<_> = (1..=100).map(|id| format!("('{id}', {id}0000, 0, '', 0, '')")).collect();
    for (times, moved) in [(&[975][..], 3), (&[25], 2), (&[25, 975, 976], 5), (&[5, 2000], 0)] {
        let (fixture, _) = nushells(&rows.join(","));
        let other: String = times.iter().map(|time| format!(": {time}:0;new\n")).collect();
        fixture.merge(&Fixture::new(Format::Zsh, other));
        assert!(fixture.events().iter().map(Event::time).is_sorted());
        let count =
            "SELECT count(*) FROM history WHERE command_line NOT IN ('new', CAST(id AS TEXT))";
        assert_eq!(
            Connection::open(&fixture.path).unwrap().query_row(count, [], |row| row.get(0)),
            Ok(moved)
        );
    }
}

#[test]
fn a_row_that_gains_a_time_keeps_its_id_and_columns() {
    let (fixture, shell) =
        nushells("('ls', NULL, 1500, NULL, 0, 'x'), ('pwd', NULL, NULL, NULL, 0, 'y')");
    fixture.merge(&Fixture::new(Format::Zsh, ": 11:9;ls\n: 12:9;pwd\n: 13:0;cd\n"));
    assert_eq!(
        query(&shell, "format('%d %d %d %s', id, start_timestamp, duration_ms, mood)"),
        "1 11000 1500 x|2 12000 9000 y|3 13000 0 "
    );
}

#[test]
fn bytes_that_are_not_utf8_are_merged_in_once() {
    let ((fixture, _), other) =
        (nushells(ROWS), Fixture::new(Format::Bash, b"#1700000001\ncaf\xe9\n"));
    assert_eq!([(); 2].map(|()| fixture.merge(&other).events()), [Some((3, 4)), Some((4, 4))]);
}

#[test]
fn a_new_database_has_a_log_and_a_change_removes_leftovers() {
    let fixture = Fixture::named("history.sqlite3", Format::Zsh, "");
    fixture.file.append(&events_of("a|b")).unwrap();
    for end in ["", "-journal"] {
        fs::write(
            fixture.folder.path().join(format!("history.sqlite3.histx-aaaaaaaaaaaa{end}")),
            "a",
        )
        .unwrap();
    }
    fixture.file.trim(Size::Events(1)).unwrap();
    assert_eq!(fixture.names(), ["history.sqlite3"]);
    let mode =
        Connection::open(&fixture.path)
            .unwrap()
            .pragma_query_value(None, "journal_mode", |row| row.get(0));
    assert_eq!(mode, Ok("wal".to_owned()));
}

#[test]
fn a_pass_over_the_events_sees_one_snapshot() {
    let (fixture, _) = nushells(ROWS);
    let mut seen = Vec::new();
    let visit = |event: Event<'_>| {
        seen.push(event.into_owned());
        fixture.file.overwrite(events_of("later")).map(drop)
    };
    fixture.file.open().unwrap().for_each(visit).unwrap();
    assert_eq!(
        (shown(seen).as_str(), fixture.shown().as_str()),
        ("a@10|b hunter2@30|c@50", "later")
    );
}

#[test]
fn a_secret_that_the_shell_writes_back_is_removed_again() {
    for (times, remains) in [(2, false), (99, true)] {
        let (fixture, shell) = nushells(ROWS);
        let write_back = format!(
            "CREATE TABLE times AS SELECT {times} AS remaining;
             CREATE TRIGGER back AFTER UPDATE OF command_line ON history WHEN (SELECT remaining FROM times) > 0 BEGIN
                 UPDATE times SET remaining = remaining - 1;
                 UPDATE history SET command_line = old.command_line WHERE id = old.id;
             END"
        );
        shell.execute_batch(&write_back).unwrap();
        edits::mask(&fixture.file, "b hunter2").unwrap();
        assert_eq!(query(&shell, "command_line").contains("hunter2"), remains);
    }
}

#[test]
fn what_atuin_imported_is_not_doubled_as_its_times_drift() {
    let command = |row: u64| format!("job{}", row * row % 7);
    let rows = (1..=5000).map(|row| {
        format!("({}, '{}')", (100 + row * 2) * 1_000_000_000 + row * 1_000_000, command(row))
    });
    let set_up = format!(
        "CREATE TABLE history (timestamp, duration, exit, command, cwd, hostname);
        INSERT INTO history (timestamp, command) VALUES {}",
        rows.collect::<Vec<_>>().join(",")
    );
    let atuin = Fixture::new(Format::Zsh, "");
    Connection::open(&atuin.path).unwrap().execute_batch(&set_up).unwrap();
    let own = (1..=5010).map(|row| format!(": {}:0;{}\n", 100 + row * 2, command(row)));
    let zsh = Fixture::new(Format::Zsh, own.collect::<String>());
    assert_eq!(zsh.merge(&atuin).events(), Some((5010, 5010)));
}

#[test]
fn atuins_late_times_and_trimmed_commands_match_the_shells() {
    let atuin = Fixture::new(Format::Zsh, "");
    let set_up = "CREATE TABLE history (timestamp, duration, exit, command, cwd, hostname);
        INSERT INTO history (timestamp, command) VALUES (101, 'make'), (102, 'make'), (103, 'make'), (120, 'ls out'),
            (137, 'pwd'), (100000, 'pwd');
        UPDATE history SET timestamp = timestamp * 1000000000";
    Connection::open(&atuin.path).unwrap().execute_batch(set_up).unwrap();
    let zsh =
        Fixture::new(Format::Zsh, ": 100:0;make\n: 101:0;make\n: 120:0;ls out \n: 130:0;pwd\n");
    for _ in 0..2 {
        zsh.merge(&atuin);
        assert_eq!(zsh.shown(), "make@100|make@101|make@103|ls out @120|pwd@130|pwd@100000");
    }
}

#[test]
fn a_secret_is_left_in_no_column_page_or_log() {
    for masks in [false, true] {
        let (fixture, shell) = nushells(ROWS);
        // Deleted by the shell, it lingers in a free page.
        shell.execute_batch("INSERT INTO history (command_line) VALUES (printf('%.9000c hunter2', 'x')); DELETE FROM history WHERE id = 5").unwrap();
        (if masks { edits::mask } else { edits::remove })(&fixture.file, "hunter2").unwrap();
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
    let deleted = edits::remove_repeats(&fixture.file).unwrap();
    assert_eq!(
        fixture.file.sibling(deleted.backup().unwrap()).open().unwrap().numbers().unwrap(),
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
        Transfer::export(&fixture.file, Format::Zsh)
            .write(Output::File(&fixture.file))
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
    edits::mask(&fixture.file, "hunter2").unwrap();
    assert_eq!(from_either_end(&fixture), r"\xff***");

    let (fixture, shell) = nushells("('é', 0, 0, '', 0, '')");
    edits::mask(&fixture.file, [0xa9]).unwrap();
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
