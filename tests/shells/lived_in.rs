//! History files as they are in people's homes and containers.

use std::{fs, os::unix::fs::PermissionsExt};

use crate::{
    sandbox::{HISTX, Run, Sandbox},
    terminal::Terminal,
};

fn commands(sandbox: &Sandbox, file: &str) -> Vec<String> {
    sandbox.histx(&["export", file, "--to", "nu"]).text().lines().map(str::to_owned).collect()
}

#[test]
fn the_korn_shells_files_are_healthy() {
    for shell in ["ksh", "mksh"] {
        let sandbox = Sandbox::new();
        let file = sandbox.path("h");
        let mut terminal = Terminal::start(
            &sandbox,
            &[shell],
            &[("HISTFILE", file.to_str().unwrap()), ("PS1", "ready#> "), ("PS2", "+ ")],
        );
        terminal.expect(">").enter("echo 'a", "\n+").enter("b'", "\nb\nready#>").send("exit\r");
        assert_eq!(terminal.exit_status(), 0);
        assert_eq!(commands(&sandbox, "h"), [r"echo 'a<\n>b'", "exit"], "{shell}");
        assert_eq!(sandbox.histx(&["repair", "h"]).text(), "h: no damage\n");
        sandbox.histx(&["--file", "h", "add", "x"]).assert_fails(1, &format!("the {shell} format"));
    }
}

#[test]
fn a_default_bash_adds_events_of_its_own_after_ours() {
    let sandbox = Sandbox::new();
    let histx = |args: &[&str]| sandbox.histx(&[&["--dialect", "bash"], args].concat()).text();
    histx(&["add", "echo a\necho b"]);
    Run::of(
        sandbox.command("setsid").args(["-w", "bash", "--norc", "-i"]),
        "echo one\necho two\necho three\n",
    )
    .text();
    assert_eq!(histx(&["--print", "r"]), "echo three\n");
    histx(&["history", "-d", "-1"]);
    histx(&["-o", "HISTFILESIZE=5", "add", "echo new"]);
    assert_eq!(
        commands(&sandbox, ".bash_history"),
        [r"echo a<\n>echo b", "echo one", "echo two", "echo new"]
    );
}

#[test]
fn a_secret_that_is_typed_is_not_shown() {
    let sandbox = Sandbox::new();
    sandbox.write(".zsh_history", "login hunter2\nls\n");
    let start = || Terminal::start(&sandbox, &[HISTX, "delete", "--contains", "-"], &[]);
    let mut interrupted = start();
    interrupted.expect("shown):").send("login\x03");
    assert_ne!(interrupted.exit_status(), 0);
    let mut terminal = start();
    terminal.expect("shown):").enter("hunter2", "each in turn]").send("y\r");
    assert_eq!((terminal.exit_status(), sandbox.read(".zsh_history")), (0, b"ls\n".to_vec()));
    assert!(!terminal.screen().contains("hunter2"));
}

/// Mounting and changing owners take root, so anyone else is asked by sudo.
fn as_root(sandbox: &Sandbox, script: &str) -> String {
    let words = ["sudo", "unshare", "--mount", "sh", "-ec", script, HISTX];
    let words = &words[usize::from(rustix::process::geteuid().is_root())..];
    Run::of(sandbox.command(words[0]).args(&words[1..]), "").text()
}

const DAMAGED: &str = ": 1700000000:0;a\n\n";

#[test]
fn a_bind_mounted_file_is_rewritten_in_place() {
    let sandbox = Sandbox::new();
    sandbox.write("outside", DAMAGED);
    let script = r#"touch h; mount --bind outside h; "$0" repair h >/dev/null; cat outside; ls"#;
    assert_eq!(as_root(&sandbox, script), ": 1700000000:0;a\nh\nh.bak\noutside\n");
}

#[test]
fn a_file_whose_group_or_folder_is_not_ours_is_rewritten_in_place() {
    for folders_owner in ["nobody", "root"] {
        let sandbox = Sandbox::new();
        sandbox.write("d/h", DAMAGED);
        fs::create_dir(sandbox.path("tmp")).unwrap();
        fs::set_permissions(sandbox.root(), fs::Permissions::from_mode(0o755)).unwrap();
        let script = format!(
            r#"cp "$0" histx; chown {folders_owner} d; chown nobody:root d/h tmp; chmod 640 d/h
            TMPDIR=$PWD/tmp setpriv --reuid nobody --regid nogroup --clear-groups ./histx repair d/h >/dev/null
            stat -c '%U %G %a' d/h; cat d/h */h.bak; rm -r d tmp"#
        );
        assert_eq!(
            as_root(&sandbox, &script),
            format!("nobody root 640\n: 1700000000:0;a\n{DAMAGED}")
        );
    }
}

#[test]
fn a_rewrite_in_place_that_is_killed_at_any_sync_leaves_no_copy_for_good() {
    for sync in 1..=3 {
        let sandbox = Sandbox::new();
        sandbox.write("h", "secret\nls\npwd\n");
        let kill = format!("inject=fsync:signal=KILL:when={sync}");
        let mut strace = sandbox.command("strace");
        strace.args([
            "-o",
            "/dev/null",
            "-e",
            &kill,
            HISTX,
            "--format",
            "nu",
            "export",
            "h",
            "--to",
            "nu",
            "--output",
            "h",
        ]);
        assert_eq!(Run::of(&mut strace, "").status, None);
        sandbox.histx(&["--format", "nu", "delete", "h", "--contains", "secret"]).text();
        assert_eq!(
            (sandbox.read("h"), fs::read_dir(sandbox.root()).unwrap().count()),
            (b"ls\npwd\n".to_vec(), 1)
        );
    }
}

#[test]
fn a_file_system_that_cannot_sync_or_lock_is_no_obstacle() {
    let sandbox = Sandbox::new();
    sandbox.write(".bash_history", "a\r\n");
    let mut strace = sandbox.command("strace");
    strace.args([
        "-o",
        "/dev/null",
        "-e",
        "inject=fsync,flock:error=EOPNOTSUPP",
        HISTX,
        "repair",
        ".bash_history",
    ]);
    Run::of(&mut strace, "").text();
    assert_eq!(sandbox.read(".bash_history"), b"a\n");
}

/// Only then does the shell stop the loop that `add` is in.
#[test]
fn ctrl_c_at_any_step_ends_add_by_that_signal() {
    // Before the lock is taken, after the write, and on the way out.
    let steps =
        [("rt_sigprocmask", 1, "a\n"), ("write", 1, "a\nb\n"), ("sigaltstack", 3, "a\nb\n")];
    for (call, count, expected) in steps {
        let sandbox = Sandbox::new();
        sandbox.write("h", "a\n");
        let interrupt = format!("inject={call}:signal=INT:when={count}");
        let mut command = sandbox.command("env");
        command.args(["--default-signal=INT", "strace", "-o", "/dev/null", "-e", &interrupt]);
        let run = Run::of(command.args([HISTX, "--format", "nu", "--file", "h", "add", "b"]), "");
        assert_eq!((run.status, sandbox.read("h")), (None, expected.into()), "{call}");
    }
}
