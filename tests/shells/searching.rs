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
            .expect("1  mysql -p***  # secret in an option\nRemove these commands? No backup is kept. [y/N, or e for each in turn]")
            .send(answer);
        assert_eq!((histx.exit_status(), sandbox.read(".zsh_history")), (status, left.into()));
    }
}

#[test]
fn each_finding_can_be_answered_and_other_uses_of_its_text_are_asked_about() {
    let sandbox = Sandbox::new();
    sandbox.write(".zsh_history", "mysql -phunter22\nmysql -pairflow\n./deploy hunter22\n");
    let mut histx = Terminal::start(&sandbox, &["histx", "delete", "--secrets", "--mask"], &[]);
    histx
        .expect("each in turn]")
        .enter("e", "1  mysql -p***  # secret in an option\nMask it? [y/N]");
    histx.enter("y", "2  mysql -p***  # secret in an option\nMask it? [y/N]");
    histx.enter("n", "3  ./deploy ***\nMask it in these too? [y/N, or e for each in turn]");
    assert_eq!(histx.send("y\r").exit_status(), 0);
    assert_eq!(sandbox.read(".zsh_history"), b"mysql -p***\nmysql -pairflow\n./deploy ***\n");
    assert!(!histx.screen().contains("hunter22") && !histx.screen().contains("airflow"));
}

#[test]
fn a_stray_key_at_the_hidden_prompt_shows_what_it_would_cost() {
    let (sandbox, history) = (Sandbox::new(), ": 1700000000:0;make\n".repeat(500));
    [".zsh_history", ".zsh_history.bak"].iter().for_each(|name| _ = sandbox.write(name, &history));
    let mut histx =
        Terminal::start(&sandbox, &["histx", "delete", "--contains", "-", "--all"], &[]);
    histx.expect("shown):").enter("e", "each in turn]");
    assert_eq!(histx.screen().matches(": 500 commands").count(), 2, "{}", histx.screen());
    assert_eq!((histx.send("\r").exit_status(), sandbox.read(".zsh_history")), (1, history.into()));
}

#[test]
fn a_paste_at_the_hidden_prompt_is_taken_whole_and_the_shell_gets_none() {
    for paste in ["KEY-ONE\rKEY-TWO\r", "\x1b[200~KEY-ONE\nKEY-TWO\n\x1b[201~\r"] {
        let sandbox = Sandbox::new();
        sandbox.write(".zsh_history", "echo 'KEY-ONE\\\nKEY-TWO'\necho KEY-ONE\n");
        let script = "histx delete --contains - --yes; printf 'next?'; read line; echo \"[$line]\"";
        let mut shell = Terminal::start(&sandbox, &["sh", "-c", script], &[]);
        shell.expect("shown):").send(paste).expect("next?").enter("typed", "[typed]");
        assert_eq!(sandbox.read(".zsh_history"), b"echo KEY-ONE\n");
        assert!(!shell.screen().contains("KEY"));
    }
}

#[test]
fn a_files_name_and_a_wrong_argument_cannot_control_the_terminal() {
    let sandbox = Sandbox::new();
    let file = sandbox.write("a\u{9b}2J.zsh_history", "ls\n");
    let calls = [&["histx", "files", "--json"][..], &["histx", "files", "\x1b]0;title\x07"]];
    for (words, shown) in calls.into_iter().zip(["2J.zsh_history", "unexpected argument"]) {
        let mut histx = Terminal::start(&sandbox, words, &[("HISTFILE", file.to_str().unwrap())]);
        histx.exit_status();
        let raw = String::from_utf8_lossy(&histx.raw);
        assert!(
            raw.contains(shown) && !raw.contains('\u{9b}') && !raw.contains("\x1b]"),
            "{raw:?}"
        );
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
