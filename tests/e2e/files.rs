//! The commands that work on history files.

mod changing;
mod deleting;
mod finding;
mod gate;
mod listings;
mod losing_nothing;
mod merging;
mod readme;
mod released;
mod searching;
mod secrets;
mod signals;
mod sweeping;

use std::fs;

use crate::sandbox::{HISTX, Run, Sandbox};

fn names(sandbox: &Sandbox) -> Vec<String> {
    let mut names: Vec<_> = fs::read_dir(sandbox.root())
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    // It has only the list of our backups.
    let is_ours = |name: &str| {
        name == ".local"
            && sandbox.path(".local/state/histx").exists()
            && !sandbox.path(".local/share").exists()
    };
    names.retain(|name| !is_ours(name));
    names.sort();
    names
}

/// Runs `line`, whose words have no blanks in them, with these variables.
fn histx(sandbox: &Sandbox, variables: &[(&str, &str)], line: &str) -> Run {
    Run::of(sandbox.command(HISTX).envs(variables.iter().copied()).args(line.split(' ')), "")
}

#[test]
fn add_follows_the_options_and_no_exported_size() {
    let sandbox = Sandbox::new();
    sandbox.write("h", "a\nb\n");
    let add = |options: &[&str], command| {
        let options = options.iter().flat_map(|option| ["-o", option]);
        Run::of(
            sandbox
                .command(HISTX)
                .args(options)
                .args(["--dialect", "bash", "--file", "h", "add", "--", command])
                .env("HISTFILESIZE", "1"),
            "",
        )
    };
    for (option, command) in [
        ("HISTCONTROL=ignoreboth", "b"),
        ("HISTCONTROL=ignoreboth", " x"),
        ("HISTIGNORE=l?:cd *", "ls"),
        ("HISTSIZE=1", "-c"),
    ] {
        add(&[option], command).text();
    }
    assert_eq!(sandbox.read("h"), b"a\nb\n-c\n");
    assert!(add(&["HISTFILESIZE=3"], "d\ne").stderr.contains("1 multi-line command"));
    assert_eq!(sandbox.read("h"), b"-c\nd\ne\n");
}

#[test]
fn export_counts_what_is_lost_and_replaces_no_other_history() {
    let sandbox = Sandbox::new();
    sandbox.write("h", ": 1700000000:5;a\n: 1700000001:7;b\n");
    sandbox.write("other", "precious\n");
    let export =
        |output| sandbox.histx(&["--file", "h", "export", "--to", "bash", "--output", output]);
    export("other").assert_fails(1, "other: the file exists");
    assert!(export("new").stderr.contains("2 durations dropped"));
    assert_eq!(
        (sandbox.read("new"), sandbox.read("other")),
        (b"#1700000000\na\n#1700000001\nb\n".to_vec(), b"precious\n".to_vec())
    );
    assert!(export("h").stderr.contains("backup: h.bak"));
    assert_eq!(sandbox.read("h"), sandbox.read("new"));
}

#[test]
fn merge_takes_any_formats_and_a_pipe() {
    let sandbox = Sandbox::new();
    sandbox.write("z", ": 1700000003:0;c\n: 1700000001:0;a\n");
    let fish = "- cmd: a\n  when: 1700000001\n- cmd: b\n  when: 1700000002\n";
    let merged =
        Run::of(sandbox.command(HISTX).args(["merge", "z", "/dev/stdin", "z", "--to", "nu"]), fish);
    assert_eq!(merged.text(), "a\nb\nc\n");
    sandbox.write("f", fish);
    sandbox.histx(&["merge", "z", "f", "--output", "f"]).text();
    assert_eq!(sandbox.read("f"), format!("{fish}- cmd: c\n  when: 1700000003\n").as_bytes());
    sandbox.histx(&["merge", "z", "missing", "--output", "out"]).assert_fails(1, "missing");
    assert_eq!(names(&sandbox), ["f", "z"]);
}

#[test]
fn check_finds_what_repair_mends() {
    let sandbox = Sandbox::new();
    sandbox.write("h", ": 1:0;a\n\0\0: 2:0;b\n");
    sandbox.write("h.bak", "an older backup");
    let histx = |command| sandbox.histx(&["--file", "h", command]);
    let checked = histx("check");
    assert!(checked.status == Some(1) && checked.stdout.starts_with(b"h: line 2: NUL"));
    histx("repair").text();
    assert_eq!([histx("check").text(), histx("repair").text()], ["h: no damage\n"; 2]);
    assert_eq!(names(&sandbox), ["h", "h.bak", "h.bak.1"]);
    assert_eq!(
        (sandbox.read("h"), sandbox.read("h.bak.1").len()),
        (b": 1:0;a\n: 2:0;b\n".to_vec(), 18)
    );
}

#[test]
fn a_full_disk_leaves_the_old_file() {
    let sandbox = Sandbox::new();
    let (old, long) = (": 1:0;a\n".repeat(60), "x".repeat(5_000));
    sandbox.write("h", &old);
    for args in [&["add", &long][..], &["export", "--to", "json", "--output", "h"]] {
        let limited = Run::of(
            sandbox
                .command("sh")
                .args(["-c", r#"ulimit -f 2; exec "$@""#, "sh", HISTX, "--file", "h"])
                .args(args),
            "",
        );
        limited.assert_fails(1, "h: ");
        assert_eq!(
            (sandbox.read("h"), names(&sandbox)),
            (old.clone().into(), vec!["h".to_owned()])
        );
    }
}

#[test]
fn only_a_shells_own_folder_is_made_for_an_output() {
    let (sandbox, own) = (Sandbox::new(), ".local/share/fish/fish_history");
    sandbox.write("h", ": 1700000000:0;a\n");
    let run = |line: &str| histx(&sandbox, &[], line);
    run(&format!("merge typo {own} --output {own}")).assert_fails(1, "typo: No such file");
    run("merge h --output typo/fish_history").assert_fails(1, "make the folder typo");
    run(&format!("merge h {own} --output {own} --dry-run")).text();
    assert_eq!(names(&sandbox), ["h"]);
    assert!(run(&format!("export h --to fish --output {own}")).stderr.contains("made this folder"));
    assert_eq!(sandbox.read(own), b"- cmd: a\n  when: 1700000000\n");
}
