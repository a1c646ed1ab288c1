//! `--ctrl-r`. Without the flag, the test of menus shows that the key is nushell's own.

use super::{EXPAND, SOURCE, VI, binding, with_hook};
use crate::{sandbox::Sandbox, terminal::Terminal};

fn start(sandbox: &Sandbox, lines: &[&str]) -> Terminal {
    with_hook(sandbox, &sandbox.histx(&["init", "nu", "--ctrl-r"]).text(), lines)
}

/// Presses Ctrl-R, and `key` once the finder shows `entry`.
fn pick<'a>(terminal: &'a mut Terminal, entry: &str, key: &str) -> &'a mut Terminal {
    terminal.send("\x12").expect_in_finder(entry).send(key).expect_after_finder("\x1b[?2004h")
}

#[test]
fn the_choice_waits_on_the_line_and_escape_leaves_the_line() {
    let other_finder = binding("control", "char_r", "{send: executehostcommand, cmd: fzf}");
    for setting in [&other_finder, VI, "$env.config.history.file_format = 'sqlite'"] {
        let sandbox = Sandbox::new();
        let mut terminal = start(&sandbox, &[SOURCE, SOURCE, setting]);
        terminal.enter("print 'é wanted'", "\né wanted\n>");
        terminal.enter("sh -c 'echo newer; exit 7'", "\nnewer\n>");
        pick(terminal.send("wan"), "é wanted", "\r").expect("\n> print 'é wanted'");
        terminal.enter(" $env.LAST_EXIT_CODE", "\né wanted\n7\n>");
        pick(terminal.send("echo ne"), "echo newer", "\x1b").expect("\n> echo ne");
        terminal.enter("at", "\nneat\n>").enter("fc -l -1", "\n    4  echo neat\n>");
        assert!(!terminal.screen().contains("Warning"), "{}", terminal.screen());
    }
}

#[test]
fn it_works_in_vis_normal_mode() {
    let sandbox = Sandbox::new();
    let mut terminal = start(&sandbox, &[VI, SOURCE]);
    terminal.enter("print wanted", "\nwanted\n>").send("wan\x1b").expect(": wan");
    pick(&mut terminal, "print wanted", "\r").enter("", " print wanted\nwanted\n>");
}

#[test]
fn a_choice_comes_back_whole_and_its_bang_is_text() {
    let sandbox = Sandbox::new();
    sandbox.write(".zsh_history", ": 1700000000:0;print zsh\\\n^echo !pr\n");
    let mut terminal = start(&sandbox, &[SOURCE]);
    terminal.enter("print a", "\na\n>");
    pick(terminal.send("zsh"), "print zsh", "\r").expect("> print zsh\n::: ^echo !pr");
    terminal.enter(" !:1", "\nzsh\n!pr a\n>");
}

#[test]
fn a_choice_is_not_mistaken_for_an_earlier_doubtful_line() {
    let sandbox = Sandbox::new();
    sandbox.write(super::HISTORY, "print !!\n42\n");
    let mut terminal = start(&sandbox, &[SOURCE]);
    terminal.enter("print !!", "typed.\n> print 42").enter("", "\n42\n>");
    terminal.enter("print 423", "\n423\n>");
    pick(terminal.send("423"), "print 423", "\r").send(EXPAND).enter("", "\n423\n>");
}
