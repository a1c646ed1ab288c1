//! What the shell would not save, the hook neither saves nor shows.

use super::{FILE, Live, PLAIN, home, saved_echoes};

const SEARCH: &str = "histx search --regex 'priv[a]te'";
const CHANGE: &str = "histx delete --match 'echo o[l]d'";

#[test]
fn a_private_command_stays_private() {
    let cases: [(_, &[&str]); 13] = [
        (("zsh", "setopt hist_ignore_space"), &[" echo private"]),
        (("zsh", "setopt extended_glob; HISTORY_IGNORE='(#i)ECHO P*'"), &["echo private"]),
        (("zsh", "zshaddhistory() { [[ $1 != *private* ]] }"), &["echo private"]),
        (("zsh", "zshaddhistory() { [[ $1 != *private* ]] || return 2 }"), &["echo private"]),
        (("zsh", ""), &["unset HISTFILE", "echo private"]),
        (("zsh", ""), &["fc -p", "echo private"]),
        (("zsh", "SAVEHIST=0; unset SAVEHIST"), &["echo private"]),
        (("zsh", "SAVEHIST=0"), &["echo private"]),
        (("bash", "HISTCONTROL=ignorespace"), &[" echo private"]),
        (("bash", "HISTIGNORE='echo p*'"), &["echo private"]),
        (("bash", ""), &["unset HISTFILE", "echo private"]),
        (("bash", ""), &["HISTFILE=/dev/null", "echo private"]),
        (("bash", ""), &["set +o history", "echo private"]),
    ];
    for (setup, lines) in cases {
        let sandbox = home("echo old\n");
        let mut shell = Live::start(&sandbox, setup);
        shell.run_all(lines);
        assert!(!shell.run(SEARCH).contains("private"));
        shell.run(&format!("{CHANGE} {FILE}"));
        shell.exit();
        assert_eq!(saved_echoes(&sandbox), [""; 0], "{lines:?}");
    }
}

#[test]
fn a_session_can_still_be_made_private_after_a_search() {
    for setup in PLAIN {
        let sandbox = home("echo old\n");
        let mut shell = Live::start(&sandbox, setup);
        shell.run("echo private");
        assert!(shell.run(SEARCH).contains("echo private"));
        shell.run_all(&["unset HISTFILE"]).exit();
        assert_eq!(sandbox.read(FILE), b"echo old\n");
    }
}

#[test]
fn a_shell_that_saves_nothing_keeps_its_list() {
    let sandbox = home("echo old\n");
    let mut shell = Live::start(&sandbox, ("zsh", "SAVEHIST=0"));
    shell.run_all(&["echo mine", CHANGE]);
    assert!(shell.list().contains("echo mine"));
}

#[test]
fn a_list_that_was_set_aside_follows_when_it_comes_back() {
    let sandbox = home("echo old\n");
    let mut shell = Live::start(&sandbox, ("zsh", "unsetopt append_history"));
    shell.run_all(&["echo mine", "fc -p", "echo private", &format!("{CHANGE} {FILE}"), "fc -P"]);
    shell.exit();
    assert_eq!(saved_echoes(&sandbox), ["mine"]);
}
