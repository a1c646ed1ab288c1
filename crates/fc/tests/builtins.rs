#![allow(clippy::unwrap_used, clippy::panic, missing_docs, reason = "a test fails by panicking")]

use std::{
    fs,
    io::Write,
    path::PathBuf,
    time::{Duration, SystemTime},
};

use histx_fc::{
    Builtin, Dialect, Event, Failure, Host, Keep, ListOnly, Origin, Reply, Request, Session, Size,
};

/// A shell that writes down all that happens in it.
struct Shell {
    transcript: Vec<u8>,
    folder: tempfile::TempDir,
    scope: usize,
}

impl Host for Shell {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.transcript
    }

    fn var(&self, name: &str) -> Option<String> {
        let variables = [
            ("TZ", "CET-1CEST,M3.5.0,M10.5.0/3"),
            ("EDITOR", "ed -s"),
            ("HISTTIMEFORMAT", "%H:%M "),
        ];
        variables.iter().find(|(known, _)| *known == name).map(|(_, value)| (*value).to_owned())
    }

    fn now(&self) -> SystemTime {
        SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_000_000)
    }

    fn locate(&self, name: &[u8]) -> PathBuf {
        self.folder.path().join(str::from_utf8(name).unwrap())
    }

    fn scope(&self) -> usize {
        self.scope
    }
}

impl Shell {
    fn new() -> Self {
        Self { transcript: Vec::new(), folder: tempfile::tempdir().unwrap(), scope: 0 }
    }

    /// The editor writes in capitals, or leaves nothing if it is called `empty`.
    fn call(
        &mut self,
        session: &mut Session<ListOnly, [u8]>,
        builtin: Builtin,
        args: &[&str],
    ) -> Result<(), Failure> {
        let command = match session.builtin(builtin, args, self)? {
            Reply::Done => return Ok(()),
            Reply::Run(command) => command,
            Reply::Edit { editor, text } => {
                writeln!(self.transcript, "(edited with {})", editor.escape_ascii()).unwrap();
                let edited =
                    if editor == b"empty" { Vec::new() } else { text.to_ascii_uppercase() };
                session.finish_edit(&edited, self)?
            }
        };
        writeln!(self.transcript, "(ran {})", command.escape_ascii()).unwrap();
        Ok(())
    }
}

/// `{` and `}` enter and leave a function, and `cat` shows the commands in a file.
fn transcript(dialect: Dialect, lines: &[&str]) -> String {
    let events = [
        Event::new("make all").with_time(1_700_000_000).with_duration(75).with_origin(Origin::File),
        Event::new(b"echo 'a\n\tb' \x1b\xff>x").with_time(1_690_000_000).with_origin(Origin::File),
        Event::new("elsewhere").with_time(1_700_000_100).with_origin(Origin::OtherShell),
    ];
    let (mut session, mut shell) = (Session::new(dialect).for_bytes(), Shell::new());
    events.into_iter().for_each(|event| _ = session.stack_mut().add(event).unwrap());
    for line in lines {
        writeln!(shell.transcript, "% {line}").unwrap();
        let words: Vec<_> = line.split(' ').collect();
        session.record(Event::new(line), Keep::Usual);
        match Builtin::named(words[0]) {
            Some(builtin) => {
                if let Err(failure) = shell.call(&mut session, builtin, &words[1..]) {
                    let error = failure.error();
                    writeln!(shell.transcript, "{:?}: {error}", error.kind()).unwrap();
                }
            }
            None if words[0] == "{" => shell.scope += 1,
            None if words[0] == "}" => {
                session.stack_mut().leave_scope(shell.scope).unwrap();
                shell.scope -= 1;
            }
            None if words[0] == "cat" => {
                shell.transcript.extend(fs::read(shell.locate(words[1].as_bytes())).unwrap())
            }
            None => {}
        }
    }
    String::from_utf8_lossy(&shell.transcript).replace('\x1b', "<ESC>")
}

#[test]
fn zsh_lists() {
    insta::assert_snapshot!(transcript(
        Dialect::Zsh,
        &[
            "fc -liD",
            "fc -lnL 1 3",
            "fc -lI",
            "history -rt %f/%K/%L/%-m/%3./%Z 1 2",
            "fc -lm *all all=x 1",
            "fc -lt %300Y 1 1"
        ]
    ));
}

#[test]
fn zsh_reruns() {
    insta::assert_snapshot!(transcript(
        Dialect::Zsh,
        &["r a=A m", "r", "fc 1", "fc -e empty", "fc -s zz=y 1", "fc -s 2 1", "fc -s 99", "fc -lI"]
    ));
}

