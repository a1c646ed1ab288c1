//! `histx shell` beside the user's own hooks, traps, subshells and wrappers.

use super::piped::{check, replay, typed};
use crate::{
    sandbox::{HISTX, Run, Sandbox},
    terminal::Terminal,
};

#[test]
fn hooks_and_builtins_do_as_the_shells_were_recorded_doing() {
    replay(include_str!("hooks.jsonl"));
}

#[test]
fn a_shell_with_no_history_gets_the_same_builtins() {
    let shells = ["dash", "busybox", "mksh"];
    check(
        &shells,
        "(fc -p; fc -l; :)\nx=$(r 2>&-)\nfc -ln 1\n",
        "(fc -p; fc -l; :)\nx=$(r 2>&-)\n",
    );
    check(&shells, "fc -W /dev/stdout | grep -c stdout\n", "1\n");
    check(&shells, "fc -R /dev/stdin\necho alive\n", "alive\n");
    check(&shells, "set -a\nx=1\nr\nenv | grep -c '^__hist[x]'\nenv | grep ^x=\n", "0\nx=1\n");
    check(&shells, "true\n!missing\necho $?\n", "1\n");
}

#[test]
fn tcshs_backslash_before_a_bang_goes_in_either_quotes() {
    let input = r#"printf '%s ' "a\!" 'b\!' c\! "d\\!" \""e\!""#;
    assert_eq!(
        typed(&Sandbox::new(), "dash", &["--dialect", "tcsh"], input),
        r#"a! b! c! d\! "e! "#
    );
}

#[test]
fn a_preexec_of_the_start_up_file_sees_each_command_and_no_other() {
    let sandbox = Sandbox::new();
    let note = r#"note() { [ -z "$armed" ] || builtin history 1; armed=; }"#;
    sandbox.write(".bashrc", format!("{note}\nPROMPT_COMMAND='armed=1'; trap note DEBUG\n"));
    sandbox.write(".bash_history", ": old\n");
    assert_eq!(typed(&sandbox, "bash", &["--rc"], ": a\n: !$\n"), "    2  : a\n    3  : a\n");
}

#[test]
fn the_shells_own_list_has_the_numbers_of_a_file_that_was_cut_or_thinned() {
    for (shell, option, listed) in [
        ("bash", "HISTSIZE=3", "3\t #1 : a\n4\t : c\n"),
        ("zsh", "HISTSIZE=3", "    3  #1 : a\n    4  : c\n"),
        ("zsh", "histignorealldups", "    1  : b\n    3  #1 : a\n    4  : c\n"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "h",
            ": 1700000000:0;: b\n: 1700000000:0;: c\n: 1700000000:0;#1 : a\n: 1700000000:0;: c\n",
        );
        let printed = typed(&sandbox, shell, &["--file", "h", "-o", option], "builtin fc -l 1\n");
        assert_eq!(printed.replace("\t  #", "\t #"), listed, "{shell} {option}");
    }
}

#[test]
fn a_deletion_from_the_shells_own_list_is_not_followed_and_is_warned_of() {
    let (sandbox, input) = (Sandbox::new(), ": a\nbuiltin history -c\nhistory 3\n");
    let done = Run::of(sandbox.command(HISTX).arg("shell").env("SHELL", "bash"), input);
    assert!(done.stdout.starts_with(b"    1  : a\n"));
    assert_eq!(done.stderr.matches("only the shell's copy").count(), 1, "{}", done.stderr);
}

#[test]
fn a_hook_that_moves_itself_last_at_each_prompt_costs_no_pipestatus() {
    let moves = r#"last() { :; }; move() {
        for i in "${!PROMPT_COMMAND[@]}"; do [[ ${PROMPT_COMMAND[i]} != last ]] || unset 'PROMPT_COMMAND[i]'; done
        PROMPT_COMMAND+=(last); }; PROMPT_COMMAND=move"#;
    check(&["bash"], &format!("{moves}\nfalse | true\necho ${{PIPESTATUS[*]}}\n"), "1 0\n");
}

#[test]
fn bashs_own_numbers_stay_right_when_its_list_is_sent_again() {
    let input = "HISTSIZE=2\n: a\n: b\n!!:p\n: c\n!!:p\nbuiltin history\n";
    check(&["bash"], input, "    6  : c\n    7  builtin history\n");
}

#[test]
fn a_refused_command_is_saved_in_no_way_and_an_unfinished_one_otherwise_is() {
    let hook = "zshaddhistory() { [[ $1 != *TOKEN* ]] }\n";
    for (rest, saved) in
        [(": TOKEN; builtin fc -AI\n", ""), ("{ : TOKEN\n", ""), ("{ : public\n", "{ : public\n")]
    {
        let sandbox = Sandbox::new();
        typed(
            &sandbox,
            "zsh",
            &["--file", "h", "-o", "noextendedhistory"],
            &format!("{hook}{rest}"),
        );
        assert_eq!(String::from_utf8_lossy(&sandbox.read("h")), format!("{hook}{saved}"));
    }
}

