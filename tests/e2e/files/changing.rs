//! What a rewrite reports, keeps and leaves behind.

use std::fs;

use super::{histx, names};
use crate::sandbox::Sandbox;

const REWRITES: [(&str, &str); 6] = [
    ("merge h other --output h", "h: 2 events before, 3 after"),
    ("export h --to fish --output h", "2 after, converted from zsh to fish"),
    ("repair h", "backup: h.bak"),
    ("delete h --match a", "backup: h.bak"),
    ("--file h --dialect bash history -d 1", "h: 2 events before, 1 after"),
    ("-o SAVEHIST=1 merge h other --output h", "backup: h.bak"),
];
const OLD: &str = ": 1700000001:0;a\n\n: 1700000002:0;b\n";

fn two_files() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("h", OLD);
    sandbox.write("other", ": 1700000000:0;c\n");
    sandbox
}

#[test]
fn a_rewrite_is_reported_and_names_each_backup() {
    for (line, report) in REWRITES {
        let sandbox = two_files();
        let done = histx(&sandbox, &[], line);
        assert!(done.status == Some(0) && done.stderr.contains(report), "{line}: {done:?}");
        assert_eq!(
            fs::read(sandbox.path("h.bak")).ok(),
            done.stderr.contains("h.bak").then(|| OLD.into()),
            "{line}"
        );
    }
}

#[test]
fn a_dry_run_gives_the_report_and_writes_nothing() {
    let others = [
        ("--file h add x", "nothing was added"),
        ("merge h other --output new", "0 events before, 3 after"),
    ];
    for (line, report) in REWRITES.into_iter().chain(others) {
        let sandbox = two_files();
        let done = histx(&sandbox, &[], &format!("--dry-run {line}"));
        assert!(
            done.status == Some(0)
                && done.stderr.contains(report)
                && done.stderr.contains("dry run"),
            "{line}: {done:?}"
        );
        assert_eq!((sandbox.read("h"), names(&sandbox).len()), (OLD.into(), 2), "{line}");
    }
}

#[test]
fn a_bad_argument_is_found_before_the_first_write() {
    for line in ["merge h other --output h", "export h --to fish --output h", "--file h add x"] {
        let sandbox = two_files();
        histx(&sandbox, &[], &format!("-o SAVEHIST=abc {line}")).assert_fails(2, "SAVEHIST");
        assert_eq!((sandbox.read("h"), names(&sandbox).len()), (OLD.into(), 2), "{line}");
    }
}

#[test]
fn a_hard_link_that_is_left_behind_is_mentioned() {
    let sandbox = two_files();
    fs::hard_link(sandbox.path("h"), sandbox.path("link")).unwrap();
    assert!(histx(&sandbox, &[], "repair h").stderr.contains("hard link"));
    assert_eq!(sandbox.read("link"), OLD.as_bytes());
}

#[test]
fn a_leftover_goes_unless_it_may_be_the_only_whole_copy() {
    let sandbox = Sandbox::new();
    sandbox.write("h", "secret\nls\nls\n");
    sandbox.write("h.histx-aaaaaaaaaaaa", "secret\n");
    sandbox.write("h.histx-bbbbbbbbbbbb.whole", "secret\nls\n");
    sandbox.write("h.histx-cccccccccccc.whole", "more\n");
    let done = histx(&sandbox, &[], "--format nu delete h --contains secret");
    assert!(
        done.stderr.contains("only partly written") && done.stderr.contains("cccc.whole"),
        "{done:?}"
    );
    assert_eq!(names(&sandbox), ["h", "h.histx-cccccccccccc.whole"]);
}

#[test]
fn syncing_two_plain_files_settles() {
    let sandbox = Sandbox::new();
    let shared: String = (0..1_000).map(|index| format!("echo {}\n", index % 7)).collect();
    sandbox.write("desk", format!("{shared}at desk\n"));
    sandbox.write("laptop", format!("{shared}on laptop\n"));
    for _ in 0..3 {
        histx(&sandbox, &[], "merge desk laptop --output desk").text();
        histx(&sandbox, &[], "merge laptop desk --output laptop").text();
        assert_eq!(
            [sandbox.read("desk"), sandbox.read("laptop")],
            [format!("{shared}at desk\non laptop\n").as_bytes(); 2]
        );
    }
}
