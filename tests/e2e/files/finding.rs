//! Which file is meant, what it is taken for, and what is said about both.

use std::{fs, os::unix::fs::MetadataExt};

use serde_json::{Value, json};

use super::{histx, names};
use crate::sandbox::{HISTX, Run, Sandbox};

#[test]
fn with_no_file_it_names_the_usual_place() {
    let sandbox = Sandbox::new();
    for line in ["export --to fish", "check", "repair", "files", "expand !!", "delete --duplicates"]
    {
        let done = histx(&sandbox, &[], line);
        assert!(
            done.stdout.is_empty() && done.stderr.contains("such as ~/.zsh_history;"),
            "{line}: {done:?}"
        );
    }
    assert_eq!(
        (histx(&sandbox, &[], "expand ls").stderr, names(&sandbox)),
        (String::new(), vec![])
    );
}

#[test]
fn another_shells_histfile_is_left_alone() {
    for dialect in ["fish", "nu", "tcsh", "zsh"] {
        let sandbox = Sandbox::new();
        sandbox.write(".bash_history", "ls\n");
        let variables = [("HISTFILE", ".bash_history")];
        let added = histx(&sandbox, &variables, &format!("--dialect {dialect} add x"));
        assert!(added.stderr.contains("HISTFILE names .bash_history"), "{added:?}");
        assert_eq!(
            histx(&sandbox, &variables, &format!("--dialect {dialect} expand !!")).text(),
            "x\n"
        );
        // Where the shell is not one that histx knows, HISTFILE is all that it has.
        assert_eq!(
            histx(&sandbox, &[variables[0], ("SHELL", "/bin/dash")], "expand !!").text(),
            "ls\n"
        );
    }
}

#[test]
fn fishs_folder_is_private_and_an_empty_session_keeps_nothing() {
    let sandbox = Sandbox::new();
    let added = histx(&sandbox, &[("fish_history", "")], "--dialect fish add x");
    assert!(added.stderr.contains("keep no history") && names(&sandbox).is_empty(), "{added:?}");
    histx(&sandbox, &[], "--dialect fish add x").text();
    assert_eq!(fs::metadata(sandbox.path(".local/share/fish")).unwrap().mode() & 0o777, 0o700);
}

#[test]
fn a_plain_file_is_in_the_format_of_its_name_whatever_the_dialect() {
    let sandbox = Sandbox::new();
    sandbox.write("nushell/history.txt", "ls\n");
    assert_eq!(sandbox.histx(&["--file", "nushell/history.txt", "add", "echo —"]).stderr, "");
    assert_eq!(sandbox.read("nushell/history.txt"), "ls\necho —\n".as_bytes());
    histx(&sandbox, &[], "check nushell/history.txt").text();

    sandbox.write(".bash_history", "echo —\n: > log\n");
    sandbox.write("laptop", ": 1700000000:0;pwd\n");
    histx(&sandbox, &[], "merge .bash_history laptop --output .bash_history").text();
    assert_eq!(sandbox.read(".bash_history"), "echo —\n: > log\n#1700000000\npwd\n".as_bytes());
}

#[test]
fn a_guess_that_matters_is_said_once_and_is_not_enough_for_a_repair() {
    let sandbox = Sandbox::new();
    sandbox.write("h", "ls \\\n-l\r\n");
    for line in ["export h --to json", "check h", "--file h expand !!", "--file h history"] {
        assert_eq!(histx(&sandbox, &[], line).stderr.matches("assumed zsh").count(), 1, "{line}");
    }
    histx(&sandbox, &[], "repair h").assert_fails(1, "--format zsh");
    histx(&sandbox, &[], "repair h --format bash").text();
    assert_eq!(sandbox.read("h"), b"ls \\\n-l\n");
}

#[test]
fn a_dash_is_stdin_which_is_never_changed() {
    let sandbox = Sandbox::new();
    let piped = |line: &str| {
        Run::of(sandbox.command(HISTX).args(line.split(' ')), "    1  2023-11-14 22:13:20 ls\n")
    };
    for line in ["export - --to zsh", "--file - export --to zsh", "merge - - --to zsh"] {
        assert_eq!(piped(line).text(), ": 1700000000:0;ls\n");
    }
    assert_eq!(piped("--file - expand !!").text(), "ls\n");
    piped("--file - add x").assert_fails(1, "stream");
    assert!(names(&sandbox).is_empty());
}

#[test]
fn a_slip_in_the_arguments_gets_the_next_step() {
    let sandbox = Sandbox::new();
    sandbox.write("z", ": 1700000000:0;ls\n");
    sandbox.write("f", "- cmd: a\n");
    histx(&sandbox, &[], "export z --to fish --output f").assert_fails(1, "merge");
    histx(&sandbox, &[], "export z --to fish -o out").assert_fails(2, "--output");
    histx(&sandbox, &[], "--file f check z").assert_fails(2, "name the file once");
}

#[test]
fn files_lists_each_history_and_tells_the_default() {
    let sandbox = Sandbox::new();
    sandbox.write(".zsh_history", ": 1700000060:0;a\n: 1700000000:0;b\n");
    sandbox.write(".bash_history", "ls\n");
    sandbox.write(".sh_history", b"\x81\x01ls\n\0");
    sandbox.write(".local/share/fish/work_history", "- cmd: a\n");
    sandbox.write(".local/share/atuin/history.db", "SQLite format 3\0");
    let root = sandbox.root().to_str().unwrap();
    let listed = histx(&sandbox, &[("HISTFILE", ".bash_history"), ("SHELL", "/bin/zsh")], "files")
        .text()
        .replace(root, "~");
    let lines: Vec<_> =
        listed.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(
        lines,
        [
            "~/.zsh_history zsh 2 events 2023-11-14 22:14 default: zsh's usual file",
            "~/.bash_history bash 1 event -",
            "~/.local/share/fish/work_history fish 1 event -",
            "~/.local/share/atuin/history.db - - - ~/.local/share/atuin/history.db: this is a corrupt SQLite database, not a history file",
            "~/.sh_history ksh 1 event -",
        ]
    );
    let as_json =
        histx(&sandbox, &[("HISTFILE", ".bash_history")], "--dialect bash files --json").text();
    assert_eq!(
        serde_json::from_str::<Value>(as_json.lines().nth(1).unwrap()).unwrap(),
        json!({
            "path": format!("{root}/.bash_history"), "format": "bash", "events": 1, "newest": null,
            "default": true, "reason": "HISTFILE names it", "error": null,
        })
    );
}

#[test]
fn the_list_of_files_does_not_refer_to_itself() {
    let sandbox = Sandbox::new();
    sandbox.write(".local/share/fish/fish_history", "- cmd: ls\n");
    let said = histx(&sandbox, &[("SHELL", "/bin/sh")], "files").stderr;
    assert!(said.contains("--dialect") && !said.contains("histx files"), "{said}");
}
