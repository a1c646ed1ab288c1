//! `expand`, `explain`, `modify` and `batch`.

use std::{
    io::{BufRead, BufReader, Write},
    process::Stdio,
};

use crate::sandbox::{HISTX, Run, Sandbox};

#[test]
fn the_exit_status_says_whether_to_run_it() {
    let expand = |line| Sandbox::new().histx(&["expand", "--event", "cp a.c /srv/b.c", line]);
    assert_eq!(expand("cd !$:h").text(), "cd /srv\n");
    let printed = expand("!cp:p");
    assert_eq!((printed.status, &printed.stdout[..]), (Some(3), &b"cp a.c /srv/b.c\n"[..]));
    let failed = expand("!nope");
    failed.assert_fails(1, "no command starts with `nope`");
    assert!(failed.stdout.is_empty() && !failed.stderr.contains('\x1b'));
}

#[test]
fn a_line_from_stdin_keeps_its_bytes_and_newlines() {
    let done = Run::of(
        Sandbox::new().command(HISTX).args(["expand", "--event", "a b"]),
        b"echo \"\xff\n!$\"\n",
    );
    assert_eq!(done.stdout, b"echo \"\xff\nb\"\n");
}

#[test]
fn our_own_call_is_not_the_previous_command() {
    let sandbox = Sandbox::new();
    let previous = |newest: &str| {
        sandbox.write("h", format!("first\n{newest}\n"));
        sandbox.histx(&["--file", "h", "expand", "!!"]).text()
    };
    for own in [
        "histx --file h expand '!!'",
        r"x=$(~/bin/histx --file=h expand \!\!) 2>&1",
        r#"histx --file h expand "$line" | cat"#,
    ] {
        assert_eq!(previous(own), "first\n");
    }
    for other in
        ["histx --file h expand '!$'", "histx check", "man histx", "histx expand '!!' more"]
    {
        assert_eq!(previous(other), format!("{other}\n"));
    }
}

#[test]
fn explain_shows_each_step() {
    let explain = |line| {
        Sandbox::new().histx(&[
            "explain",
            "--event",
            "vi /etc/app/main.conf",
            "--event",
            "make",
            line,
        ])
    };
    insta::assert_snapshot!(explain("ls !?conf?:$:h !!:gs/a/o/").text());
    let failed = explain("!vi:0:h");
    failed.assert_fails(1, "modifier failed");
    assert!(String::from_utf8(failed.stdout).unwrap().contains("word 0"));
}

#[test]
fn modify_renames_files_by_pattern() {
    let sandbox = Sandbox::new();
    sandbox.write("sort.c", "");
    sandbox.write("main.c", "");
    let args = [
        "-o",
        "histsubstpattern",
        "-o",
        "extendedglob",
        "modify",
        "--glob",
        ":s/#%(#b)s(*).c/S${match[1]}.C/",
        "*.c",
    ];
    assert_eq!(
        Run::of(sandbox.command(HISTX).args(args).env("SHELL", "/bin/bash"), "").text(),
        "Sort.C\nmain.c\n"
    );
    assert_eq!(sandbox.histx(&["modify", "-0", ":t", "a/b\nc", "d/e"]).text(), "b\nc\0e\0");
    sandbox.histx(&["modify", "--glob", ":r", "*.rs"]).assert_fails(1, "no file matches `*.rs`");
    sandbox.histx(&["modify", ":p", "a"]).assert_fails(1, "only in history");
}

#[test]
fn modify_follows_tcsh_only_when_it_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("a.c", "");
    let run = |args: &[&str]| Run::of(sandbox.command(HISTX).args(args).env("SHELL", "tcsh"), "");
    assert_eq!(run(&["--dialect", "tcsh", "modify", ":u", "abc"]).text(), "Abc\n");
    assert_eq!(run(&["modify", ":u", "abc"]).text(), "ABC\n");
    let files = run(&["--dialect", "csh", "modify", "--glob", ":u", "*.c"]);
    assert!(files.stdout == b"A.C\n" && files.stderr.contains("--glob follows zsh's rules"));
}

#[test]
fn explain_labels_each_part_with_an_empty_history() {
    let done = Sandbox::new().histx(&["explain", "cd !#:0 !-2:$:h !^"]);
    done.assert_fails(1, "add `--event 'vi /etc/hosts'`");
    insta::assert_snapshot!(String::from_utf8(done.stdout).unwrap());
}

#[test]
fn explain_labels_what_zsh_drops() {
    let text = Sandbox::new().histx(&["explain", "--event", "a", "echo \"hi!\" !!"]).text();
    assert!(text.contains("!\"  off       dropped: it turns expansion off"), "{text}");
}

#[test]
fn plain_removes_a_backslash_and_explains_that() {
    let run = |command| {
        let args = ["--dialect", "plain", command, "--event", "table pets;", r"\!! !$"];
        Sandbox::new().histx(&args).text()
    };
    assert_eq!(run("expand"), "!! pets\n");
    assert!(run("explain").contains("dropped: it makes the reference after it plain text"));
}

#[test]
fn modify_reads_the_environment_and_runs_nothing() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(HISTX);
    command
        .args(["modify", r":F:up:h:s/a/$to\$to$(ls)/", "/a/b/c"])
        .envs([("up", "2"), ("to", "&/")]);
    assert_eq!(Run::of(&mut command, "").text(), "/&/$to$(ls)\n");
}

#[test]
fn an_option_that_does_not_apply_is_named_once() {
    let request = r#"{"options": ["histverify"], "lines": []}"#;
    let done = Run::of(Sandbox::new().command(HISTX).arg("batch"), format!("{request}\n{request}"));
    assert_eq!(done.stderr.matches("does not apply to `batch`").count(), 1);
}

#[test]
fn the_searches_of_a_batch_request_count_as_work() {
    let history = vec!["a".repeat(100_000); 10];
    let reply = |lines: usize| {
        let request = serde_json::json!({"history": history, "lines": vec!["!b"; lines]});
        Run::of(Sandbox::new().command(HISTX).arg("batch"), request.to_string()).text()
    };
    assert!(reply(100).starts_with(r#"{"results""#));
    assert!(reply(1_000).contains("the request takes too much work"));
}

#[test]
fn tcsh_keeps_an_event_that_batch_refers_to() {
    let lines = [": kiwi", ": b", ": c", ": x !1:0", ": d", "echo !1:1"];
    let request = serde_json::json!({"dialect": "tcsh", "options": ["history=4"], "lines": lines});
    let reply = Run::of(Sandbox::new().command(HISTX).arg("batch"), request.to_string()).text();
    assert!(reply.contains("echo kiwi"), "{reply}");
}

#[test]
fn batch_answers_each_request_before_the_next_and_outlives_bad_ones() {
    let sandbox = Sandbox::new();
    let mut child = sandbox
        .command(HISTX)
        .arg("batch")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut replies) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    let requests = [
        r#"{"dialect": "zsh", "history": ["cp a.c /srv/b.c"], "lines": ["cd !$:h", "!cp:p", "!nope", "!!:0"], "other": 1}"#,
        "not json",
        r#"{"dialect": "ksh", "lines": []}"#,
        r#"{"dialect": "bash", "options": ["histverfy"], "lines": []}"#,
        r#"{"dialect": "bash", "lines": ["a", "", "!!"]}"#,
    ];
    let transcript = requests.map(|request| {
        writeln!(input, "{request}").unwrap();
        replies.next().unwrap().unwrap()
    });
    drop(input);
    assert!(child.wait().unwrap().success());
    insta::assert_snapshot!(transcript.join("\n"));
}
