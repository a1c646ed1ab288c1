//! `--ctrl-r`, beside fzf's key bindings.

use super::{HISTORY, INIT, configured, saved};
use crate::{sandbox::Sandbox, terminal::Terminal};

const WITH_KEY: &str = "histx init fish --ctrl-r | source";
/// As fzf's installer writes it, with the file where Debian's package has it.
const FZF: &str = "source /usr/share/fish/vendor_functions.d/fzf_key_bindings.fish; or exit
    function fish_user_key_bindings; fzf_key_bindings; end";

/// Presses Ctrl-R, and `key` once the finder shows `entry`.
fn pick<'a>(terminal: &'a mut Terminal, entry: &str, key: &str) -> &'a mut Terminal {
    terminal.send("\x12").expect_in_finder(entry).send(key).expect_after_finder("> ")
}

#[test]
fn the_choice_waits_on_the_line_and_escape_leaves_the_line() {
    for keys in ["fish_default_key_bindings", "fish_vi_key_bindings"] {
        let sandbox = Sandbox::new();
        let mut terminal = configured(&sandbox, &[WITH_KEY, FZF, keys]);
        terminal.enter("echo é wanted", "2>").enter("echo newer", "3>");
        pick(terminal.send("wan"), "é wanted", "\r").expect("\n3> echo é wanted");
        terminal.enter(" too", "\né wanted too\n4>");
        pick(terminal.send("echo ne"), "echo newer", "\x1b").expect("\n4> echo ne");
        terminal.enter("at", "\nneat\n5>");
        terminal.enter(r"bind \ct | string match -q '*fzf*'; echo $status", "\n0\n6>");
    }
}

#[test]
fn it_outlasts_a_change_to_vi_and_works_in_normal_mode() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, saved(["echo saved"]));
    let normal = r"bind -M insert -m default \cx repaint";
    let mut terminal = configured(&sandbox, &[FZF, WITH_KEY]);
    terminal.enter("fish_vi_key_bindings", "2>").enter(normal, "3>");
    pick(terminal.send("saved\x18"), "echo saved", "\r").enter("", "\nsaved\n4>");
}

#[test]
fn a_choice_comes_back_whole_and_its_bang_is_text() {
    let sandbox = Sandbox::new();
    sandbox.write(".zsh_history", ": 1700000000:0;echo zsh !!\\\necho !ec\n");
    let mut terminal = configured(&sandbox, &[WITH_KEY]);
    terminal.enter("echo a", "2>");
    pick(terminal.send("zsh"), "echo zsh", "\r").expect("2> echo zsh !!\n   echo !ec");
    terminal.enter(" !$\x1b<true; ", "\nzsh !!\n!ec a\n3>");
}

#[test]
fn without_the_flag_the_key_is_not_taken() {
    let sandbox = Sandbox::new();
    configured(&sandbox, &[INIT]).enter(r"bind \cr | cut -d ' ' -f 4", "\nhistory-pager\n2>");
}
