//! A `!` that was meant as text stays text.

use super::{HISTORY, INIT, configured, fish, long_history, saved};
use crate::sandbox::Sandbox;

#[test]
fn a_reference_starts_only_where_a_word_or_a_value_does() {
    let sandbox = Sandbox::new();
    let mut terminal = fish(&sandbox, "");
    let text = "foo!bar -g!x.js https://x.test/#!/p hi!!";
    terminal.enter(&format!("echo {text}"), &format!("\n{text}\n2>"));
    terminal.enter("echo a b", "3>").enter("echo --x=!^ d/!$ !^!$", "\n--x=a d/b ab\n4>");
    terminal.enter("echo \"!$fish_kill_nothing !!\"", "\n! !!\n5>");
}

#[test]
fn options_bring_back_the_rules_of_zsh_and_bash() {
    let sandbox = Sandbox::new();
    fish(&sandbox, "-o banganywhere").enter("echo a", "2>").enter("echo x!$", "\nxa\n3>");
    fish(&sandbox, "-o banginquotes")
        .enter("echo b", "2>")
        .enter("echo \"!$ hi!\" '!$'", "\nb hi! !$\n3>");
}

#[test]
fn a_word_that_names_a_file_is_left_alone() {
    let sandbox = Sandbox::new();
    for name in ["wow!!.txt", "!!.txt", "dir/!my notes"] {
        sandbox.write(name, "");
    }
    let mut terminal = fish(&sandbox, "");
    terminal.enter("true", "2>").send("echo wo\t").expect("wow!!.txt").enter("", "\nwow!!.txt\n3>");
    terminal.enter("echo !!.txt !:0", "\n!!.txt echo\n4>");
    terminal.send("echo dir/\t").expect("notes").enter("", "\ndir/!my notes\n5>");
    terminal.enter(r"echo --in=dir/!my\ notes (echo !!.txt)", "\n--in=dir/!my notes !!.txt\n6>");
    terminal.enter(r"count ~/dir/!my\ notes $HOME/!!.txt <!!.txt", "$HOME/!!.txt <!!.txt\n2\n7>");
}

#[test]
fn a_line_that_is_in_the_history_runs_as_it_did() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, saved(["echo old !!"]) + &long_history() + &saved(["echo new !nope"]));
    let mut terminal = configured(&sandbox, &[INIT, r"bind \cx histx_expand_line"]);
    terminal.send("\x10").expect("1> echo new !nope").enter("", "\nnew !nope\n2>");
    terminal.enter("echo old !!", "delete it from the history\nold !!\n3>");
    terminal.enter("true", "4>").send("echo old !!\x18").expect("anyway\n4> echo old !!");
    terminal.send("\x18").expect("4> echo old true");
}

#[test]
fn the_users_own_commands_with_a_bang_are_kept() {
    let sandbox = Sandbox::new();
    configured(&sandbox, &["abbr --add !g echo short; function !f; echo mine; end", INIT])
        .enter("!g", "\nshort\n2>")
        .enter("!f", "\nmine\n3>");
}

#[test]
fn after_a_slash_or_an_equals_sign_only_a_symbol_starts_a_reference() {
    let sandbox = Sandbox::new();
    sandbox.write("f", "keep\ndrop\n");
    let mut terminal = fish(&sandbox, "");
    terminal.enter("date +%Y f", "2>").enter("sed /keep/!d !$", "\nkeep\n3>");
    terminal.enter("echo --only=!date a/!1 ./!$ x=!-2:0", "\n--only=!date a/!1 ./f x=date\n4>");
}
