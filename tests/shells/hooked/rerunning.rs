//! `histx r` runs this shell's command, in this kind of shell.

use super::{Live, PLAIN, SETUPS, home};

#[test]
fn it_can_be_repeated_without_a_question() {
    for &setup in SETUPS {
        let sandbox = home("echo old\n");
        let mut shell = Live::start(&sandbox, setup);
        shell.run("echo mine");
        for _ in 0..3 {
            assert_eq!(shell.run("histx r"), "echo mine\nmine");
        }
    }
}

#[test]
fn it_asks_before_it_takes_another_terminals_command() {
    for setup in [("zsh", "setopt inc_append_history"), ("bash", "PROMPT_COMMAND='history -a'")] {
        let sandbox = home("");
        let [mut shell, mut other] = [(); 2].map(|()| Live::start(&sandbox, setup));
        for line in ["echo mine", "histx r"] {
            shell.run(line);
            other.run("echo theirs >ran");
            shell.terminal.enter("histx r", "    echo theirs >ran\nGo on with this command? [y/N]");
            shell.run("n");
            shell.run("echo mine");
        }
        other.run("echo theirs >>ran");
        assert!(shell.run("histx r </dev/null").ends_with("nothing was run"));
        assert_eq!(sandbox.read("ran"), b"theirs\ntheirs\n");
    }
}

#[test]
fn the_command_runs_in_this_shells_language_and_without_the_hooks_variables() {
    for setup @ (name, _) in PLAIN {
        let sandbox = home("");
        let mut shell = Live::start(&sandbox, setup);
        shell.run("export SHELL=/bin/false");
        shell.run("echo $0 $(env | grep -c '^HISTX_[HPSU]')");
        assert!(shell.run("histx r").ends_with(&format!("\n{name} 0")));
    }
}
