//! `fc`, `history` and `r` on a file, with real editor and shell processes.

mod embedding;
mod long;
mod options;
mod times;

use std::process::Stdio;

use crate::sandbox::{HISTX, Run, Sandbox};

const START: &str = "echo one\necho two\n";

struct Session(Sandbox);

impl Session {
    fn new() -> Self {
        let sandbox = Sandbox::new();
        sandbox.write("h", START);
        Self(sandbox)
    }

    fn run(&self, dialect: &str, args: &[&str]) -> Run {
        let mut command = self.0.command(HISTX);
        command
            .env("SHELL", "/bin/sh")
            .env("HISTFILE", "h")
            .env("EDITOR", "sh editor -w")
            .env("TMPDIR", self.0.root());
        Run::of(command.args(["--dialect", dialect]).args(args), "")
    }

    fn file(&self) -> String {
        String::from_utf8(self.0.read("h")).unwrap()
    }
}

#[test]
fn an_edited_command_is_echoed_recorded_and_run() {
    let session = Session::new();
    session.0.write("editor", r#"ls -l "$2" | cut -c1-10; echo "$1 $2" >seen; sed 's/two/2; exit 7/' "$2" >new; mv new "$2""#);
    let done = session.run("zsh", &["fc"]);
    assert_eq!(
        (done.status, &done.stdout[..], &done.stderr[..]),
        (Some(7), &b"-rw-------\n2\n"[..], "echo 2; exit 7\n")
    );
    assert_eq!(session.file(), format!("{START}echo 2; exit 7\n"));
    let seen = String::from_utf8(session.0.read("seen")).unwrap();
    assert!(!std::path::Path::new(seen.strip_prefix("-w ").unwrap().trim_end()).exists());
}

#[test]
fn a_failed_editor_or_an_emptied_file_runs_nothing() {
    let session = Session::new();
    for (script, cause) in [("exit 1", "the editor `sh editor -w` failed"), (r#": >"$2""#, "empty")]
    {
        session.0.write("editor", script);
        let done = session.run("bash", &["fc"]);
        done.assert_fails(1, cause);
        assert_eq!((&done.stdout[..], &session.file()[..]), (&b""[..], START));
    }
}

#[test]
fn print_neither_runs_nor_records() {
    let session = Session::new();
    assert_eq!(session.run("zsh", &["--print", "r", "o=0", "1"]).text(), "ech0 0ne\n");
    assert_eq!(session.file(), START);
}

#[test]
fn r_cannot_loop() {
    let session = Session::new();
    session.0.write("h", format!("{START}histx r\nhistx --file h r\n"));
    assert_eq!(session.run("zsh", &["r"]).text(), "two\n");
    session.0.write("again", format!("exec '{HISTX}' r"));
    session.0.write("h", "sh again\n");
    session.run("zsh", &["r"]).assert_fails(1, "only reruns itself");
}

#[test]
fn changes_are_saved_to_the_file() {
    let session = Session::new();
    session.0.write("more", "echo two\necho four\n");
    session.run("bash", &["history", "-s", "echo", "-o", "three"]).text();
    session.run("bash", &["history", "-d", "1"]).text();
    session.run("zsh", &["fc", "-RI", "more"]).text();
    session.run("zsh", &["fc", "-R"]).text();
    assert_eq!(session.file(), "echo two\necho -o three\necho four\n");
    session.run("zsh", &["-o", "SAVEHIST=2", "fc", "-W", "more"]).text();
    assert_eq!(session.0.read("more"), b"echo -o three\necho four\n");
}

#[test]
fn mistakes_and_requests_for_a_live_list_change_nothing() {
    let session = Session::new();
    let cases: [(_, &[&str], _, _); 7] = [
        ("bash", &["history", "-c"], 1, "running shell's memory"),
        ("zsh", &["fc", "-p"], 1, "running shell's memory"),
        ("zsh", &["fc", "-P"], 1, "running shell's memory"),
        ("bash", &["history", "-d", "1-9"], 1, "out of range"),
        ("zsh", &["fc", "-l", "-m", "["], 1, "bad pattern"),
        ("zsh", &["fc", "--file", "x"], 2, "bad option"),
        ("tcsh", &["r"], 2, "tcsh has no `r`"),
    ];
    for (dialect, args, status, cause) in cases {
        session.run(dialect, args).assert_fails(status, cause);
        assert_eq!(session.file(), START);
    }
}

#[test]
fn a_listing_ends_quietly_when_its_reader_goes() {
    let sandbox = Sandbox::new();
    sandbox.write("h", "echo a long enough line\n".repeat(50_000));
    for args in [&["fc", "-l", "1"][..], &["export", "--to", "json"]] {
        let mut child = sandbox
            .command(HISTX)
            .args(["--file", "h"])
            .args(args)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    }
}

#[test]
fn r_passes_over_its_own_calls_and_over_nothing_else() {
    let session = Session::new();
    let picked = |newest: &str, args: &[&str]| {
        session.0.write("h", format!("histx check\n{newest}\n"));
        session.run("zsh", &[&["--print", "r"], args].concat()).text()
    };
    assert_eq!(picked("histx r histx\necho later", &["histx"]), "histx check\n");
    assert_eq!(picked("histx fc -elvis", &[]), "histx check\n");
    for other in ["echo use histx r", "histx fc -W x", "histx fc -l"] {
        assert_eq!(picked(other, &[]), format!("{other}\n"));
    }
}

#[test]
fn a_missing_file_does_not_empty_another() {
    let session = Session::new();
    session.run("zsh", &["--file", "mistyped", "fc", "-W", "h"]).assert_fails(1, "mistyped");
    assert_eq!(session.file(), START);
}

#[test]
fn an_option_of_ours_after_the_builtin_stops_it_before_it_writes() {
    let session = Session::new();
    for args in [&["history", "--file", "z"][..], &["history", "-w", "out", "--dry-run"]] {
        session.run("bash", args).assert_fails(2, "put it before `history`");
    }
    assert!(!session.0.path("out").exists());
    session.run("bash", &["history", "-s", "git", "--print"]).text();
    assert_eq!(session.run("bash", &["--print", "r", "g=G", "--print=x"]).text(), "Git x\n");
}

#[test]
fn a_rewrite_is_reported_and_a_dry_run_only_reports() {
    let session = Session::new();
    let twice = format!("{START}echo one\n");
    let cases: [(_, &[&str], _); 4] = [
        ("bash", &["history", "-d", "1"], "3 events before, 2 after"),
        ("zsh", &["-o", "histignorealldups", "fc", "-W"], "3 events before, 2 after"),
        ("zsh", &["-o", "histsavenodups", "fc", "-AI"], "3 events before, 2 after"),
        ("zsh", &["-o", "SAVEHIST=2", "fc", "-W"], "3 events before, 2 after"),
    ];
    for (dialect, args, report) in cases {
        session.0.write("h", &twice);
        session.run(dialect, &[&["--dry-run"], args].concat()).assert_fails(0, report);
        assert_eq!(session.file(), twice);
        session.run(dialect, args).assert_fails(0, report);
        assert_eq!(session.file(), "echo two\necho one\n");
    }
    assert_eq!(session.run("zsh", &["--dry-run", "r"]).text(), "echo one\n");
}

#[test]
fn an_option_acts_or_is_said_not_to() {
    let session = Session::new();
    session.0.write("h", format!("{START}echo one\n"));
    let done = session.run("zsh", &["-o", "histignorealldups", "-o", "histverify", "history"]);
    assert_eq!(done.text(), "    2  echo two\n    3  echo one\n");
    assert_eq!(done.stderr, "histx: HIST_VERIFY does not apply to `history`\n");
}

#[test]
fn tcsh_lists_with_the_escapes_of_its_prompt() {
    let session = Session::new();
    let format = r"history=(1 '%~ %j %\! %/ %R\n')";
    assert_eq!(
        session.run("tcsh", &["--file", "h", "-o", format, "history"]).text(),
        format!("~ 0      2 {} echo two\n", session.0.root().display())
    );
}

#[test]
fn a_file_that_may_hold_nothing_is_left_alone_with_a_word() {
    let sandbox = Sandbox::new();
    sandbox.write("h", "a\n");
    for line in
        ["-o SAVEHIST=0 fc -W", "-o SAVEHIST=0 fc -A", "--dialect tcsh -o savehist=0 history -S"]
    {
        let done =
            sandbox.histx(&["--file", "h"].into_iter().chain(line.split(' ')).collect::<Vec<_>>());
        assert_eq!((done.text(), sandbox.read("h")), (String::new(), b"a\n".into()));
        assert!(done.stderr.contains("left alone"), "{line}: {done:?}");
    }
}
