//! A session beside its file.

use std::{fs, path::Path};

use histx_fc::{Builtin, Dialect, Expander, HistoryMut, Request, Session};

use crate::hosts::{Lines, Shell};

fn on_file<H: HistoryMut>(mut session: Session<H>, file: &Path, setting: &str) -> Shell<H> {
    session.set_variable("HISTFILE", file.to_str()).unwrap();
    session.set(setting).unwrap();
    session.load().unwrap();
    Shell::around(session)
}

#[test]
fn appending_and_reading_back_doubles_nothing_in_a_hosts_history() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "old\n").unwrap();
    let session = Session::with_history(Dialect::Bash, Lines::default());
    let mut shell = on_file(session, file.path(), "HISTIGNORE=history*");
    shell.type_in(&["a", "history -a; history -n"]);
    fs::write(&file, fs::read_to_string(&file).unwrap() + "theirs\n").unwrap();
    shell.type_in(&["b", "history -a; history -n"]);
    shell.session.save().unwrap();
    assert_eq!(shell.session.history().commands(), ["old", "a", "b", "theirs"]);
    assert_eq!(fs::read_to_string(&file).unwrap(), "old\na\ntheirs\nb\n");
}

/// bash writes `a` twice, and histx differs on purpose.
#[test]
fn appending_after_writing_adds_only_what_is_new() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut shell = on_file(Session::new(Dialect::Bash), file.path(), "HISTIGNORE=history*");
    shell.type_in(&["a", "history -w", "b", "history -a"]);
    assert_eq!(fs::read_to_string(&file).unwrap(), "a\nb\n");
}

#[test]
fn shared_commands_come_in_before_the_line_that_is_recorded() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let start = || on_file(Session::new(Dialect::Zsh), file.path(), "sharehistory");
    let (mut left, mut right) = (start(), start());
    left.type_in(&["left 1"]);
    right.type_in(&["right"]);
    left.session.before_prompt().unwrap();
    assert_eq!(left.commands(), ["left 1"]);
    left.type_in(&["left 2"]);
    assert_eq!(left.commands(), ["left 1", "right", "left 2"]);
}

#[test]
fn a_file_that_cannot_be_written_stops_no_command_and_loses_none() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("later/history");
    let mut shell = on_file(Session::new(Dialect::Zsh), &file, "incappendhistory");
    let seen = shell.type_in(&["a"]);
    assert!(seen.starts_with("(ran a)\n") && seen.contains("later"), "{seen}");
    fs::create_dir(file.parent().unwrap()).unwrap();
    shell.type_in(&["b"]);
    assert_eq!(on_file(Session::new(Dialect::Zsh), &file, "histbeep").commands(), ["a", "b"]);
}

#[test]
fn a_repl_that_is_no_shell_keeps_a_command_a_line() {
    let folder = tempfile::tempdir().unwrap();
    let (file, typed) =
        (folder.path().join("sql"), ["select 'ü', \\", "select 1\nfrom t;", ": 1:0;x"]);
    let start = || on_file(Session::new(Dialect::Plain), &file, "HISTCONTROL=ignoredups");
    let mut shell = start();
    shell.type_in(&typed);
    shell.session.save().unwrap();
    assert_eq!(
        fs::read_to_string(&file).unwrap(),
        "select 'ü', \\\nselect 1<\\n>from t;\n: 1:0;x\n"
    );
    assert_eq!(start().type_in(&["history 1 1"]), "    1  select 'ü', \\\n");
    assert_eq!(start().commands(), typed);
}

#[test]
fn without_a_session_new_events_are_told_from_a_history_that_keeps_no_times() {
    let (mut lines, mut shell) = (Lines::of(&["a"]), Shell::new(Dialect::Bash));
    fs::write(shell.path("f"), "#1700000000\na\n#1700000001\ntheirs\n").unwrap();
    let request = Request::parse(Dialect::Bash, Builtin::History, &["-n", "f"]).unwrap();
    _ = request.start(&mut lines, &mut Expander::default(), &mut shell.terminal).unwrap();
    assert_eq!(lines.commands(), ["a", "theirs"]);
}
