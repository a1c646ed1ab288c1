//! A database of nushell's or atuin's, with values of any type in any column, gives the commands
//! that SQLite has: from either end, to a search, and after a change. With damaged bytes, reading
//! ends and writes nothing.
//!
//! It makes a database for each input, so point `TMPDIR` at a file system in memory. Add
//! `-len_control=0`, so that even the first databases have several rows.
#![no_main]

use std::{fs, ops::ControlFlow, path::Path};

use histx_search::{Deletion, Findings, Manner, Reason, Scope, Selection};
use histx_store::{
    Direction, Error, ErrorKind, Event, Format, History, HistoryFile, Query, Reader, Size,
};
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use rusqlite::{
    Connection, params_from_iter,
    types::{ToSqlOutput, ValueRef},
};

struct Schema {
    /// The command comes first.
    columns: &'static [&'static str],
    rest: &'static str,
    events: &'static str,
}

/// Not `STRICT`, so that it takes any value.
const NU: Schema = Schema {
    columns: &[
        "command_line TEXT",
        "id INTEGER PRIMARY KEY AUTOINCREMENT",
        "start_timestamp INTEGER",
        "duration_ms INTEGER",
        "cwd TEXT",
        "exit_status INTEGER",
        "hostname TEXT",
    ],
    rest: "",
    events: "SELECT CAST(command_line AS BLOB) FROM history ORDER BY id",
};
const ATUIN: Schema = Schema {
    columns: &[
        "command",
        "timestamp INTEGER",
        "duration INTEGER",
        "cwd TEXT",
        "exit INTEGER",
        "hostname TEXT",
        "deleted_at INTEGER",
    ],
    rest: "CREATE INDEX by_time ON history (timestamp)",
    events: "SELECT CAST(command AS BLOB) FROM history WHERE deleted_at IS NULL
             ORDER BY timestamp, rowid",
};

fn text<'a>(input: &mut Unstructured<'a>) -> Result<&'a [u8]> {
    let length = input.int_in_range(0..=6)?;
    input.bytes(length.min(input.len()))
}

fn value<'a>(input: &mut Unstructured<'a>) -> Result<ToSqlOutput<'a>> {
    Ok(ToSqlOutput::Borrowed(match input.int_in_range(0..=7)? {
        0 => ValueRef::Null,
        1 => ValueRef::Integer(input.arbitrary::<i8>()?.into()),
        2 => ValueRef::Integer(input.arbitrary()?),
        3 => ValueRef::Integer(*input.choose(&[i64::MIN, i64::MIN + 1, i64::MAX - 1, i64::MAX])?),
        4 => ValueRef::Real(input.arbitrary()?),
        5 => ValueRef::Blob(text(input)?),
        _ => ValueRef::Text(text(input)?),
    }))
}

/// Gives the commands that it then has.
fn create(path: &Path, schema: &Schema, input: &mut Unstructured<'_>) -> Result<Vec<Vec<u8>>> {
    let connection = Connection::open(path).unwrap();
    let set_up = format!(
        "PRAGMA page_size = 512; PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF;
         CREATE TABLE history ({}); {}",
        schema.columns.join(", "),
        schema.rest
    );
    connection.execute_batch(&set_up).unwrap();
    let insert =
        format!("INSERT INTO history VALUES (?{})", ", ?".repeat(schema.columns.len() - 1));
    let mut insert = connection.prepare(&insert).unwrap();
    while !input.is_empty() {
        let values = schema.columns.iter().map(|_| value(input)).collect::<Result<Vec<_>>>()?;
        // An id may be taken, or be no integer.
        _ = insert.execute(params_from_iter(values));
    }
    let mut select = connection.prepare(schema.events).unwrap();
    let commands = select.query_map([], |row| row.get::<_, Option<Vec<u8>>>(0)).unwrap();
    Ok(commands.filter_map(|command| command.unwrap().filter(|text| !text.is_empty())).collect())
}

fn events(reader: &Reader, direction: Direction) -> Result<Vec<(u64, Event<'static>)>, Error> {
    let mut events = Vec::new();
    reader.visit(0..u64::MAX, direction, |number, event| {
        events.push((number, event.clone().into_owned()));
        ControlFlow::Continue(())
    })?;
    Ok(events)
}

fn contains(command: &[u8], needle: &[u8]) -> bool {
    Query::Substring(needle).matcher()(command)
}

fn assert_holds(file: &HistoryFile, commands: &[Vec<u8>], needle: &[u8]) {
    let reader = file.open().unwrap();
    let forward = events(&reader, Direction::Forward).unwrap();
    assert_eq!(forward.iter().map(|(_, event)| event.command()).collect::<Vec<_>>(), commands);
    assert!(events(&reader, Direction::Backward).unwrap().iter().rev().eq(&forward));
    assert_eq!(reader.numbers().unwrap(), 1..commands.len() as u64 + 1);
    assert_eq!(reader.check().unwrap(), []);
    let mut found = Vec::new();
    let note = &mut |command: &[u8]| {
        found.push(command.to_vec());
        false
    };
    reader.search(Query::Substring(needle), note).unwrap();
    assert!(found.iter().eq(commands.iter().rev().filter(|command| contains(command, needle))));
}

