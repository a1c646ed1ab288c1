//! Signals, and being killed.

use std::{
    fs::File,
    io::Write,
    os::unix::process::ExitStatusExt,
    process::{Child, Stdio},
    thread,
    time::Duration,
};

use rustix::process::{Pid, Signal, kill_process};

use super::names;
use crate::sandbox::{HISTX, Sandbox};

/// A merge of `h` with a pipe, which has been read from and has not ended.
fn merge_that_waits(sandbox: &Sandbox, script: &str) -> Child {
    sandbox.write("h", ": 1700000000:0;a\n");
    let mut command = sandbox.command("sh");
    command.args(["-c", script, "sh", HISTX, "merge", "h", "/dev/stdin", "--output", "h"]);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    // More than a pipe holds.
    child.stdin.as_mut().unwrap().write_all(&b"\n".repeat(1 << 20)).unwrap();
    child
}

#[test]
fn a_signal_ends_a_wait_on_a_pipe_by_that_signal() {
    let sandbox = Sandbox::new();
    let mut child = merge_that_waits(&sandbox, r#"exec "$@""#);
    let _still_open = child.stdin.take();
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    assert_eq!((child.wait().unwrap().signal(), names(&sandbox)), (Some(15), vec!["h".to_owned()]));
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let sandbox = Sandbox::new();
    let mut child = merge_that_waits(&sandbox, r#"trap '' HUP; exec "$@""#);
    kill_process(Pid::from_child(&child), Signal::HUP).unwrap();
    child.stdin.take().unwrap().write_all(b": 1700000001:0;b\n").unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(sandbox.read("h"), b": 1700000000:0;a\n: 1700000001:0;b\n");
}

#[test]
fn a_signal_leaves_no_lock_behind() {
    let sandbox = Sandbox::new();
    // While this is held, histx sits with tcsh's lock file taken.
    let held = File::open(sandbox.write("h", "#+1700000000\na\n")).unwrap();
    held.lock().unwrap();
    let mut child = sandbox
        .command(HISTX)
        .args(["--file", "h", "add", "b"])
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while !sandbox.path("h.lock").is_symlink() {
        assert!(child.try_wait().unwrap().is_none());
        thread::yield_now();
    }
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    assert_eq!((child.wait().unwrap().signal(), names(&sandbox)), (Some(15), vec!["h".to_owned()]));
}

#[test]
fn writers_killed_at_random_points_never_damage_the_file() {
    let mut random = fastrand::Rng::with_seed(1);
    for format in ["zsh", "bash", "tcsh", "fish", "json"] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "seed",
            (0..3_000)
                .map(|index| format!(": {}:0;echo {index}\n", 1_700_000_000 + index))
                .collect::<String>(),
        );
        sandbox.histx(&["--file", "seed", "export", "--to", format, "--output", "h"]).text();
        let mut before = sandbox.read("h");
        for _ in 0..8 {
            let rewrites = [
                &["export", "--to", format, "--output", "h"][..],
                &["delete", "--contains", "secret"],
            ];
            let adds = random.bool();
            let args = if adds { &["add", "echo new"] } else { random.choice(rewrites).unwrap() };
            sandbox.histx(&["--file", "h", "add", "secret"]).text();
            let mut child = sandbox
                .command(HISTX)
                .args(["--file", "h"])
                .args(args)
                .stderr(Stdio::null())
                .spawn()
                .unwrap();
            thread::sleep(Duration::from_micros(random.u64(..if adds { 12_000 } else { 120_000 })));
            child.kill().unwrap();
            child.wait().unwrap();
            let after = sandbox.read("h");
            assert!(after.starts_with(&before), "{format}");
            sandbox.histx(&["--file", "h", "check"]).text();
            // This also removes the temporary file of a killed rewrite.
            let deleted = sandbox.histx(&["--file", "h", "delete", "--contains", "secret"]);
            assert!(
                deleted.status == Some(0) && !deleted.stderr.contains("still has"),
                "{deleted:?}"
            );
            before = sandbox.read("h");
        }
        // The lock of a killed histx holds nobody up.
        sandbox.histx(&["--file", "h", "add", "echo last"]).text();
    }
}
