//! The hook beside the user's own keys.

use super::{INIT, configured, fish, is_fish_3};
use crate::sandbox::Sandbox;

/// Marks each line that it runs.
const MINE: &str = "function mine; commandline --append ' mine'; commandline -f execute; end";

#[test]
fn enter_does_what_it_did_wherever_that_was_bound() {
    let plugin = r"function plugin --on-event fish_prompt; bind \r mine; end";
    let configurations: [&[&str]; 6] = [
        &[r"bind \r mine", INIT],
        &[INIT, r"bind \r mine"],
        &[r"function fish_user_key_bindings; bind \r mine; end", INIT],
        &[plugin, INIT],
        &[INIT, "fish_vi_key_bindings", r"bind -M insert \r mine"],
        &[INIT, r#"bind \r "commandline -a ' mine' # it's" 'commandline -f execute'"#, INIT],
    ];
    for lines in configurations {
        let sandbox = Sandbox::new();
        sandbox.write(super::HISTORY, super::saved(["echo a"]));
        configured(&sandbox, &[&[MINE], lines].concat())
            .enter("!! b", "\na b mine\n2>")
            .enter("echo !:2", "\nb mine\n3>");
    }
}

#[test]
fn a_prompt_may_bind_enter_when_its_file_is_loaded() {
    let sandbox = Sandbox::new();
    let prompt = format!("{MINE}\nbind \\r mine\nfunction fish_right_prompt; end");
    sandbox.write(".config/fish/functions/fish_right_prompt.fish", prompt);
    sandbox.write(super::HISTORY, super::saved(["echo a"]));
    fish(&sandbox, "").enter("!! b", "\na b mine\n2>");
}

#[test]
fn enter_follows_later_changes() {
    let sandbox = Sandbox::new();
    let mut terminal = configured(&sandbox, &[MINE, INIT]);
    terminal.enter(r"bind \r mine", "2>").enter("echo !:0", "\nbind mine\n3>");
    terminal.enter(r"bind -e \r; true", "4>").enter("echo !:0", "\nbind\n5>");
    terminal.enter("fish_vi_key_bindings", "6>").enter("echo !!", "\nfish_vi_key_bindings\n7>");
    // From normal mode, Enter also goes back to insert mode.
    terminal.enter(r"bind -M insert -m default \cx repaint", "8>");
    terminal.enter("echo !:0\x18", "\nbind\n9>").enter("echo !$ x", "\nbind x\n10>");
}

#[test]
fn every_key_that_runs_a_line_expands_it() {
    let sandbox = Sandbox::new();
    let mut terminal = configured(&sandbox, &[INIT, r"bind \co execute"]);
    terminal.enter("echo a", "2>").send("!! b\n").expect("\na b\n3>");
    terminal.send("!! c\x0f").expect("\na b c\n4>");
    let control_enter = "\x1b[13;5u";
    terminal.send("!! d").send(control_enter).expect("\na b c d\n5>");
    if !is_fish_3(&sandbox) {
        let control_m = "\x1b[109;5u";
        terminal.send("!! e").send(control_m).expect("\na b c d e\n6>");
    }
}

#[test]
fn a_key_with_other_work_does_not_expand() {
    let sandbox = Sandbox::new();
    let mut terminal = configured(&sandbox, &[INIT, r"bind \n 'commandline -i J'"]);
    terminal.enter("echo a", "2>").send("echo !$ \n").expect("2> echo !$ J");
    terminal.send("\x1b[200~ !nope\rtrue\x1b[201~").expect("2> echo !$ J !nope\n   true");
}

#[test]
fn a_binding_may_call_the_expansion_itself() {
    let sandbox = Sandbox::new();
    let own = r"function own; histx_expand; and mine; end; bind \cx own; bind \r own";
    let mut terminal = configured(&sandbox, &[MINE, INIT, own]);
    terminal.enter("echo '!' a", "2>").send("echo !:2\x18").expect("\na mine\n3>");
    terminal.enter("echo !^", "\na mine\n4>");
}

#[test]
fn enter_expands_with_the_completion_list_open() {
    let sandbox = Sandbox::new();
    sandbox.write("fileA", "");
    sandbox.write("fileB", "");
    let mut terminal = fish(&sandbox, "");
    terminal.enter("echo z", "2>").send("echo !$ file\t").expect("fileB");
    terminal.enter("", "\nz file\n3>");
    terminal.send("echo !^ \t").expect("fileB").enter("", "\nz\n4>");
    // With a completion selected, Enter runs nothing.
    terminal.send("echo !^ file\t").expect("fileB").send("\t");
    terminal.enter("", "\n4> echo z fileA").enter("more", "\nz fileA more\n5>");
}

#[test]
fn space_and_a_key_expand_in_place() {
    let sandbox = Sandbox::new();
    let keys = r"bind ' ' histx_magic_space; bind \cx histx_expand_line; abbr --add e echo";
    let mut terminal = configured(&sandbox, &[INIT, keys]);
    terminal.enter("e a/b é", "1> echo a/b é\na/b é\n2>");
    terminal.send("echo !^:h x").expect("2> echo a x").send(" !$\x18").expect("2> echo a x é");
    terminal.enter("", "3>").enter("^a x^b c", "\nb c é\n4>");
    // The cursor keeps its place, and a mistake waits for Enter.
    terminal.send("echo !$;\x02 y").expect("4> echo é y;").send("\x05!nope z").expect(";!nope z");
}

#[test]
fn tab_expands_the_word_and_completes_it() {
    let sandbox = Sandbox::new();
    for name in ["dir/bin/x", "dir/fileA", "dir/fileB", "!ends"] {
        sandbox.write(name, "");
    }
    let mut terminal = fish(&sandbox, "");
    terminal.enter("echo ends dir", "2>").send("echo !$/b\t").expect("2> echo dir/bin/");
    // It leaves the start of a file's name alone, and a mistake waits for Enter.
    terminal.send(" !e\t").expect("2> echo dir/bin/ !ends");
    terminal.send("!zz\tx").expect(" !zzx").send("\x15echo !$/f\t").expect("fileB");
    terminal.send("\t\t\x05more").expect("2> echo dir/fileB more");
}

#[test]
fn a_binding_may_ask_with_read() {
    let keys = r"function ask; read $argv; commandline -f repaint; end
        bind \cg 'ask -gP word: word'; bind \co 'ask -gsP word: secret'; bind \cx 'ask -gn1 -P key: key'";
    let sandbox = Sandbox::new();
    let mut terminal = configured(&sandbox, &[INIT, keys]);
    terminal.enter("true first", "2>").send("\x07").expect("word:").enter("got", "got\n2>");
    terminal.send("\x0f").expect("\nword:").enter("!!", "\n2>");
    terminal.enter("echo $word !! $secret", "\ngot true first !!\n3>");
    terminal.send("\x18").expect("key:").send("y").expect("\n3>");
    terminal.enter("echo $key !:2", "\ny true\n4>");
}

#[test]
fn a_function_may_ask_with_read_where_fish_keeps_no_history() {
    let keys = r"function ask; read -gP word: word; commandline -f repaint; end; bind \cg ask";
    let sandbox = Sandbox::new();
    let mut terminal = configured(&sandbox, &[INIT, keys, "set fish_history ''"]);
    terminal.enter("true first", "2>").send("\x07").expect("word:").enter("!!", "!!\n2>");
    terminal.enter("echo $word !$", "\n!! first\n3>");
    terminal.enter("read -P top: word", "\ntop:").enter("!!", "!!\n4>");
    terminal.enter("echo $word !:0 (env | grep -c has_read)", "\n!! read 0\n5>");
}
