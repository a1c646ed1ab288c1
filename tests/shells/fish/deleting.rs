//! A command that is deleted is gone for both fish and histx, whichever deleted it.

use super::{HISTORY, INIT, configured, fish, is_fish_3, long_history, saved};
use crate::sandbox::Sandbox;

const UP: &str = "\x10";

fn is_saved(sandbox: &Sandbox, text: &str) -> bool {
    String::from_utf8(sandbox.read(HISTORY)).unwrap().contains(text)
}

#[test]
fn what_a_key_deletes_is_gone_and_the_numbers_stay() {
    for setting in ["", "set fish_private_mode 1"] {
        let sandbox = Sandbox::new();
        let delete = r#"bind \cx 'history delete -Ce "echo TOKEN"; commandline -i gone'"#;
        let mut terminal = configured(&sandbox, &[INIT, delete, setting]);
        terminal.enter("true a", "2>").enter("echo TOKEN", "3>").enter("true b", "4>");
        if is_fish_3(&sandbox) {
            terminal.send("\x18").expect("gone").send("\x15");
        } else {
            let shift_delete = "\x1b[3;2~";
            terminal.send("\x12TOK").expect("search: TOK\n► echo TOKEN").send(shift_delete);
            terminal.expect("(no matches)").send("\x07\x15").expect("4>");
        }
        terminal.enter("!ec", "╯\n4> !ec").enter("\x15fc -l", "\n    1  true a\n    3  true b\n5>");
        terminal.enter("!3 c; history save", " true b c; history save\n6>");
        assert!(!is_saved(&sandbox, "TOKEN"));
    }
}

#[test]
fn a_private_command_goes_when_it_is_deleted_but_not_at_an_empty_line() {
    let sandbox = Sandbox::new();
    let delete = r#"bind \cx 'history delete -Ce " echo TOKEN"; commandline -i gone'"#;
    let mut terminal = configured(&sandbox, &[INIT, delete]);
    terminal.enter("true a", "2>").enter(" echo kept", "3>").enter("", "\n3>");
    terminal.enter("true !$", "true kept\n4>").enter("true b", "5>").enter(" echo TOKEN", "6>");
    terminal.send("\x18").expect("gone").enter("\x15echo !$", "\nb\n7>");
}

#[test]
fn a_merge_by_a_key_deletes_nothing() {
    let sandbox = Sandbox::new();
    let mut terminal = configured(&sandbox, &[INIT, r"bind \cx 'history merge; commandline -i x'"]);
    terminal.enter("echo mine; sleep 1.1", "2>");
    sandbox.write(HISTORY, [sandbox.read(HISTORY), long_history().into()].concat());
    terminal.send("\x18").expect("2> x").enter("\x15!:0-1", "2> echo mine\nmine\n3>");
}

#[test]
fn fishs_list_follows_histx_delete() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, saved(["echo old kept", "echo old TOKEN"]) + &long_history());
    let mut terminal = fish(&sandbox, "");
    terminal.enter("echo new kept", "2>").enter(r"echo new TOKEN 'é\\n'", "3>");
    terminal.enter("histx --dialect fish delete --yes --contains TOKEN &>/dev/null", "4>");
    terminal.send("echo old").send(UP).expect("4> echo old kept");
    terminal.send("\x15echo new").send(UP).expect("4> echo new kept");
    terminal.enter("\x15history search TOK''EN | count", "\n0\n5>");
    assert!(!is_saved(&sandbox, "TOKEN") && is_saved(&sandbox, "new kept"));
}

#[test]
fn it_follows_a_deletion_from_another_terminal_and_keeps_private_commands() {
    let sandbox = Sandbox::new();
    let mut terminal = fish(&sandbox, "");
    terminal.enter("echo TOKEN", "2>").enter("set fish_private_mode 1; history save", "3>");
    terminal.enter("echo private", "4>");
    sandbox.histx(&["delete", HISTORY, "--contains", "TOKEN"]).text();
    terminal
        .enter("true", "5>")
        .enter("history search --prefix echo | cat", "cat\necho private\n6>");
}

#[test]
fn no_command_is_taken_for_deleted_because_of_its_spelling() {
    let sandbox = Sandbox::new();
    let mut terminal = fish(&sandbox, "");
    let arguments: [&[u8]; 6] = [
        b"\xff\xfe x",
        "\u{f601} \u{fdd0} 😀".as_bytes(),
        br#""a\nb\\" \n c: d"#,
        b"'a\n  when: 1\n- cmd: x'",
        b"'\t' trailing\\ ",
        b"a\n\n",
    ];
    for (argument, prompt) in arguments.into_iter().zip(2..) {
        terminal.send("\x1b[200~true histx ").send_bytes(argument).send("\x1b[201~");
        terminal.enter("", &format!("\n{prompt}>"));
    }
    terminal.enter("count (history search --null --prefix true | string split0)", "\n6\n8>");
}
