//! `histx init nu`, in a real nushell.

use crate::{sandbox::Sandbox, terminal::Terminal};

const EXPAND: &str = "\x1bx";

#[test]
fn a_key_expands_the_line_in_place() {
    let sandbox = Sandbox::new();
    sandbox.write("histx.nu", sandbox.histx(&["init", "nu"]).text());
    let config = "$env.config.show_banner = false; $env.config.show_hints = false; $env.PROMPT_COMMAND = ''; $env.PROMPT_COMMAND_RIGHT = ''; source ~/histx.nu";
    sandbox.write(".config/nushell/config.nu", config);
    sandbox.write(".config/nushell/env.nu", "");
    sandbox.write(".config/nushell/history.txt", "print oldest\n");
    let mut terminal = Terminal::start(&sandbox, &["nu"], &[]);
    terminal.expect(">").enter("print ([1 2] | length) a/b.c", "\na/b.c\n>");
    // Another shell's command is not ours.
    sandbox.histx(&["--dialect", "nu", "add", "print theirs"]).text();

    terminal
        .send("print !^ !$:h")
        .send(EXPAND)
        .expect("> print ([1 2] | length) a")
        .enter("", "\n2\na\n>");
    terminal.send("print !?old?:$ !nope").send(EXPAND).expect("╯\n\n> print !?old?:$ !nope");
    terminal
        .send("\x7f\x7f\x7f\x7f1:0")
        .send(EXPAND)
        .expect("> print oldest print")
        .enter("", "\nprint\n>");
    terminal
        .send("^echo ({a: 1} | get a!) !$ HEAD^")
        .send(EXPAND)
        .expect("> ^echo ({a: 1} | get a!) print HEAD^")
        .enter("", "\n1 print HEAD^\n>");
}
