//! The examples on a pseudo-terminal. `cargo test` builds them first, unless it is given `--test`.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a test fails by panicking")]

#[allow(dead_code, reason = "the tests of the binary use the rest")]
#[path = "../../../tests/shells/terminal/screen.rs"]
mod screen;

use std::{
    io::Write,
    path::PathBuf,
    process::{Command, Stdio},
};

use portable_pty::CommandBuilder;

use crate::screen::Terminal;

/// Each example's name, and its key for undo.
const EXAMPLES: [(&str, &str); 2] = [("rustyline", "\x1f"), ("reedline", "\x1a")];

fn program(name: &str) -> PathBuf {
    std::env::current_exe().unwrap().with_file_name("../examples").join(name)
}

fn example(name: &str) -> CommandBuilder {
    let mut command = CommandBuilder::new(program(name));
    command.env_clear();
    command.env("TERM", "xterm");
    command
}

/// With two lines in the history.
fn start(name: &str, arguments: &[&str]) -> Terminal {
    let mut command = example(name);
    command.args(arguments);
    let mut terminal = Terminal::of(command);
    terminal.expect(">");
    for line in ["cp a.c /srv/b.c", "echo wow\\! x"] {
        terminal.enter(line, &format!("run: {line}\n>"));
    }
    terminal
}

#[test]
fn a_line_is_previewed_expanded_echoed_and_recorded() {
    for (name, _) in EXAMPLES {
        let mut terminal = start(name, &[]);
        terminal.send("cd !1:$:h").expect("cd !1:$:h  → cd /srv");
        assert!(terminal.raw.windows(6).any(|bytes| bytes == b"36m!1:"), "{name}");
        terminal
            .enter("", "cd !1:$:h\ncd /srv\nrun: cd /srv\n>")
            .enter("sudo !!", "run: sudo cd /srv\n>")
            .send("!nope")
            .expect("✗ event not found: no command starts with `nope`")
            .enter("", "╯\n>")
            .enter("!!:0:p", "!!:0:p\nsudo\n>")
            .enter("!! !-2:1", "run: sudo cd\n>")
            .send("\x04");
        assert_eq!(terminal.exit_status(), 0);
    }
}

#[test]
fn verify_puts_the_expansion_back_and_records_it_once() {
    for (name, _) in EXAMPLES {
        let mut terminal = start(name, &["--verify"]);
        terminal.enter("!cp:0 z", "cp z").enter("z", "run: cp zz\n>");
        terminal.send("!-2:0 !3:1").expect("→ echo zz");
    }
}

#[test]
fn keys_that_arrive_together_with_a_command_are_kept() {
    for (name, _) in EXAMPLES {
        start(name, &[])
            .enter("ls \x1b.\x1b. \x1b,!1:0\x1b end", "run: ls /srv/b.c /srv/b.c cp end\n>")
            .enter("\x12a.c\x05 found", "run: cp a.c /srv/b.c found\n>")
            .enter("ec\x1bp", "run: echo wow\\! x\n>");
    }
}

#[test]
fn undo_takes_back_an_expansion() {
    for (name, undo) in EXAMPLES {
        start(name, &[])
            .send("ls !1:1\x1b^")
            .expect("ls a.c")
            .send(undo)
            .expect("ls !1:1  → ls a.c");
    }
}

#[test]
fn reedlines_vi_mode_has_the_history_keys() {
    let mut command = example("reedline");
    command.arg("--vi");
    // In this form, Escape cannot be taken for Alt.
    let escape = "\x1b[27u";
    Terminal::of(command)
        .expect(">")
        .enter("cp a_b last", "run: cp a_b last\n>")
        .enter(&format!("ls{escape}_ more"), "run: ls last more\n>")
        .enter(&format!("{escape}/cp"), " cp a_b last")
        .enter("f_r-", "run: cp a-b last\n>");
}

#[test]
fn the_expanded_lines_are_saved_and_loaded_again() {
    for name in ["rustyline", "reedline", "plain"] {
        let folder = tempfile::tempdir().unwrap();
        for (line, result) in [("cp a b", "cp a b"), ("ls !$", "ls b"), ("!1:0 !!", "cp ls b")] {
            let mut command = example(name);
            command.args(["--history".into(), folder.path().join("history")]);
            let mut terminal = Terminal::of(command);
            terminal.expect(">").send(line).send("\r");
            let prompt = if name == "plain" { "sql>" } else { ">" };
            terminal.expect(&format!("run: {result}\n{prompt}")).send("\x04");
            assert_eq!(terminal.exit_status(), 0, "{name}");
        }
    }
}

#[test]
fn a_plain_prompt_expands_references_and_leaves_sql_alone() {
    let mut terminal = Terminal::of(example("plain"));
    terminal.expect("sql>");
    for (line, result) in [
        ("select !flag from pets where name !~ 'x'; -- wow!!", "-- wow!!"),
        ("select * from pets;", "pets;"),
        ("describe !$", "describe pets"),
        ("explain !-2", "explain select * from pets;"),
        (r"select \!!", "select !!"),
        ("^!!^1", "select 1"),
    ] {
        terminal.enter(line, &format!("{result}\nsql>"));
    }
    terminal.send("desc\x1bp \x1b.; !2:$").expect("→ describe pets 1; pets");
    insta::assert_snapshot!(terminal.screen());
}

#[test]
fn piped_input_is_expanded_only_in_a_shells_dialect() {
    for (words, second) in
        [(&["plain"][..], "!!"), (&["reedline", "--plain"], "!!"), (&["rustyline"], "a")]
    {
        let mut command = Command::new(program(words[0]));
        command.args(&words[1..]).env("TERM", "xterm").stdin(Stdio::piped());
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(b"a\n!!\n").unwrap();
        let printed = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
        assert_eq!(printed, format!("run: a\nrun: {second}\n"), "{words:?}");
    }
}

#[test]
fn the_screen_shows_echoes_errors_and_searches() {
    for (name, _) in EXAMPLES {
        let mut terminal = start(name, &[]);
        terminal
            .enter("cd !1:$:h", "run: cd /srv\n>")
            .enter("ls !!:7", "╯\n>")
            .enter("!cp:s/a/z/:p", "cp z.c /srv/b.c\n>")
            .send("\x12wow")
            .expect("(i-search-back: wow)");
        insta::assert_snapshot!(name, terminal.screen());
    }
}
