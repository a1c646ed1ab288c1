//! A `!` that was meant as text stays text.

use super::{HISTORY, INIT, configured, fish, long_history, saved};
use crate::sandbox::Sandbox;

const UNDO: &str = "\x1a";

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
fn a_word_that_names_a_file_is_text_unless_the_user_says_otherwise() {
    let sandbox = Sandbox::new();
    for name in ["wow!!.txt", "!!.txt", "!notes", "dir/!my notes"] {
        sandbox.write(name, "");
    }
    let mut terminal = fish(&sandbox, "");
    terminal.enter("true", "2>").send("echo wo\t").expect("wow!!.txt").enter("", "\nwow!!.txt\n3>");
    terminal.enter("echo !!.txt", "as typed.\n3> echo echo wow!!.txt .txt");
    terminal.send(UNDO).expect("3> echo !!.txt").enter("", "\n!!.txt\n4>");
    terminal.send("echo dir/\t").expect("notes").enter("", "\ndir/!my notes\n5>");
    terminal.enter(r"echo --in=dir/!my\ notes (echo !notes) !:0", "/!my notes !notes echo\n6>");
    terminal.enter(r"count ~/dir/!my\ notes $HOME/!notes <!notes", "$HOME/!notes <!notes\n2\n7>");
    terminal.enter("echo -g !dir/x", "\n-g !dir/x\n8>");
}

#[test]
fn a_bang_that_was_text_before_is_shown_and_may_be_undone() {
    let sandbox = Sandbox::new();
    let recent = saved(["vendor/bin/phpunit --all", "echo -g !vendor foo"]);
    sandbox.write(HISTORY, long_history() + &recent);
    // Ctrl-C is a signal, which fish may miss.
    let mut terminal = configured(&sandbox, &[INIT, r"bind \cx cancel-commandline"]);
    terminal.send("\x10").expect("1> echo -g !vendor foo");
    terminal.enter(" !-3:$", "as typed.\n1> echo -g vendor/bin/phpunit --all foo n3000.");
    terminal.send(UNDO).expect("1> echo -g !vendor foo !-3:$");
    terminal.enter("", "\n-g !vendor foo n3000.\n2>");
    // The answer holds for one line, and not for one that was given up.
    let shown = "as typed.\n2> echo vendor/bin/phpunit --all";
    terminal.enter("echo !vendor", shown).send("\x18").expect("\n2>");
    terminal.enter("echo !vendor", shown);
}

#[test]
fn a_reference_that_once_ran_without_histx_takes_a_second_enter() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, saved(["command !!", "echo !nope"]) + &long_history());
    let keys = r"bind \cx histx_expand_line; bind ' ' histx_magic_space";
    let mut terminal = configured(&sandbox, &[INIT, keys]);
    terminal.enter("command !! a", "as typed.\n1> command echo n3000. a");
    terminal.enter("", "\nn3000. a\n2>").enter("!! b", "\nn3000. a b\n3>");
    terminal.enter("echo !nope c", "\n!nope c\n4>");
    terminal.send("command !!\x18").expect("\n4> command echo !nope c").enter("", "\n!nope c\n5>");
}

#[test]
fn what_an_expansion_brought_stays_text_when_both_ends_are_edited() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, saved(["basename x", "echo !b"]));
    let mut terminal = fish(&sandbox, "");
    terminal.enter("!!:p", "1> echo !b").enter(" c\x01true; ", "\n!b c\n2>");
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

#[test]
fn a_doubtful_line_waits_in_vis_normal_mode() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, saved(["vendor/bin/phpunit", "echo -g !vendor foo"]));
    let keys = r"fish_vi_key_bindings; bind -M insert -m default \cx repaint";
    let mut terminal = configured(&sandbox, &[INIT, keys]);
    terminal.enter("echo !vendor\x18", "as typed.\n1> echo vendor/bin/phpunit");
    terminal.send("u").expect("1> echo !vendor").enter("", "\n!vendor\n2>");
    terminal.enter("echo inserted", "\ninserted\n3>");
}

#[test]
fn a_doubtful_bang_that_fails_is_text_after_a_second_enter() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, saved(["vendor/bin/phpunit", "echo !vendor-5", "true last"]));
    let mut terminal = fish(&sandbox, "");
    terminal.enter("echo !vendor-5 !!:$", "runs this line.\n1> echo !vendor-5 last");
    terminal.enter("", "\n!vendor-5 last\n2>");
}
