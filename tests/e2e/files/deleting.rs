//! `delete`.

use super::{histx, names};
use crate::sandbox::{HISTX, Run, Sandbox};

fn history() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(".zsh_history", "ls\ncd a\nlogin \\\n-p hunter2\nls\n");
    sandbox
}

#[test]
fn a_secret_from_stdin_goes_with_no_backup_and_its_copies_are_named() {
    let sandbox = history();
    sandbox.write(".zsh_history.bak", "hunter2\n");
    let done = Run::of(sandbox.command(HISTX).args(["delete", "--contains", "-"]), "hunter2\n");
    for said in ["removed 1 event", ".zsh_history.bak: this file has a secret too", "fc -R"] {
        assert!(done.status == Some(0) && done.stderr.contains(said), "{done:?}");
    }
    assert!(!done.stderr.contains("hunter2"));
    assert_eq!(
        (sandbox.read(".zsh_history"), names(&sandbox).len()),
        (b"ls\ncd a\nls\n".to_vec(), 2)
    );
}

#[test]
fn selectors_add_up_and_a_dry_run_lists_what_would_go() {
    let sandbox = history();
    let line = "delete --match c?*a --match l --duplicates --contains hunter2 --mask";
    let listed = histx(&sandbox, &[], &format!("{line} --dry-run")).text();
    assert_eq!(listed, "    1  ls\n    2  cd a\n    3  login \n-p ***\n");
    assert!(
        histx(&sandbox, &[], line).stderr.contains("removed 2 events, and masked the text in 1")
    );
    assert_eq!(sandbox.read(".zsh_history"), b"login \\\n-p ***\nls\n");
}

#[test]
fn nothing_to_go_by_is_a_usage_error() {
    let sandbox = history();
    let cases = [
        ("delete", "say what to delete"),
        ("delete --contains=", "empty"),
        ("delete --contains -", "empty"),
        ("delete --match=", "empty"),
        ("delete --match [", "pattern"),
        ("delete --duplicates --mask", "--contains"),
    ];
    for (line, cause) in cases {
        histx(&sandbox, &[], line).assert_fails(2, cause);
    }
    assert_eq!(
        (sandbox.read(".zsh_history"), names(&sandbox).len()),
        (history().read(".zsh_history"), 1)
    );
}
