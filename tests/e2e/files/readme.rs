//! The README's lines for history files, as a user would paste them.

use std::{fs, os::unix::fs::PermissionsExt, path::Path};

use crate::sandbox::{HISTX, Run, Sandbox};

/// The line that follows the comment `# task`.
fn line_for(task: &str) -> &'static str {
    let lines = include_str!("../../../README.md").lines();
    lines.skip_while(|line| !line.starts_with(&format!("# {task}"))).nth(1).unwrap()
}

fn run(sandbox: &Sandbox, task: &str, stdin: &str) -> String {
    run_line(sandbox, line_for(task), stdin)
}

fn run_line(sandbox: &Sandbox, line: &str, stdin: &str) -> String {
    let folders = [sandbox.path("bin"), Path::new(HISTX).parent().unwrap().into(), "/bin".into()];
    Run::of(
        sandbox
            .command("/bin/sh")
            .args(["-ec", line])
            .env("PATH", std::env::join_paths(folders).unwrap()),
        stdin,
    )
    .text()
}

#[test]
fn moving_to_another_shell() {
    let sandbox = Sandbox::new();
    sandbox.write(".zsh_history", ": 1700000000:0;a\n");
    for _ in 0..2 {
        run(&sandbox, "Move", "");
        assert_eq!(
            sandbox.read(".local/share/fish/fish_history"),
            b"- cmd: a\n  when: 1700000000\n"
        );
    }
}

#[test]
fn syncing_two_machines() {
    let sandbox = Sandbox::new();
    sandbox.write(".zsh_history", ": 1700000000:0;a\n: 1700000002:0;c\n");
    sandbox.write("laptop/.zsh_history", ": 1700000000:0;a\n: 1700000001:0;b\n");
    // A folder stands in for the other machine.
    let ssh = sandbox.write("bin/ssh", "#!/bin/sh\ncd \"$1\" && shift && exec \"$@\"\n");
    fs::set_permissions(ssh, fs::Permissions::from_mode(0o755)).unwrap();
    run(&sandbox, "Sync", "");
    assert_eq!(
        sandbox.read(".zsh_history"),
        b": 1700000000:0;a\n: 1700000001:0;b\n: 1700000002:0;c\n"
    );
}

#[test]
fn removing_a_secret() {
    let sandbox = Sandbox::new();
    sandbox.write(".zsh_history", "login hunter2\nls\n");
    run(&sandbox, "Remove", "hunter2\n");
    assert_eq!(sandbox.read(".zsh_history"), b"ls\n");
}

#[test]
fn searching_and_counting() {
    let sandbox = Sandbox::new();
    sandbox.write(".zsh_history", "ls\n");
    sandbox.write(".bash_history", "docker run x\n");
    assert!(run(&sandbox, "Find", "").ends_with(".bash_history  docker run x\n"));
    assert!(run(&sandbox, "See", "").contains("docker run  1"));
}

#[test]
fn listing_and_masking_secrets() {
    let sandbox = Sandbox::new();
    let names = [".bash_history", ".bash_history.bak"];
    names.iter().for_each(|name| _ = sandbox.write(name, "mysql -phunter22\n"));
    assert!(run(&sandbox, "List", "").contains("mysql -p***"));
    // With no terminal, only `--yes` answers the question.
    let line = format!("{} --yes", line_for("Mask"));
    run_line(&sandbox, &line, "");
    assert_eq!(names.map(|name| sandbox.read(name)), [b"mysql -p***\n"; 2]);
}
