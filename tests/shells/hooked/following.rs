//! The shell's list follows a change to the file.

use super::{FILE, Live, PLAIN, SETUPS, home, saved_echoes};
use crate::sandbox::Sandbox;

const DELETE: &str = "histx delete --yes --contains hunter2";

#[track_caller]
fn assert_clean(sandbox: &Sandbox, echoes: &[&str]) {
    let file = String::from_utf8(sandbox.read(FILE)).unwrap();
    assert!(!file.contains("hunter2") && !file.lines().any(|line| line == "histx"), "{file}");
    assert_eq!(saved_echoes(sandbox), echoes);
}

#[test]
fn a_deleted_secret_leaves_the_list_and_is_not_written_back() {
    for &setup in SETUPS {
        for line in [DELETE, &format!("{DELETE} 2>&1 | cat"), &format!("x=$({DELETE})")] {
            let sandbox = home("echo old\necho hunter2 saved\n");
            let mut shell = Live::start(&sandbox, setup);
            shell.run_all(&["echo hunter2 unsaved", "echo kept"]);
            let report = shell.run(line);
            assert!(report.contains("removed 3 events"), "{report}");
            assert!(!report.contains("history -a") && !report.contains("fc -AI"), "{report}");
            let list = shell.list();
            assert!(!list.contains("hunter2") && list.matches("echo kept").count() == 1, "{list}");
            shell.run("echo later");
            shell.exit();
            assert_clean(&sandbox, &["old", "kept", "later"]);
        }
    }
}

#[test]
fn exit_may_follow_on_the_same_line() {
    for &setup in SETUPS {
        for line in [DELETE, &format!("{DELETE} | cat"), &format!("x=$({DELETE})")] {
            let sandbox = home("echo hunter2 saved\necho old\n");
            let mut shell = Live::start(&sandbox, setup);
            shell.run("echo kept");
            shell.end_with(&format!("{line}; exit\r"));
            assert_clean(&sandbox, &["old", "kept"]);
        }
    }
}

#[test]
fn references_still_find_this_shells_commands() {
    for setup in [
        ("zsh", "setopt inc_append_history"),
        ("zsh", "setopt share_history ksh_arrays"),
        ("bash", "PROMPT_COMMAND='history -a'"),
        ("bash", "PROMPT_COMMAND='history -a' HISTTIMEFORMAT='%F '"),
    ] {
        let sandbox = home("echo hunter2\necho old\n");
        let [mut one, mut other] = [(); 2].map(|()| Live::start(&sandbox, setup));
        one.run_all(&["echo a", "echo b", "echo hunter2"]);
        other.run_all(&[DELETE, "echo theirs"]);
        one.prompts += 1;
        one.terminal.enter("", "\n5>");
        assert_eq!(one.run("echo !-2:$ !!:$"), "echo a b\na b");
        let list = one.list();
        assert!(list.matches("echo b").count() == 1 && !list.contains("hunter2"), "{list}");
        one.exit();
        other.exit();
        assert_clean(&sandbox, &["old", "a", "b", "theirs", "a b"]);
    }
}

#[test]
fn a_delete_while_bashs_history_is_off_doubles_nothing() {
    let sandbox = home("echo old\n");
    let mut shell = Live::start(&sandbox, ("bash", ""));
    shell.run_all(&["echo hunter2", "echo kept", "set +o history", DELETE, "set -o history"]);
    shell.run("history -w");
    shell.exit();
    assert_clean(&sandbox, &["old", "kept"]);
}

#[test]
fn a_second_terminal_follows_too() {
    let rewriting = ("bash", "PROMPT_COMMAND='history -n; history -w; history -c; history -r'");
    for &setup in SETUPS.iter().chain([&rewriting]) {
        for ending in ["exit\r", "\x04", ""] {
            let sandbox = home("echo 1\necho hunter2\n");
            let [mut one, mut other] = [(); 2].map(|()| Live::start(&sandbox, setup));
            other.run("echo 2");
            one.run_all(&["echo 3", DELETE]).exit();
            if ending.is_empty() {
                other.run("true");
                let list = other.list();
                assert!(!list.contains("hunter2"), "{list}");
                other.exit();
            } else {
                other.end_with(ending);
            }
            let mut echoes = saved_echoes(&sandbox);
            echoes.sort();
            assert_eq!(echoes, ["1", "2", "3"], "{ending:?}");
        }
    }
}

