//! `histx shell` on a terminal.

mod bare;
mod hooks;
mod living;
mod options;
mod piped;

use crate::{
    sandbox::{Run, Sandbox},
    terminal::Terminal,
};

fn shell(sandbox: &Sandbox, options: &[&str]) -> Terminal {
    let mut terminal =
        Terminal::start(sandbox, &[&["histx", "--file", "h", "shell"], options].concat(), &[]);
    terminal.expect("$");
    terminal
}

#[test]
fn each_posix_shell_lasts_through_errors_and_interrupts() {
    for program in ["dash", "busybox", "bash", "zsh", "ksh", "mksh"] {
        let sandbox = Sandbox::new();
        let mut terminal = Terminal::start(
            &sandbox,
            &["histx", "--dialect", "zsh", "--file", "h", "shell"],
            &[("SHELL", program)],
        );
        terminal
            .expect("1$")
            .enter("f() {", ">")
            .enter("printf \"$x\"; }", "2$")
            .enter("x=kept; fi", "3$")
            .enter("x=kept", "4$");
        terminal
            .enter("echo looping; while read z; do :; done", "\nlooping")
            .send("\x03")
            .expect("5$");
        terminal
            .enter("f; test -t 0 && test -t 1 && read y", "\nkept")
            .enter("typed", "6$")
            .enter("printf $y", "\ntyped\n7$");
        terminal
            .enter("history | grep -c x=", "\n2\n8$")
            .send("half a line\x03")
            .expect("line\n8$")
            .enter("(exit 5)", "9$")
            .send("\x04");
        assert_eq!(terminal.exit_status(), 5, "{program}");
        assert_eq!(
            sandbox.histx(&["--file", "h", "expand", "!-2:0 !!"]).text(),
            "history (exit 5)\n"
        );
    }
}

#[test]
fn a_preview_shows_the_expansion_and_changes_nothing() {
    let sandbox = Sandbox::new();
    let mut terminal = shell(&sandbox, &[]);
    terminal
        .enter("echo a/b.c", "2$")
        .send("echo !$:s/b/X/")
        .expect("2$ echo !$:s/b/X/  → echo a/X.c");
    assert!(terminal.raw.windows(9).any(|bytes| bytes == b"\x1b[1;36m!$"));
    terminal.send("\x15echo !$:&").expect("✗ no previous substitution");
    terminal.enter("\x15echo !$:h", "2$ echo !$:h\necho a\na\n3$");
}

#[test]
fn verify_and_reedit_put_the_line_back() {
    let sandbox = Sandbox::new();
    sandbox.write("h", "echo a!b\n");
    let mut terminal = shell(&sandbox, &["-o", "histverify", "-o", "histreedit"]);
    terminal
        .enter("!ech0", "╯\n2$ !ech0  ✗ event not found: no command starts with `ech0`")
        .enter("\x7fo", "\n2$ echo a!b")
        .enter("", "\na!b\n3$");
    terminal
        .send("\x1b[A")
        .expect("3$ echo a!b  ✗ event not found: no command starts with `b`")
        .send("\x1br")
        .expect("3$ !echo  → echo a!b");
}

#[test]
fn emacs_keys() {
    let sandbox = Sandbox::new();
    sandbox.write("h", "echo one\nprintf two\necho three\n");
    let mut terminal = shell(&sandbox, &["--bind", "space=magic-space"]);
    terminal
        .send("pr\x1bp")
        .expect("$ printf two")
        .send("\x15x \x1b.\x1b.")
        .expect("$ x two")
        .send(" \x1b,")
        .expect("$ x two two");
    terminal.send("\x15!1:$ ").expect("$ one").send("!p:0\t").expect("$ one printf");
    terminal.send("\x15\x12ne").expect("$ echo one  (i-search-back: ne)").enter("", "\none\n5$");
}

#[test]
fn vi_keys() {
    let sandbox = Sandbox::new();
    sandbox.write("h", "echo one\nprintf two\necho three\n");
    let mut terminal = shell(&sandbox, &["-o", "vi"]);
    terminal
        .send("\x1bk")
        .expect("$ echo three")
        .enter("/t?o", "$ printf two")
        .send("k")
        .expect("$ echo one")
        .enter("A more", "\none more\n5$");
}

#[test]
fn no_escape_sequence_from_the_file_reaches_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("h", "echo \x1b]0;title\x07 \u{9b}1m\n");
    let mut terminal = shell(&sandbox, &["--dialect", "bash"]);
    terminal.send("\x1b[A").expect("1m").enter(
        "\x15history; fc -l 1 1; histx --file h expand '!1'; histx --file h export --to bash",
        "3$",
    );
    assert_eq!(terminal.screen().matches(r"\u{1b}]0;title").count(), 4, "{}", terminal.screen());
    assert!(
        !terminal.raw.windows(2).any(|bytes| bytes == b"\x1b]" || bytes == "\u{9b}".as_bytes())
    );
}

#[test]
fn a_signal_saves_the_history_and_runs_no_unfinished_command() {
    let sandbox = Sandbox::new();
    let mut terminal = shell(&sandbox, &[]);
    terminal.enter("echo $PPID >pid", "2$").enter("echo >ran \\", ">");
    let pid = String::from_utf8(sandbox.read("pid")).unwrap();
    Run::of(sandbox.command("sh").args(["-c", "kill -HUP $0", pid.trim()]), "").text();
    assert_eq!(terminal.exit_status(), 129);
    assert_eq!(
        (
            sandbox.histx(&["--file", "h", "fc", "-ln"]).text().as_str(),
            sandbox.path("ran").exists()
        ),
        ("echo $PPID >pid\n", false)
    );
}

#[test]
fn the_screen_shows_prompts_echoes_errors_listings_and_previews() {
    let sandbox = Sandbox::new();
    sandbox.write("notes.txt", "");
    sandbox.write("notes.old", "");
    let mut terminal = shell(&sandbox, &[]);
    terminal
        .enter("echo /srv/a.c", "2$")
        .enter("echo !$:h", "3$")
        .enter("echo !!:5", "╯\n3$")
        .enter("for pet in cat", "\n>")
        .enter("do echo $pet; done", "4$")
        .enter("!echo:s/srv/tmp/:p", "5$")
        .enter("r nothing", "6$")
        .enter("history", "7$")
        .send("cat !1:$:t no\t\t")
        .expect("notes.txt\n7$ cat !1:$:t notes.  → cat a.c notes.");
    insta::assert_snapshot!(terminal.screen());
}