/// What is in the history file after `input`, with these settings in the start-up file.
fn saved_after(shell: &str, settings: &str, input: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("h", ": old\n");
    sandbox.write(&format!(".{shell}rc"), format!("HISTFILE=~/h SAVEHIST=99\n{settings}\n"));
    typed(&sandbox, shell, &["--rc"], input);
    sandbox.histx(&["--file", "h", "export", "--to", "nu"]).text()
}

#[test]
fn the_session_is_saved_whatever_the_settings_and_hooks_do() {
    let nested = "g() { local SAVEHIST=9; fc -pa other }; f() { fc -pa side 2 2; g }";
    for (shell, settings, command) in [
        ("bash", "readonly HISTFILE", ": b"),
        ("zsh", "readonly HISTFILE", ": b"),
        ("bash", "chmod +x h", ": b"),
        ("bash", "", "HISTFILE=side history -w"),
        ("zsh", "", "HISTFILE=side fc -W"),
        ("zsh", nested, "f"),
        ("zsh", "precmd() { : missing/* }", ": b"),
        ("zsh", "setopt nounset; zshaddhistory() { : $missing }", ": b"),
    ] {
        let saved = saved_after(shell, settings, &format!(": a\n{command}\n: !-2:1\n"));
        assert_eq!(saved, format!(": old\n: a\n{command}\n: a\n"), "{shell}: {settings}");
    }
}

#[test]
fn what_fc_runs_is_private_if_its_alias_starts_with_a_blank() {
    let saved = |settings| saved_after("zsh", settings, ": x\nfc -e 'sed -i s/^:/q/'\n: end\n");
    assert!(!saved("setopt histignorespace; alias q=' :'").contains("q x"));
    assert!(saved("setopt histignorespace; alias q=:").contains("q x"));
    assert!(saved("alias q=' :'").contains("q x"));
}

#[test]
fn a_way_to_leave_without_saving_saves_nothing() {
    for shell in ["bash", "zsh"] {
        for last in [
            "unset HISTFILE; exec true",
            "export HISTFILE=''; exec true",
            "HISTFILE=$x && exec true",
            "true; unset -v x HISTFILE; exec true",
            "kill -9 $$",
            "die() { kill -s KILL $$; }\ndie",
        ] {
            assert_eq!(saved_after(shell, "", &format!(": private\n{last}\n")), ": old\n");
        }
        for last in ["exec true\n", "echo unset HISTFILE $HISTFILE; exec true\n"] {
            assert_eq!(saved_after(shell, "", last), format!(": old\n{last}"));
        }
    }
    for last in ["", "exit\n"] {
        let input = format!(": private\n{last}");
        assert_eq!(saved_after("bash", "trap 'unset HISTFILE' EXIT", &input), ": old\n");
    }
}

#[test]
fn the_users_exit_trap_runs_once_and_sees_the_status() {
    let input = "trap 'echo left $?' EXIT\ntrue\ntrue\nexit 3\n";
    assert_eq!(typed(&Sandbox::new(), "bash", &[], input), "left 3\n");
    let input = "set -o posix; exec 2>&1\ntrap - EXIT\nexit\n";
    assert_eq!(typed(&Sandbox::new(), "bash", &[], input), "exit\n");
}

#[test]
fn a_read_only_prompt_ends_the_shell_with_a_reason() {
    for shell in ["dash", "busybox", "bash", "zsh"] {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(HISTX);
        let done = Run::of(command.arg("shell").env("SHELL", shell), "readonly PS1\necho ran\n");
        done.assert_fails(1, "PS1 is read-only");
        assert_eq!(done.stdout, b"", "{shell}");
    }
}

#[test]
fn the_prompt_outlasts_a_trap_and_an_interrupted_hook() {
    let sandbox = Sandbox::new();
    let hook = "zshaddhistory() { [[ $1 != *slow* ]] || sh -c 'echo waiting; exec sleep 60' }";
    let trap = "TRAPUSR1() { /bin/true; : >trapped }; echo $$ >pid";
    sandbox.write(".zshrc", format!("PS1='%!$ '\n{hook}\n{trap}\n"));
    let mut terminal = Terminal::start(&sandbox, &["histx", "shell", "--rc"], &[("SHELL", "zsh")]);
    terminal.expect("1$");
    let signal = "kill -USR1 $(cat pid); until [ -e trapped ]; do sleep 0.05; done";
    Run::of(sandbox.command("timeout").args(["60", "sh", "-c", signal]), "").text();
    terminal.enter("echo a", "\na\n2$").enter(": >slow", "waiting").send("\x03").expect("$");
    terminal.send("echo !ec:1\r").expect("\na\n3$");
    assert!(!sandbox.path("slow").exists());
}
