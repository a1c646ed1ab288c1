//! Removing secrets from every history, and keeping them away.

use std::fs;

use super::{histx, names};
use crate::sandbox::Sandbox;

const WITH: &str = ": 1700000000:0;ls\n: 1700000001:0;login s3cret\n";
const WITHOUT: &str = ": 1700000000:0;ls\n";

fn text(sandbox: &Sandbox, name: &str) -> String {
    String::from_utf8(sandbox.read(name)).unwrap()
}

#[test]
fn a_secret_goes_from_every_history_and_its_copies() {
    let sandbox = Sandbox::new();
    let stamped = [
        ".zsh_history",
        ".zsh_history.bak.1",
        ".zsh_history.sync-conflict-20240502-094100-ABCDEFG",
        ".zsh_history.laptop",
        "zsh_history.bak",
        ".zsh_sessions/A1.history",
        ".zsh_sessions/A1.historynew",
    ];
    let plain = [
        ".bash_history",
        ".bash_history~",
        ".config/nushell/history.txt",
        ".config/nushell/history (conflicted copy).txt",
    ];
    stamped.iter().for_each(|name| _ = sandbox.write(name, WITH));
    plain.iter().for_each(|name| _ = sandbox.write(name, "ls\nlogin s3cret\n"));
    sandbox.write("notes.txt", "s3cret\n");
    let before = names(&sandbox);
    let forecast = histx(&sandbox, &[], "delete --all --contains s3cret --dry-run").text();
    assert_eq!(
        (forecast.matches("login s3cret").count(), text(&sandbox, ".zsh_history").as_str()),
        (11, WITH)
    );

    let done = histx(&sandbox, &[], "delete --all --contains s3cret");
    for said in ["removed 11 events", "a machine that has kept it", "fc -R", "history -c"] {
        assert!(done.status == Some(0) && done.stderr.contains(said), "{done:?}");
    }
    assert!(stamped.iter().all(|name| text(&sandbox, name) == WITHOUT));
    assert!(plain.iter().all(|name| text(&sandbox, name) == "ls\n"));
    assert_eq!((text(&sandbox, "notes.txt").as_str(), names(&sandbox)), ("s3cret\n", before));
}

#[test]
fn session_files_are_found_though_their_history_is_elsewhere() {
    let sandbox = Sandbox::new();
    sandbox.write(".local/state/zsh/history", WITHOUT);
    sandbox.write(".bash_sessions/A1.history", "ls\nlogin s3cret\n");
    histx(&sandbox, &[], "delete --all --contains s3cret").text();
    assert_eq!(text(&sandbox, ".bash_sessions/A1.history"), "ls\n");
}

#[test]
fn copies_are_cleaned_though_their_history_is_gone() {
    for name in [".zsh_history.bak", ".bash_history.old", ".zsh_sessions/A1.history"] {
        let sandbox = Sandbox::new();
        sandbox.write(name, WITH);
        histx(&sandbox, &[], "delete --all --contains s3cret").text();
        assert_eq!(text(&sandbox, name), WITHOUT);
    }
    histx(&Sandbox::new(), &[], "delete --all --contains x").assert_fails(1, "found no history");
}

#[test]
fn a_secret_that_stays_in_a_copy_or_a_hard_link_is_told() {
    let sandbox = Sandbox::new();
    fs::hard_link(sandbox.write(".zsh_history", WITH), sandbox.path("linked")).unwrap();
    histx(&sandbox, &[], "delete --all --contains s3cret").assert_fails(1, "another hard link");
    sandbox.write(".zsh_history.bak", "mysql -pswordfish9\n");
    assert!(
        histx(&sandbox, &[], "delete --secrets --yes")
            .stderr
            .contains(".bak: this file has a secret")
    );
}

#[test]
fn what_cannot_be_cleaned_is_named_and_left() {
    let cases: [(&str, &[u8], &str); 5] = [
        (".zsh_history.1.gz", b"\x1f\x8b\x08\0packed", "is compressed"),
        (".zsh_history.notes", b"my password is s3cret\n", "may not be a history"),
        (".zsh_history.old.sh", b"grep s3cret\n", "may not be a history"),
        (
            ".zsh_history.swp",
            b"b0VIM\x01\x02\x03\x04\x05\x06\x07\x08\x0es3cret",
            "may not be a history",
        ),
        (".sh_history", b"\x81\x01login s3cret\n\0", "cannot write the ksh format"),
    ];
    for (name, content, cause) in cases {
        let sandbox = Sandbox::new();
        sandbox.write(".zsh_history", WITH);
        sandbox.write(name, content);
        let done = histx(&sandbox, &[], "delete --all --contains s3cret");
        done.assert_fails(1, cause);
        assert!(done.stderr.contains(name), "{done:?}");
        assert_eq!(
            (sandbox.read(name), text(&sandbox, ".zsh_history")),
            (content.into(), WITHOUT.into())
        );
    }
}

#[test]
fn other_selectors_leave_the_copies_alone() {
    let sandbox = Sandbox::new();
    [".zsh_history", ".zsh_history.old", ".bash_history"]
        .iter()
        .for_each(|name| _ = sandbox.write(name, "ls\ncd\n"));
    histx(&sandbox, &[], "delete --all --regex ^cd").text();
    let left = [".zsh_history", ".bash_history", ".zsh_history.old", ".bash_history.bak"]
        .map(|name| text(&sandbox, name));
    assert_eq!(left, ["ls\n", "ls\n", "ls\ncd\n", "ls\ncd\n"]);
}

#[test]
fn a_filter_narrows_a_deletion_or_selects_alone() {
    let all = ": 1600000000:0;a s3cret\n: 1600000001:0;b\nc s3cret\n: 1700000000:0;d s3cret\n";
    let cases = [
        ("--until 2021-01-01", "c s3cret\n: 1700000000:0;d s3cret\n", "1 event was left out"),
        (
            "--contains s3cret --since 2021-01-01",
            &all[..all.len() - 24],
            "the filters left them out: 2",
        ),
    ];
    for (arguments, left, said) in cases {
        let sandbox = Sandbox::new();
        sandbox.write(".zsh_history", all);
        let done = histx(&sandbox, &[], &format!("delete {arguments}"));
        assert!(done.status == Some(0) && done.stderr.contains(said), "{done:?}");
        assert_eq!(text(&sandbox, ".zsh_history"), left);
        assert_eq!(
            fs::exists(sandbox.path(".zsh_history.bak")).unwrap(),
            !arguments.contains("s3cret")
        );
    }
}

#[test]
fn a_masked_event_stays_masked_on_both_machines() {
    let fish = "- cmd: cat s3cret\n  when: 1700000001\n  paths:\n    - s3cret\n";
    for content in [WITH, "#1700000000\ns3cret\n", fish] {
        let sandbox = Sandbox::new();
        sandbox.write("desk", content);
        sandbox.write("laptop", content);
        histx(&sandbox, &[], "delete desk --contains s3cret --mask").text();
        let masked = text(&sandbox, "desk");
        histx(&sandbox, &[], "merge desk laptop --output desk").text();
        assert!(
            histx(&sandbox, &[], "merge laptop desk --output laptop")
                .stderr
                .contains("masked copies")
        );
        assert_eq!([text(&sandbox, "desk"), text(&sandbox, "laptop")], [&*masked; 2]);
        assert_eq!(names(&sandbox), ["desk", "laptop"]);
    }
}
