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
fn ctrl_c_drops_an_unfinished_command_and_keeps_its_lines_for_up() {
    for shell in SHELLS {
        over(&Sandbox::new(), shell, &[])
            .enter("cat <<END", "\n>")
            .enter("ran", "ran\n>")
            .send("\x03")
            .expect("\n2$")
            .enter("echo 'a", "\n>")
            .enter("b'", "\na\nb\n3$")
            .enter("echo kept &&", "\n>")
            .send("\x03")
            .expect("\n4$")
            .enter("\x1b[A echo too", "\nkept\ntoo\n5$");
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
fn a_job_comes_back_from_the_background() {
    for shell in SHELLS {
        let sandbox = Sandbox::new();
        program(&sandbox, "job", "mkfifo go; echo up; exec cat go");
        let mut terminal = over(&sandbox, shell, &[]);
        terminal.enter("job", "\nup").send("\x1a").expect("job\n2$");
        terminal.enter("bg", "3$").enter("fg", "job");
        std::fs::write(sandbox.path("go"), "back\n").unwrap();
        terminal.expect("back\n4$");
        assert!(!terminal.screen().contains("histx"), "{}", terminal.screen());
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

#[test]
fn the_editor_starts_in_the_shells_folder_with_its_variables() {
    for shell in SHELLS {
        let sandbox = Sandbox::new();
        program(&sandbox, "mend", "test -t 0 && echo \"echo ${PWD##*/} $PET\" >\"$1\"");
        let mut terminal = over(&sandbox, shell, &["--dialect", "bash"]);
        terminal.enter("mkdir sub; cd sub; export PET=cat; EDITOR=mend", "2$");
        terminal.send("\x18\x05").expect("\nsub cat\n3$").enter("PET=dog", "4$");
        terminal.enter("fc", "\nsub dog\n5$");
    }
}

#[test]
fn what_a_stopped_editor_leaves_is_run_once_after_fg() {
    for shell in SHELLS {
        let sandbox = Sandbox::new();
        program(&sandbox, "mend", "echo up; read line; echo \"$line\" >\"$1\"");
        let mut terminal = over(&sandbox, shell, &["--dialect", "zsh"]);
        terminal.enter(": a", "2$").enter("fc -e mend", "\nup").send("\x1a").expect("\n3$");
        terminal
            .enter("fg\recho $((6 * 7))", "\n42\n5$")
            .enter("fc -ln -2", "\nfg\necho $((6 * 7))\n6$");
        assert_eq!(terminal.screen().matches("\n42\n").count(), 1, "{shell}");
    }
}

#[test]
fn a_paste_that_is_not_utf8_waits_for_enter_and_keeps_its_bytes() {
    let sandbox = Sandbox::new();
    let mut terminal = over(&sandbox, "dash", &[]);
    terminal.send_bytes(b"\x1b[200~echo caf\xe9 >out\necho end\x1b[201~").expect("echo end");
    assert!(!sandbox.path("out").exists());
    terminal.enter("", "\nend\n2$");
    assert_eq!(sandbox.read("out"), b"caf\xe9\n");
}

#[test]
fn ctrl_backslash_leaves_the_line_alone() {
    over(&Sandbox::new(), "bash", &[]).enter("echo half\x1c typed", "\nhalf typed\n2$");
}

#[test]
fn each_way_to_ask_for_vi_keys_is_heeded_without_a_warning() {
    for (shell, name, setting) in [
        ("zsh", ".zshrc", "bindkey -v"),
        ("bash", ".inputrc", "set editing-mode vi"),
        ("bash", ".bashrc", "builtin bind 'set editing-mode vi'"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(name, format!("{setting}\n"));
        let mut terminal = over(&sandbox, shell, &["--rc"]);
        terminal.enter("echo keep drop\x1bbD", "\nkeep\n2$");
        assert_eq!(terminal.screen(), "1$ echo keep\nkeep\n2$", "{name}");
    }
    let sandbox = Sandbox::new();
    let mut terminal = over(&sandbox, "bash", &[]);
    terminal.enter("bind 'set editing-mode vi'", "2$").enter("echo keep drop\x1bbD", "\nkeep\n3$");
    assert!(!terminal.screen().contains("warning"), "{}", terminal.screen());
}

#[test]
fn up_gives_this_terminals_command_under_share_history() {
    let sandbox = Sandbox::new();
    let [mut mine, mut other] = [(); 2].map(|()| over(&sandbox, "zsh", &["-o", "sharehistory"]));
    other.enter("echo other", "\nother\n2$");
    mine.enter("echo mine", "\nmine\n3$").enter("\x1b[A \x1b.", "\nmine mine\n4$");
    mine.enter("builtin fc -ln 1", "\necho other\necho mine\necho mine mine\n5$");
}

#[test]
fn a_command_that_replaces_bashs_hooks_leaves_nothing_on_the_screen() {
    let sandbox = Sandbox::new();
    let mut terminal = over(&sandbox, "bash", &[]);
    terminal.enter("unset PROMPT_COMMAND", "2$").enter("PROMPT_COMMAND+=('echo late')", "3$");
    assert_eq!(
        terminal.screen(),
        "1$ unset PROMPT_COMMAND\n2$ PROMPT_COMMAND+=('echo late')\nlate\n3$"
    );
}

#[test]
fn the_line_comes_back_when_its_editor_is_interrupted() {
    for shell in SHELLS {
        let sandbox = Sandbox::new();
        program(&sandbox, "mend", "echo up; exec cat");
        let mut terminal = over(&sandbox, shell, &[]);
        terminal.enter("EDITOR=mend", "2$").send("echo kept\x18\x05").expect("\nup").send("\x03");
        terminal.expect("2$ echo kept").send("\r");
        terminal.enter("echo $((6 * 7))", "\n42\n4$");
    }
}

#[test]
fn a_job_keeps_the_terminal_while_a_builtin_beside_it_changes_the_list() {
    over(&Sandbox::new(), "zsh", &[])
        .enter("head -n 1 | { print -s added; echo up; cat }", "\nup")
        .enter("typed", "typed\ntyped\n3$");
}

/// The stand-in is today's bash, which says that it is 3.2 and notes what its stderr is as it starts.
#[test]
fn an_old_bash_starts_with_the_terminal_as_its_stderr_and_prints_nothing_there() {
    let sandbox = Sandbox::new();
    let body = r#"case $* in (-c*) echo 3.2.57,; exit ;; (*' -m '*) [ ! -t 2 ] || : >had-terminal ;; esac
        exec bash "$@""#;
    program(&sandbox, "bash3", body);
    let mut terminal = over(&sandbox, sandbox.path("bin/bash3").to_str().unwrap(), &[]);
    terminal.enter("echo $BASH_SILENCE_DEPRECATION_WARNING.", "\n.\n2$");
    assert!(terminal.screen().starts_with("1$ echo"), "{}", terminal.screen());
    assert!(sandbox.path("had-terminal").exists());
}
