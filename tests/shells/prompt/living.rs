//! What makes the prompt good enough to live in, over each shell.

use std::os::unix::fs::PermissionsExt;

use crate::{sandbox::Sandbox, terminal::Terminal};

const SHELLS: [&str; 4] = ["dash", "busybox", "bash", "zsh"];

fn over(sandbox: &Sandbox, shell: &str, options: &[&str]) -> Terminal {
    let words = [&["histx", "--file", "h", "shell"], options].concat();
    let mut terminal = Terminal::start(sandbox, &words, &[("SHELL", shell)]);
    terminal.expect("1$");
    terminal
}

fn program(sandbox: &Sandbox, name: &str, body: &str) {
    let path = sandbox.write(&format!("bin/{name}"), format!("#!/bin/sh\n{body}\n"));
    std::fs::set_permissions(path, PermissionsExt::from_mode(0o755)).unwrap();
}

#[test]
fn keys_typed_ahead_go_to_the_command_that_reads_them_or_else_to_the_next_prompt() {
    for shell in SHELLS {
        let sandbox = Sandbox::new();
        let mut terminal = over(&sandbox, shell, &[]);
        terminal
            .enter("echo busy; until test -e go; do :; done", "\nbusy")
            .enter("read x\recho hunter2\recho \"got=$x\"", "$x\"");
        sandbox.write("go", "");
        terminal.expect("\ngot=echo hunter2\n4$");
        // Also when they come in one piece with the command.
        terminal
            .enter("read y\recho hunter2", "5$")
            .enter("echo \"got=$y\"", "\ngot=echo hunter2\n6$")
            .send("\x04");
        assert_eq!(terminal.exit_status(), 0);
        assert!(!String::from_utf8(sandbox.read("h")).unwrap().contains("hunter2"), "{shell}");
    }
}

#[test]
fn ctrl_c_drops_an_unfinished_command() {
    for shell in SHELLS {
        over(&Sandbox::new(), shell, &[])
            .enter("cat <<END", "\n>")
            .enter("ran", "ran\n>")
            .send("\x03")
            .expect("\n1$")
            .enter("echo 'a", "\n>")
            .enter("b'", "\na\nb\n2$");
    }
}

#[test]
fn jobs_have_their_own_notices_and_hold_up_one_exit() {
    for shell in SHELLS {
        let sandbox = Sandbox::new();
        program(&sandbox, "job", "echo up; exec cat");
        let mut terminal = over(&sandbox, shell, &[]);
        terminal.enter("job", "\nup").send("\x1a").expect("job\n2$");
        terminal.enter("fg", "job").enter("back", "back\nback").send("\x1a").expect("job\n3$");
        terminal.enter("exit 7", "jobs.\n4$");
        assert!(!terminal.screen().contains("histx"), "{}", terminal.screen());
        assert_eq!(terminal.send("exit 7\r").exit_status(), 7, "{shell}");
    }
}

#[test]
fn a_job_that_ends_at_the_prompt_is_announced() {
    for shell in SHELLS {
        let sandbox = Sandbox::new();
        program(&sandbox, "job", "until test -e go; do sleep 0.1; done");
        let mut terminal = over(&sandbox, shell, &[]);
        terminal.enter("job &", "2$");
        sandbox.write("go", "");
        let mut number = 3;
        while !terminal.screen().to_lowercase().contains("done") {
            assert!(number < 100, "{}", terminal.screen());
            terminal.enter("sleep 0.1", &format!("\n{number}$"));
            number += 1;
        }
    }
}

#[test]
fn the_users_prompts_are_shown_with_the_event_number() {
    for (shell, number) in [("dash", "!"), ("busybox", r"\!"), ("bash", r"\!"), ("zsh", "%h")] {
        over(&Sandbox::new(), shell, &["-o", "nobanghist"])
            .enter("old=$PS1; PS1=\"(venv) $PS1\"", "\n(venv) 2$")
            .enter("echo out", "\nout\n(venv) 3$")
            .enter(&format!("PS1='<{number}> ' PS2='more: '"), "\n<4>")
            .enter("{ PS1=$old", "\nmore:")
            .enter("}", "\n5$");
    }
    over(&Sandbox::new(), "zsh", &[])
        .enter("PS1='%? ' PS2='%_> '; false", "\n1")
        .enter("if :", "\nif>");
    over(&Sandbox::new(), "bash", &[])
        .enter(r"PS1='\[\e]0;title\a\]$? \W\n\[\e[1m\]> '; false", "\n1 ~\n>");
    over(&Sandbox::new(), "dash", &[]).enter("PS1='$? $(echo ${x})> ' x=y; false", "\n1 y>");
}

#[test]
fn tab_completes_as_the_shell_sees_it() {
    for shell in SHELLS {
        let sandbox = Sandbox::new();
        sandbox.write("sub/it's here!", "found\n");
        sandbox.write("sub/pair-a", "");
        sandbox.write("sub/pair-b", "");
        program(&sandbox, "zebra-tool", "echo striped");
        over(&sandbox, shell, &[])
            .enter("alias yak-shave='echo shaved'; cd su\t", "sub/\n2$")
            .enter("cat i\t \"i\t 'i\t", "\nfound\nfound\nfound\n3$")
            .enter("zebr\t; yak\t", "\nstriped\nshaved\n4$")
            .send(": pa\t\t")
            .expect("\npair-a  pair-b\n4$ : pair-");
    }
}

#[test]
fn undo_takes_back_an_expansion() {
    over(&Sandbox::new(), "dash", &[])
        .enter("true v", "2$")
        .send("echo !!\t")
        .expect("2$ echo true v")
        .send("\x1f")
        .expect("2$ echo !!  → echo true v");
}

#[test]
fn vi_underscore_appends_and_goes_on_inserting() {
    over(&Sandbox::new(), "bash", &[])
        .enter("set -o vi; : last", "2$")
        .enter("echo\x1b_ more", "\nlast more\n3$");
}

#[test]
fn a_line_is_shown_once_after_a_change_of_editing_mode() {
    for shell in SHELLS {
        for mode in ["vi", "emacs"] {
            let sandbox = Sandbox::new();
            let mut terminal = over(&sandbox, shell, &[]);
            terminal.enter(&format!("set -o {mode}"), "\n2$").enter("echo a >&2", "\n3$");
            let expected = format!("1$ set -o {mode}\n2$ echo a >&2\na\n3$");
            assert_eq!(terminal.screen(), expected, "{shell}");
        }
    }
}

#[test]
fn ctrl_x_ctrl_e_opens_the_line_in_the_editor() {
    for (shell, result) in [("bash", "\nedited\n3$"), ("dash", "\n2$ echo edited")] {
        let sandbox = Sandbox::new();
        program(&sandbox, "mend", "sed -i s/typed/edited/ \"$1\"");
        over(&sandbox, shell, &[])
            .enter("EDITOR=mend", "2$")
            .send("echo typed\x18\x05")
            .expect(result);
    }
}