fn delete(file: &HistoryFile, text: &[u8], manner: Manner) -> Result<(), Error> {
    let (scope, selection) = (Scope::of([file.clone()]), Selection::default().containing(text));
    let deleted = Deletion::new(Findings::new(&scope, &selection), manner).carry_out();
    let failure = deleted.leftovers().iter().find_map(|leftover| match leftover.reason() {
        Reason::Failed(error) => Some(std::sync::Arc::clone(error)),
        Reason::ReadOnly(_) => file.append(&[]).err().map(Into::into),
        _ => None,
    });
    drop(deleted);
    failure.and_then(std::sync::Arc::into_inner).map_or(Ok(()), Err)
}

/// Makes one change to the file, and the same to `commands`.
fn change(
    file: &HistoryFile,
    commands: &mut Vec<Vec<u8>>,
    choice: u8,
    needle: &[u8],
) -> Result<(), Error> {
    let place = usize::from(choice >> 3).min(commands.len());
    match choice & 7 {
        0 | 1 if !needle.is_empty() => {
            delete(file, needle, Manner::Remove)?;
            commands.retain(|command| !contains(command, needle));
        }
        2 if needle.len() == 1 && needle.is_ascii() && needle != b"*" => {
            delete(file, needle, Manner::Mask)?;
            for command in commands {
                command.dedup_by(|one, other| one == other && *one == needle[0]);
                *command =
                    command.split(|byte| *byte == needle[0]).collect::<Vec<_>>().join(&b"***"[..]);
            }
        }
        3 if place < commands.len() => {
            file.remove(&file.open()?, place as u64 + 1..place as u64 + 2)?;
            commands.remove(place);
        }
        4 => {
            file.trim(Size::Events((commands.len() - place) as u64))?;
            commands.drain(..place);
        }
        5 => {
            file.append(&[Event::new("new")])?;
            commands.push(b"new".to_vec());
        }
        _ => {
            let old = events(&file.open()?, Direction::Forward)?;
            let mut new: Vec<_> = old.into_iter().map(|(_, event)| event).collect();
            // A damaged database may have lost events.
            new.insert(place.min(new.len()), Event::new("new"));
            file.overwrite(new)?;
            commands.insert(place, b"new".to_vec());
        }
    }
    Ok(())
}

fn is_out_of_ids(path: &Path) -> bool {
    let query = "SELECT min(rowid) < ? + count(*) + 1 OR max(rowid) = ? FROM history";
    Connection::open(path)
        .unwrap()
        .query_row(query, [i64::MIN, i64::MAX], |row| row.get(0))
        .unwrap()
}

fn run(input: &mut Unstructured<'_>) -> Result<()> {
    let (is_atuin, choice, needle) = (input.arbitrary()?, input.arbitrary()?, text(input)?);
    let wounds = if input.ratio(1, 4)? { input.int_in_range(1..=8)? } else { 0 };
    let wounds = (0..wounds).map(|_| input.arbitrary()).collect::<Result<Vec<(u16, u8)>>>()?;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("history");
    let mut commands = create(&path, if is_atuin { &ATUIN } else { &NU }, input)?;
    let (file, mut bytes) = (HistoryFile::new(&path, Format::Zsh), fs::read(&path).unwrap());

    if wounds.is_empty() {
        assert_holds(&file, &commands, needle);
    } else {
        let length = bytes.len();
        wounds.iter().for_each(|&(place, byte)| bytes[usize::from(place) % length] = byte);
        fs::write(&path, &bytes).unwrap();
        if let Ok(reader) = file.open() {
            _ = (events(&reader, Direction::Forward), events(&reader, Direction::Backward));
            _ = (reader.check(), reader.search(Query::Substring(needle), &mut |_| false));
        }
    }
    assert!(fs::read(&path).unwrap() == bytes && fs::read_dir(&folder).unwrap().count() == 1);

    match change(&file, &mut commands, choice, needle) {
        Ok(()) if wounds.is_empty() => {
            assert!(!is_atuin || fs::read(&path).unwrap() == bytes);
            assert_holds(&file, &commands, needle);
        }
        Ok(()) => {}
        Err(error) => {
            let is_refused = is_atuin && error.kind() == ErrorKind::ReadOnly;
            assert!(is_refused || !wounds.is_empty() || is_out_of_ids(&path), "{error}");
            assert!(fs::read(&path).unwrap() == bytes, "{error}");
        }
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    _ = run(&mut Unstructured::new(data));
});
