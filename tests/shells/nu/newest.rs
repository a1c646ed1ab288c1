//! What only recent versions of nushell have or allow.

use super::{RELEASED_HOOK, SOURCE, VI, nu, with_hook};
use crate::sandbox::Sandbox;

#[test]
fn it_works_in_vi_mode() {
    let sandbox = Sandbox::new();
    let mut terminal = nu(&sandbox, &[VI, SOURCE]);
    terminal.enter("print a", "\na\n>").enter("!! b", "\na\nb\n>");
    terminal.send("print !$\x1b").expect(": print !$").enter("", "> print b\nb\n>");
}

#[test]
fn in_vi_normal_mode_an_unfinished_line_breaks_after_the_cursor() {
    let sandbox = Sandbox::new();
    let mut terminal = nu(&sandbox, &[VI, SOURCE]);
    terminal.send("do { print café\x1b").expect(": do { print café");
    terminal.enter("", "> do { print café\n:::").enter("}", "\ncafé\n>");
    terminal.enter("print é", "\né\n>").send("do { print !$\x1b").expect(": do { print !$");
    terminal.enter("", "> do { print é\n:::").enter("}", "\né\n>");
    terminal.send("[ab 'c!d'\x1b").expect(": [ab 'c!d'").enter("0l", "> [a\n::: b 'c!d'");
}

#[test]
fn ans_and_the_variables_are_untouched() {
    let sandbox = Sandbox::new();
    let mut terminal = nu(&sandbox, &["$env.config.max_last_result_size = 1mb", SOURCE]);
    terminal.enter("6 * 7", "\n42\n>").enter("$'($ans.last)!a'", "\n42!a\n>");
    terminal.enter("[$ans.last !-2:0] | str join", "\n42!a6\n>");
    terminal.enter("sleep 1sec; 'slept'", "\nslept\n>").enter("!nope", "╯\n\n> !nope");
    terminal
        .enter("\x15$'($ans.last) (($env.CMD_DURATION_MS | into int) > 999)'", "\nslept true\n>");
}

#[test]
fn enter_and_the_builtins_work_with_a_saved_hook() {
    let sandbox = Sandbox::new();
    let mut terminal = with_hook(&sandbox, RELEASED_HOOK, &[SOURCE]);
    terminal.enter("print a/b", "b\n>").enter("print !$:h", "\na\n>");
    terminal.enter("fc -l 1 1", "\n    1  print a/b\n>").enter("r a=c 1", "\n> print c/b");
}

#[test]
fn it_works_in_helix_mode() {
    let sandbox = Sandbox::new();
    let mut terminal = nu(&sandbox, &[&VI.replace("'vi'", "'helix'"), SOURCE]);
    terminal.enter("print a/b", "\na/b\n>").enter("print !$:h", "\na\n>");
    terminal.send("print !-2:$:t\x1b").expect(": print !-2:$:t").enter("", " print b\nb\n>");
}

#[test]
fn abbreviations_are_kept_and_tab_moves_in_its_menu() {
    let sandbox = Sandbox::new();
    sandbox.write("fileA", "");
    sandbox.write("fileB", "");
    let mut terminal = nu(&sandbox, &["$env.config.abbreviations = {p: 'print long'}", SOURCE]);
    terminal.enter("p", "\nlong\n>").send("^echo !$ file\t").expect("fileB").send("\t");
    terminal.enter("", "> ^echo !$ fileB").enter("", "\nlong fileB\n>");
}

#[test]
fn a_later_version_is_taken_to_work_as_this_one_does() {
    let sandbox = Sandbox::new();
    let later = "def version [] { {version: '1.0.0', major: 1, minor: 0} }";
    nu(&sandbox, &[later, SOURCE]).enter("print a/b", "b\n>").enter("print !$:h", "\na\n>");
}
