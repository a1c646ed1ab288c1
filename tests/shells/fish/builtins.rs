//! `fc`, `r` and event numbers.

use std::fs;

use super::{HISTORY, INIT, configured, fish, is_fish_3, long_history, program};
use crate::sandbox::Sandbox;

#[test]
fn fc_and_r_run_in_the_shell() {
    let sandbox = Sandbox::new();
    let mut terminal = fish(&sandbox, "-o 'FCEDIT=sed -i s/2/3/'");
    terminal.enter("set v 1", "2>").enter("r 1=2", "\nset v 2\n3>").enter("echo $v", "\n2\n4>");
    terminal.enter("fc set", "\nset v 3\n5>").enter("echo $v", "\n3\n6>");
    terminal.enter("fc -W; echo $status", "do nothing here\n1\n7>");
    terminal.enter("echo was $status", "8>").enter("false; r", "\nwas 1\n9>");
}

#[test]
fn the_users_own_fc_and_r_are_kept() {
    let configurations: [&[&str]; 6] = [
        &["function r; echo mine; end", INIT],
        &[INIT, "type -q r; or alias r 'echo mine'"],
        &["abbr --add r echo mine", INIT],
        &[INIT, "set -a fish_function_path ~/functions"],
        &["set -a PATH ~/programs", INIT],
        &[INIT, "set -a PATH ~/programs"],
    ];
    for lines in configurations {
        let sandbox = Sandbox::new();
        sandbox.write("functions/r.fish", "function r; echo mine; end");
        program(&sandbox, "programs/r", "echo mine");
        let mut terminal = configured(&sandbox, lines);
        terminal.enter("echo danger", "2>").enter("r", "\nmine\n3>");
        terminal.enter("histx_r ger=ce 'echo d'", "\ndance\n4>");
    }
}

#[test]
fn a_program_installed_later_gets_its_name_back() {
    let sandbox = Sandbox::new();
    let mut terminal = fish(&sandbox, "");
    program(&sandbox, "bin/fc", "echo mine \"$@\"");
    terminal.enter("fc -l", "\nmine -l\n2>");
}

#[test]
fn numbers_hold_still_when_fish_rewrites_its_file() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, long_history());
    let mut terminal = fish(&sandbox, "");
    terminal.enter("fc -l -1", "\n 3000  echo n3000.\n2>").enter("!5", "\nn5.\n3>");
    // Another shell drops an event, and with it the older copy of the one that was run again.
    terminal.enter("fish -ic 'history delete -C -e \"echo n6.\"; history save'", "4>");
    let file = String::from_utf8(sandbox.read(HISTORY)).unwrap();
    assert!(
        file.starts_with("- cmd: echo n1.")
            && !file.contains("n4.\n  when: 1700000003\n- cmd: echo n5.")
    );
    terminal.enter("!5 !7:1 !2999:1", "\nn5. n7. n2999.\n5>").enter("!6", "╯\n5> !6");
    terminal.enter("\x15fc -l 5 7", "\n    5  echo n5.\n    7  echo n7.\n6>");
    terminal.enter("!3002", "\nn5.\n7>");

    let kept = || fs::read_dir(sandbox.path(".cache/histx/numbers")).unwrap().count();
    assert_eq!(kept(), 1);
    terminal.send("exit\r").exit_status();
    assert_eq!(kept(), 0);
}

#[test]
fn lost_numbers_run_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, long_history());
    let mut terminal = fish(&sandbox, "");
    terminal.enter("fc -l -1", "2>").enter("rm -r .cache/histx", "3>");
    terminal.enter("!5", "(os error 2)\n3> !5").enter("\x15fc -l 5 5", "\n    5  echo n5.\n4>");
}

#[test]
fn the_editor_need_not_be_exported() {
    for setting in ["set -g EDITOR", "set -U FCEDIT", "set -g VISUAL"] {
        let sandbox = Sandbox::new();
        configured(&sandbox, &[INIT, &format!("{setting} sed -i s/one/two/")])
            .enter("echo one", "2>")
            .enter("fc", "\ntwo\n3>")
            .enter("env | grep -c 'sed -i'", "\n0\n4>");
    }
}

#[test]
fn the_editor_goes_on_after_ctrl_z_and_ends_on_ctrl_c() {
    let sandbox = Sandbox::new();
    program(&sandbox, "bin/edit", super::ASKING_EDITOR);
    let mut terminal = fish(&sandbox, "-o FCEDIT=edit");
    terminal.enter("echo one", "2>").enter("fc", "\nediting").send("\x1a").expect("^Z");
    terminal.enter("echo two", "\ntwo\n3>");
    terminal.enter("fc", "\nediting").send("\x03").expect("so nothing was run\n4>");
}

#[test]
fn what_fc_and_r_run_is_saved_only_if_fish_would_save_it() {
    let sandbox = Sandbox::new();
    let refuses = "function fish_should_add_to_history; not string match -q '*TOKEN*' $argv; end";
    let commands = [("echo kept", true), ("echo TOKEN=1", false), (" echo blank", false)];
    for (command, is_saved) in commands {
        program(&sandbox, "bin/edit", &format!("echo '{command}' >\"$1\""));
        let word = command.rsplit(' ').next().unwrap();
        let mut terminal = configured(&sandbox, &[INIT, refuses, "set FCEDIT edit"]);
        terminal.enter("true", "2>").enter("fc", &format!("\n{word}\n3>"));
        terminal.enter("history save", "4>");
        let saved = String::from_utf8(sandbox.read(HISTORY)).unwrap();
        assert_eq!(saved.contains(word), is_saved && !is_fish_3(&sandbox), "{saved}");
    }
}

#[test]
fn text_from_a_refused_rerun_stays_private() {
    let sandbox = Sandbox::new();
    let refuses = "function fish_should_add_to_history; not string match -q 'echo*' $argv; end";
    let mut terminal = configured(&sandbox, &[INIT, refuses, "set FCEDIT sed -i s/true/echo/"]);
    terminal.enter("true secret", "2>").enter("fc", "\nsecret\n3>");
    terminal.enter("count !$", "3>  count secret\n1\n4>").enter("history save", "5>");
    let saved = String::from_utf8(sandbox.read(HISTORY)).unwrap();
    assert_eq!(saved.matches("secret").count(), 1, "{saved}");
}

#[test]
fn each_flag_in_the_help_of_fc_works() {
    let sandbox = Sandbox::new();
    let mut terminal = fish(&sandbox, "");
    terminal.enter("true", "2>").enter("fc --help", "a strftime format\n3>");
    terminal.enter("fc -lnrdfEiI -t %% -m 'tr*'", "\n%  true\n4>");
    terminal.enter("fc -s true=echo tr", "\necho\n\n5>");
}
