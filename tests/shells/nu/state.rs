//! What nushell knows of the previous command outlasts an expansion.

use super::{EXPAND, SOURCE, nu};
use crate::sandbox::Sandbox;

#[test]
fn the_saved_status_and_duration_are_untouched() {
    let lines = [
        ("print 'a!b' c!d", "\nc!d\n>"),
        ("print !:0", "\nsh\n>"),
        (&format!("print !:0{EXPAND}"), "\nsh\n>"),
        ("print !nope", "╯\n\n> print !nope"),
    ];
    for (line, result) in lines {
        let sandbox = Sandbox::new();
        let mut terminal = nu(&sandbox, &["$env.config.history.file_format = 'sqlite'", SOURCE]);
        terminal.enter("sh -c 'sleep 1; echo ran; exit 3'", "\nran\n>").enter(line, result);
        let saved = "history | first | $'($in.exit_status) ($in.duration >= 1sec)'";
        terminal.send("\x15").enter(saved, "\n3 true\n>");
    }
}

#[test]
fn the_users_hooks_see_only_the_line_that_runs() {
    let sandbox = Sandbox::new();
    let hook = "$env.config.hooks.pre_execution = [{|| $'(commandline);' | save -a seen }]";
    nu(&sandbox, &[hook, SOURCE]).enter("print 'a!b'", "\na!b\n>").enter("!! c", "\nc\n>");
    assert_eq!(sandbox.read("seen"), b"print 'a!b';print 'a!b' c;");
}
