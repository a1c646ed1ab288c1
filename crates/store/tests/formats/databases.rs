//! The databases that are only read.

use std::fs;

use histx_store::{ErrorKind, Format, History, Query};

use crate::{Sample, edits, reading::XONSH_EVENTS};

#[test]
fn xonsh_gives_times_and_statuses_and_is_never_changed() {
    let content = include_bytes!("real/xonsh.sqlite");
    let sample = Sample::new("h", content);
    assert_eq!(
        (sample.format(), sample.commands()),
        (Format::XonshSqlite, XONSH_EVENTS.map(Vec::from).into())
    );
    assert!(sample.shown().contains("|sleep 2@1797847088+2|"));
    assert!(sample.json().contains(r#""false","time":1797847090,"duration":0,"exit_status":1}"#));

    let error = edits::remove(&sample.file, "sleep").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ReadOnly, "{error}");
    assert_eq!(fs::read(sample.file.path()).unwrap(), content);
}

#[test]
fn histdb_joins_its_three_tables() {
    let sample = Sample::new("h", "");
    let statements = "
        CREATE TABLE commands (id INTEGER PRIMARY KEY, argv TEXT);
        CREATE TABLE places (id INTEGER PRIMARY KEY, host TEXT, dir TEXT);
        CREATE TABLE history (id INTEGER PRIMARY KEY, session INT, command_id INT, place_id INT,
                              exit_status INT, start_time INT, duration INT);
        INSERT INTO commands VALUES (1, 'ls'), (2, 'make');
        INSERT INTO places VALUES (1, 'laptop', '/srv');
        INSERT INTO history VALUES (1, 1, 2, 1, 2, 1700000000, 7), (2, 1, 1, 9, NULL, 1700000060, NULL),
                                   (3, 1, 2, 1, 0, 1700000120, 0)";
    rusqlite::Connection::open(sample.file.path()).unwrap().execute_batch(statements).unwrap();
    let events = "make@1700000000+7|ls@1700000060|make@1700000120+0";
    assert_eq!((sample.format(), sample.shown()), (Format::Histdb, events.to_owned()));
    assert!(
        sample.json().contains(r#""duration":7,"cwd":"/srv","exit_status":2,"hostname":"laptop"}"#)
    );
    let reader = sample.file.open().unwrap();
    assert_eq!(reader.numbers().unwrap(), 1..4);
    assert_eq!(reader.search(Query::Substring(b"s"), &mut |_| true).unwrap().unwrap(), &b"ls"[..]);
    assert_eq!(reader.check().unwrap(), []);
}

#[test]
fn mcfly_gives_the_same_events_as_its_dump() {
    let events = "echo 日本語@1700000000|make \\\n  all@1700000060";
    let sample = Sample::new("h", include_bytes!("real/mcfly.db"));
    assert_eq!((sample.format(), sample.shown()), (Format::Mcfly, events.to_owned()));
    assert!(sample.json().ends_with("\"cwd\":\"/srv/app\",\"exit_status\":2}\n"));
    assert_eq!(Sample::new("h", include_bytes!("real/mcfly.json")).shown(), events);
    assert!(
        Sample::new("h", "cmd,when_run\nls,2023-11-14T22:13:20+00:00\n").told().contains("CSV")
    );
}
