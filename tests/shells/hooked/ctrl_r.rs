//! `--ctrl-r`, beside fzf's key bindings.

use std::{fs, path::Path};

use super::{Live, OH_MY_ZSH, STRICT_BASH, STRICT_ZSH, Setup, home};
use crate::sandbox::Sandbox;

/// Where Debian's package has them.
const FZF: &str = "/usr/share/doc/fzf/examples/key-bindings";
const ESCAPE: &str = "\x1b";

fn start(sandbox: &Sandbox, (shell, settings): Setup) -> Live {
    println!("{shell}: {settings}");
    let fzf = format!("{FZF}.{shell}");
    assert!(Path::new(&fzf).is_file(), "{fzf} is missing: install fzf, with its documentation");
    let hook = format!("eval \"$(histx init {shell} --ctrl-r)\"");
    Live::with_lines(sandbox, shell, &[&format!("source {fzf}"), settings, &hook, &hook])
}

impl Live {
    /// Presses Ctrl-R after `typed`, and `key` once the finder shows `entry`.
    #[track_caller]
    fn pick(&mut self, typed: &str, entry: &str, key: &str, line: &str) -> &mut Self {
        self.terminal.send(typed).send("\x12").expect_in_finder(entry).send(key);
        let prompt = format!("{}> ", self.prompts);
        self.terminal.expect_after_finder(&prompt).expect(&format!("{prompt}{line}"));
        self
    }

    #[track_caller]
    fn accept(&mut self, keys: &str, output: &str) {
        self.prompts += 1;
        self.terminal.enter(keys, &format!("\n{output}\n{}>", self.prompts));
    }
}

#[test]
fn the_choice_waits_on_the_line_and_escape_leaves_the_line() {
    for setup in [
        ("zsh", OH_MY_ZSH),
        ("zsh", "bindkey -v"),
        ("zsh", STRICT_ZSH),
        ("bash", ""),
        ("bash", "set -o vi"),
        ("bash", STRICT_BASH),
    ] {
        let sandbox = home("echo saved\n");
        sandbox.write("ran", "");
        let mut shell = start(&sandbox, setup);
        shell.run_all(&["echo é unsaved >>ran", "echo newer"]);
        shell.pick("unsav", "é unsaved", "\r", "echo é unsaved >>ran");
        assert_eq!(fs::read_to_string(sandbox.path("ran")).unwrap().lines().count(), 1);
        shell.accept("; cat ran", "é unsaved\né unsaved");
        shell.pick("echo ne", "echo newer", ESCAPE, "echo ne").accept("at", "neat");
    }
}

#[test]
fn it_works_in_vis_command_mode() {
    for setup in [("zsh", "bindkey -v"), ("bash", "set -o vi")] {
        let sandbox = home("echo saved\necho other\n");
        let mut shell = start(&sandbox, setup);
        shell.pick("sav\x1b0", "echo saved", "\r", "echo saved").accept("", "saved");
    }
}

#[test]
fn a_command_of_several_lines_comes_back_whole() {
    for setup in [("zsh", ""), ("bash", "HISTTIMEFORMAT=; shopt -s lithist")] {
        let sandbox = home("");
        let mut shell = start(&sandbox, setup);
        shell.run("for pet in cat\rdo echo $pet\rdone");
        shell
            .pick("for", "for pet in", "\r", "for pet in cat\ndo echo $pet\ndone")
            .accept("", "cat");
    }
}

#[test]
fn enter_expands_the_choice_as_after_the_shells_own_search() {
    const COMMAND: &str = "echo bang '!!' !$";
    for (name, settings) in [("zsh", "bindkey -e"), ("bash", "")] {
        let history = format!("{COMMAND}\necho last\n");
        let (ours, its_own) = (home(&history), home(&history));
        let mut shell = start(&ours, (name, settings));
        shell.pick("bang", COMMAND, "\r", COMMAND).accept("", "bang !! last");
        Live::start(&its_own, (name, settings)).accept("\x12bang", "bang !! last");
    }
}