#[test]
fn bash_follows_before_it_writes_its_whole_list() {
    for (setup, ending) in [
        ("trap 'history -w' EXIT", "\x04"),
        ("save() { history -w \"$HISTFILE\"; }; trap save EXIT; set -u", "exit\r"),
        ("", "history -w; exit\r"),
    ] {
        let sandbox = home("echo 1\necho hunter2\n");
        let [mut one, mut other] = [(); 2].map(|()| Live::start(&sandbox, ("bash", setup)));
        other.run("echo 3");
        one.run_all(&["echo 2", DELETE]).exit();
        other.end_with(ending);
        assert_clean(&sandbox, &["1", "2", "3"]);
    }
}

#[test]
fn bashs_history_command_works_as_before() {
    let sandbox = home("echo old\n");
    let mut shell = Live::start(&sandbox, ("bash", "set -a"));
    shell.run_all(&["echo hunter2", "history -d 2; history -w", "history -s echo added"]);
    assert_eq!(shell.run("history -p '!!' | tr a-z A-Z"), "ECHO ADDED");
    assert_eq!(shell.run("bash -c 'type -t history'"), "builtin");
    assert_eq!(shell.run("history -x 2>/dev/null; echo $?"), "2");
    assert!(!shell.list().contains("hunter2"));

    let mut shell = Live::start(&sandbox, ("bash", "history() { echo own; }"));
    assert_eq!(shell.run("history"), "own");
}

#[test]
fn a_merge_reaches_the_list_with_commands_of_several_lines_whole() {
    let setups = [
        (("zsh", "unsetopt append_history; setopt extended_history"), ": 1:0;echo far\n"),
        (("bash", "HISTTIMEFORMAT=; shopt -s lithist"), "#1\necho far\n"),
    ];
    for (setup, other) in setups {
        let sandbox = home("");
        sandbox.write("other", other);
        let mut shell = Live::start(&sandbox, setup);
        shell.run_all(&["echo 'é\rb'", "histx merge $HISTFILE other --output $HISTFILE"]);
        assert_eq!(shell.run("!?far?"), "echo far\nfar");
        assert_eq!(shell.run("!?é?"), "echo 'é\nb'\né\nb");
    }
}

#[test]
fn a_refusal_or_an_interrupt_loses_and_doubles_nothing() {
    for setup in PLAIN {
        for keys in ["n\r", "\x03"] {
            let sandbox = home("");
            let mut shell = Live::start(&sandbox, setup);
            shell.run("echo one");
            shell.terminal.enter("histx delete --contains one | cat", "in turn]");
            shell.terminal.send(keys).expect("3>");
            shell.prompts += 1;
            shell.run("echo two");
            shell.exit();
            assert_eq!(saved_echoes(&sandbox), ["one", "two"]);
        }
    }
}

#[test]
fn a_change_in_the_start_up_file_does_not_double_the_list() {
    for (name, settings) in [("zsh", "unsetopt append_history"), ("bash", "")] {
        let sandbox = home("echo old\necho hunter2\n");
        let lines =
            [settings, &format!("eval \"$(histx init {name})\""), &format!("{DELETE} 2>out")];
        let mut shell = Live::with_lines(&sandbox, name, &lines);
        assert_eq!(shell.list().matches("echo old").count(), 1);
        shell.exit();
        assert_clean(&sandbox, &["old"]);
    }
}

#[test]
fn bash_follows_though_its_prompt_command_is_replaced() {
    let sandbox = home("echo hunter2\n");
    let lines = ["eval \"$(histx init bash)\"", "PROMPT_COMMAND=:"];
    let mut shell = Live::with_lines(&sandbox, "bash", &lines);
    shell.run_all(&["echo one", &format!("{DELETE} | cat"), "echo two"]);
    assert!(!shell.list().contains("hunter2"));
    shell.exit();
    assert_clean(&sandbox, &["one", "two"]);
}
