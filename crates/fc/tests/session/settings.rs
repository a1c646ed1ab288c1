//! A session is its own shell: in the variables that it heeds, and in what it writes. What is expected
//! is what bash 5.2 and zsh 5.9 do.

use std::{collections::HashMap, fs, io::Write, path::PathBuf};

use histx_fc::{Builtin, Dialect, ErrorKind, Flag, Host, Reply, Session, Variable};

use crate::hosts::{Lines, NOW, Shell};

/// What the file holds after the `lines` and the exit, if it held `old` at the start.
fn saved(dialect: Dialect, old: &str, variables: &[(&str, &str)], lines: &[&str]) -> String {
    let mut shell = Shell::new(dialect);
    let file = shell.path("h");
    fs::write(&file, old).unwrap();
    shell.session.set_variable("HISTFILE", file.to_str()).unwrap();
    for (name, value) in variables {
        shell.session.set_variable(name, Some(value)).unwrap();
    }
    shell.session.load().unwrap();
    shell.type_in(lines);
    shell.session.save().unwrap();
    fs::read_to_string(file).unwrap()
}

#[test]
fn another_shells_variables_are_ordinary_variables() {
    let others =
        [("HISTORY_IGNORE", "*"), ("SAVEHIST", "1"), ("histfile", "notes"), ("history", "x")];
    assert_eq!(saved(Dialect::Bash, "old\n", &others, &["a"]), "old\na\n");
    let others = [("HISTIGNORE", "*"), ("HISTFILESIZE", "1"), ("savehist", "1"), ("histlit", "")];
    assert_eq!(saved(Dialect::Zsh, "old\n", &others, &["a !!"]), "old\na old\n");
    assert_eq!(saved(Dialect::Bash, "old\n", &[], &["setting SAVEHIST=1", "a"]), "a\n");

    let mut tcsh = Session::new(Dialect::Tcsh);
    tcsh.set_variable("HISTFILE", Some("notes")).unwrap();
    tcsh.set_variable("histlit", Some("")).unwrap();
    assert_eq!((tcsh.options().path(), tcsh.options().is_on(Flag::HistLit)), (None, true));
}

#[test]
fn a_new_command_gets_a_stamp_only_if_an_option_asks_for_one() {
    for old in ["", "#1600000000\nold\n"] {
        assert_eq!(saved(Dialect::Bash, old, &[], &["a", "b"]), format!("{old}a\nb\n"));
        assert_eq!(
            saved(Dialect::Bash, old, &[], &["a", "history -w"]),
            format!("{old}a\nhistory -w\n")
        );
        let stamped = saved(Dialect::Bash, old, &[("HISTTIMEFORMAT", "")], &["a"]);
        assert_eq!(stamped, format!("{old}#{NOW}\na\n"));
    }
    let old = ": 1600000000:0;old\n";
    assert_eq!(saved(Dialect::Zsh, old, &[], &["a"]), format!("{old}a\n"));
    assert_eq!(saved(Dialect::Zsh, old, &[], &["fc -W"]), format!("{old}fc -W\n"));
}

#[test]
fn without_histappend_bash_overwrites_only_when_a_new_command_has_left_the_list() {
    let lines = ["setting shopt -u histappend", "a", "b"];
    let after = |size| saved(Dialect::Bash, "old\n", &[("HISTSIZE", size)], &lines);
    assert_eq!(after("3"), "old\nsetting shopt -u histappend\na\nb\n");
    assert_eq!(after("2"), "a\nb\n");
}

#[test]
fn a_relative_histfile_is_in_the_hosts_directory() {
    let mut shell = Shell::new(Dialect::Bash);
    shell.session.set_variable("HISTFILE", Some("relative")).unwrap();
    shell.type_in(&["a", "history -a", "b"]);
    assert_eq!(fs::read_to_string(shell.path("relative")).unwrap(), "a\nhistory -a\n");
    fs::create_dir(shell.path("sub")).unwrap();
    shell.session.set_directory(shell.path("sub")).unwrap();
    shell.session.save().unwrap();
    assert_eq!(fs::read_to_string(shell.path("sub/relative")).unwrap(), "b\n");
}

#[derive(Default)]
struct Polled {
    variables: HashMap<&'static str, &'static str>,
    verifies: bool,
    output: Vec<u8>,
}

impl Host for Polled {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.output
    }

    fn var(&self, name: &str) -> Option<String> {
        self.variables.get(name).map(|value| (*value).to_owned())
    }

    fn option(&self, name: &str) -> Option<bool> {
        (name == "histverify").then_some(self.verifies)
    }

    fn directory(&self) -> Option<PathBuf> {
        Some("/nowhere".into())
    }
}

#[test]
fn one_call_takes_in_what_the_host_has_changed() {
    let (mut session, mut host) = (Session::new(Dialect::Bash), Polled::default());
    session.set("HISTIGNORE=ls").unwrap();
    host.variables.extend([("HISTSIZE", "many"), ("HISTCONTROL", "ignoredups"), ("SAVEHIST", "1")]);
    host.verifies = true;
    assert_eq!(session.read_settings(&host).unwrap_err().kind(), ErrorKind::Usage);
    let values = |session: &Session| {
        [Variable::HistIgnore, Variable::HistControl, Variable::SaveHist]
            .map(|it| session.options().value(it).is_some())
    };
    assert_eq!(
        (values(&session), session.options().is_on(Flag::HistVerify)),
        ([true, true, false], true)
    );

    host.variables.remove("HISTCONTROL");
    host.verifies = false;
    session.read_settings(&host).unwrap();
    assert_eq!(
        (values(&session), session.options().is_on(Flag::HistVerify)),
        ([true, false, false], false)
    );
}

#[test]
fn a_clone_shares_the_list_until_it_changes_it() {
    let mut parent = Session::with_history(Dialect::Bash, Lines::of(&["a", "b"]));
    let mut host = Polled::default();
    parent.read_settings(&host).unwrap();
    let mut subshell = parent.clone();
    subshell.read_settings(&host).unwrap();
    assert_eq!(subshell.builtin(Builtin::History, &["1"], &mut host).unwrap(), Reply::Done);
    assert!(std::ptr::eq(parent.list(), subshell.list()));
    assert_eq!(subshell.builtin(Builtin::History, &["-c"], &mut host).unwrap(), Reply::Done);
    assert_eq!((parent.list().len(), subshell.list().len()), (2, 0));
}