#[test]
fn mistakes_change_nothing() {
    insta::assert_snapshot!(transcript(
        Dialect::Zsh,
        &[
            "fc -z",
            "fc -l -t",
            "fc -lm (",
            "fc -l 1 2 3",
            "fc -l nope",
            "fc -p f x",
            "fc -P",
            "fc -W",
            "r =a"
        ]
    ));
}

#[test]
fn lists_are_pushed_and_popped() {
    let lines = [
        "fc -p f 2 9",
        "a",
        "b",
        "history",
        "fc -P",
        "cat f",
        "{",
        "fc -pa f",
        "history",
        "}",
        "{",
        "fc -pa",
        "fc -P",
        "}",
        "history -3",
    ];
    insta::assert_snapshot!(transcript(Dialect::Zsh, &lines));
}

#[test]
fn only_what_is_new_is_written_or_read() {
    insta::assert_snapshot!(transcript(
        Dialect::Zsh,
        &["a", "fc -AI f", "b", "fc -AI f", "cat f", "fc -p", "b", "fc -RI f", "history"]
    ));
}

#[test]
fn bash() {
    let lines = [
        "fc -l 1 2",
        "fc -s all=x ma",
        "history -s a b",
        "history -p !! !nope !1:$",
        "history -d 2-3",
        "history",
        "fc -l -0",
        "history -c",
        "history",
    ];
    insta::assert_snapshot!(transcript(Dialect::Bash, &lines));
}

#[test]
fn tcsh() {
    insta::assert_snapshot!(transcript(
        Dialect::Tcsh,
        &[
            "history",
            "history -hTr 2",
            "history -S f",
            "history -c",
            "history -M f",
            "history -h",
            "fc"
        ]
    ));
}

#[test]
fn pushing_sets_the_variables_and_later_options_leave_them_alone() {
    let (mut session, mut shell) = (Session::new(Dialect::Zsh).for_bytes(), Shell::new());
    session.set(b"HISTSIZE=7").unwrap();
    let mut sizes_after = |args: &[&str]| {
        shell.call(&mut session, Builtin::Fc, args).unwrap();
        session.set(b"histignoredups").unwrap();
        let options = session.options();
        (options.path().is_some(), session.list().policy().size(), options.file_size())
    };
    assert_eq!(sizes_after(&["-p", "pets", "40", "20"]), (true, Some(40), Some(Size::Events(20))));
    assert_eq!(sizes_after(&["-P"]), (false, Some(7), None));
}

#[test]
fn failures_have_the_status_and_the_wording_of_the_shell() {
    use {Builtin::*, Dialect::*};
    let cases: [(_, _, &[&str], _, _); 6] = [
        (Bash, History, &["-z"], 2, "history: -z: invalid option"),
        (Bash, History, &["1", "2"], 1, "history: too many arguments"),
        (Bash, History, &["-a", "-n"], 1, "history: cannot use more than one of -anrw"),
        (Zsh, R, &["-z"], 1, "r: bad option: -z"),
        (Zsh, Fc, &["-p", "f", "1", "kiwi"], 1, "fc: SAVEHIST must be an integer"),
        (Tcsh, History, &["kiwi"], 1, "history: Badly formed number."),
    ];
    for (dialect, builtin, args, status, message) in cases {
        let error = Request::parse(dialect, builtin, args).unwrap_err();
        assert_eq!(
            (error.status(dialect), &error.shell_message(dialect, builtin)[..]),
            (status, message)
        );
    }
}

#[test]
fn tcsh_saves_repeats_within_one_second() {
    let saved =
        transcript(Dialect::Tcsh, &["tick", "history -S f", "tick", "history -S f", "cat f"]);
    let file = saved.split_once("% cat f").unwrap().1;
    assert_eq!([file.matches("tick").count(), file.matches("history -S").count()], [2, 2]);
}

#[test]
fn numbers_are_right_where_they_grow_a_digit() {
    let (mut session, mut shell) = (Session::new(Dialect::Zsh).for_bytes(), Shell::new());
    (0..100_001).for_each(|_| _ = session.stack_mut().add(Event::new("a")).unwrap());
    shell.call(&mut session, Builtin::History, &["1"]).unwrap();
    let expected: String = (1..=100_001).map(|number| format!("{number:5}  a\n")).collect();
    assert!(shell.transcript == expected.as_bytes());
}
