//! What `search` and `delete` do only on a terminal.

use std::fs;

use crate::{
    sandbox::{Run, Sandbox},
    terminal::Terminal,
};

#[test]
fn deleting_secrets_shows_them_masked_and_asks_first() {
    for (answer, status, left) in [("\r", 1, "mysql -phunter22\nls\n"), ("y\r", 0, "ls\n")] {
        let sandbox = Sandbox::new();
        sandbox.write(".zsh_history", "mysql -phunter22\nls\n");
        let mut histx = Terminal::start(&sandbox, &["histx", "delete", "--secrets"], &[]);
        histx
            .expect("1  mysql -p***\nRemove these commands? No backup is kept. [y/N]")
            .send(answer);
        assert_eq!((histx.exit_status(), sandbox.read(".zsh_history")), (status, left.into()));
    }
}

#[test]
fn slow_work_shows_progress_and_then_erases_it() {
    let sandbox = Sandbox::new();
    Run::of(sandbox.command("mkfifo").arg("slow"), "").text();
    let mut pipe = fs::File::options().read(true).write(true).open(sandbox.path("slow")).unwrap();
    let mut histx = Terminal::start(&sandbox, &["histx", "search", "ls", "--file", "slow"], &[]);
    assert!(histx.expect(" s").screen().starts_with("histx: searching: "));
    std::io::Write::write_all(&mut pipe, b"ls -l\n").unwrap();
    drop(pipe);
    assert!(!histx.expect("slow  ls -l").screen().contains("searching"));
}

#[test]
fn a_match_is_coloured_and_the_command_cannot_set_colours() {
    let sandbox = Sandbox::new();
    sandbox.write(".zsh_history", "echo \x1b[32m make it\n");
    let line = format!("'{}' search make", crate::sandbox::HISTX);
    let shown = Run::of(sandbox.command("script").args(["-qec", &line, "/dev/null"]), "").text();
    assert!(
        shown.contains(" \x1b[1;31mmake\x1b[0m it") && !shown.contains("\x1b[32m"),
        "{shown:?}"
    );
}
