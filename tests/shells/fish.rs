//! `histx init fish | source`, in a real fish.

mod builtins;
mod ctrl_r;
mod deleting;
mod keys;
mod text;

use std::{fs, os::unix::fs::PermissionsExt};

use crate::{
    sandbox::{HISTX, Run, Sandbox},
    terminal::Terminal,
};

const HISTORY: &str = ".local/share/fish/fish_history";
const INIT: &str = "histx init fish | source";
/// An editor that replaces the command with a line from the keyboard. `stty` waits until it has the terminal.
pub const ASKING_EDITOR: &str = r#"stty echo; echo editing; read -r line; echo "$line" >"$1""#;

pub fn fish(sandbox: &Sandbox, options: &str) -> Terminal {
    configured(sandbox, &[&format!("histx {options} init fish | source")])
}

/// Its prompt counts the commands, so that a test can wait for the next one. `histx` logs its calls.
fn configured(sandbox: &Sandbox, lines: &[&str]) -> Terminal {
    let config = r#"set fish_greeting; set fish_autosuggestion_enabled 0; set -g n 1
        function fish_prompt; echo -n "$n> "; end
        function fish_mode_prompt; end
        function counted --on-event fish_postexec; set n (math $n + 1); end"#;
    sandbox.write(".config/fish/config.fish", [&[config], lines].concat().join("\n"));
    // With these in place, fish starts no job of its own to make completions.
    for folder in [".local/share/fish/generated_completions", ".cache/fish/generated_completions"] {
        fs::create_dir_all(sandbox.path(folder)).unwrap();
    }
    program(sandbox, "bin/histx", &format!("echo \"$*\" >>\"$HOME/calls\"\nexec '{HISTX}' \"$@\""));
    let mut terminal = Terminal::start(sandbox, &["fish"], &[]);
    terminal.expect("1>");
    terminal
}

pub fn program(sandbox: &Sandbox, name: &str, script: &str) {
    let path = sandbox.write(name, format!("#!/bin/sh\n{script}\n"));
    fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
}

fn saved(commands: impl IntoIterator<Item: std::fmt::Display>) -> String {
    let record = |(command, time)| format!("- cmd: {command}\n  when: {time}\n");
    commands.into_iter().zip(1_700_000_000..).map(record).collect()
}

/// `echo n1.` and so on: more than fish is asked for.
fn long_history() -> String {
    saved((1..=3_000).map(|number| format!("echo n{number}.")))
}

fn is_fish_3(sandbox: &Sandbox) -> bool {
    Run::of(sandbox.command("fish").arg("--version"), "").text().contains("version 3.")
}

#[test]
fn references_expand_on_enter() {
    let sandbox = Sandbox::new();
    let mut terminal = fish(&sandbox, "");
    terminal.enter(r"echo 'it\'s' (echo x y) a/b.c", "2>");
    let calls = String::from_utf8(sandbox.read("calls")).unwrap();
    assert!(!calls.contains("expand"), "a plain line was sent to histx: {calls}");
    terminal
        .enter("echo !:2 !$:h", "2> echo (echo x y) a\nx y a\n3>")
        .enter("^a^é", "\nx y é\n4>")
        .enter("echo !-3:$:&", "\né/b.c\n5>");
    terminal.enter("echo !$:p", "5> echo é/b.c").enter(" more", "\né/b.c more\n6>");
    terminal.enter("echo !nope", "╯\n6> echo !nope");
    terminal.enter("\x15! test a != a; and echo \"a(?!b)\" \\!x # !!", "\na(?!b) !x\n7>");
}

#[test]
fn text_is_expanded_once_and_read_is_left_alone() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, saved(["echo !b"]));
    let mut terminal = fish(&sandbox, "");
    terminal
        .enter("begin; !!", "1> begin; echo !b")
        .enter("echo !:0", "echo echo")
        .enter("end", "\n!b\necho\n2>");
    terminal.enter("read -P 'word: ' v", "\nword:").enter("!!", "3>").enter("echo $v", "\n!!\n4>");
}

#[test]
fn verify_leaves_the_line_in_the_editor() {
    let sandbox = Sandbox::new();
    fish(&sandbox, "-o histverify")
        .enter("echo a", "2>")
        .enter("!! b", "2> echo a b")
        .enter(" c", "\na b c\n3>");
}

#[test]
fn private_commands_stay_out_of_the_file() {
    let sandbox = Sandbox::new();
    let mut terminal = fish(&sandbox, "");
    terminal.enter(" echo secret", "2>").enter("echo !$", "\nsecret\n3>");
    terminal
        .enter("set -g fish_private_mode 1", "4>")
        .enter("echo hidden", "5>")
        .enter("set -e fish_private_mode", "6>");
    terminal.enter("echo !?hid?:$", "\nhidden\n7>");
    terminal
        .enter("set fish_history ''", "8>")
        .enter("echo secret2", "9>")
        .enter("set -e fish_history", "10>");
    terminal.enter("echo !-2:$", "\nsecret2\n11>").enter("echo public; history save", "12>");
    let saved = String::from_utf8(sandbox.read(HISTORY)).unwrap();
    assert!(
        saved.contains("public") && !saved.contains("secret") && !saved.contains("hidden"),
        "{saved}"
    );
}

#[test]
fn searches_reach_the_oldest_event_but_not_other_shells_or_deleted_ones() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, long_history());
    let mut terminal = fish(&sandbox, "");
    terminal.enter("!?n1.?", "\nn1.\n2>");
    terminal
        .enter(&format!(r"printf -- '- cmd: ls theirs\n  when: 4000000000\n' >>{HISTORY}"), "3>");
    terminal.enter("echo !ls:$", "╯\n3> echo !ls:$");
    terminal.enter("\x15history delete --exact --case-sensitive 'echo n'7.", "4>");
    terminal.enter("!?n7.?", "╯\n4> !?n7.?");
    terminal.enter("\x15history merge", "5>").enter("!?n8.?", "\nn8.\n6>");
}

#[test]
fn a_named_history_is_the_one_searched() {
    let sandbox = Sandbox::new();
    sandbox.write(HISTORY, saved(["echo n1.wrong"]));
    sandbox.write(".local/share/fish/work_history", long_history());
    configured(&sandbox, &["set fish_history work", INIT]).enter("!?n1.?", "\nn1.\n2>");
}

#[test]
fn the_line_on_the_screen_is_the_line_that_ran() {
    let sandbox = Sandbox::new();
    configured(&sandbox, &["set fish_autosuggestion_enabled 1", INIT])
        .enter("echo /srv/www/old.txt", "2>")
        .enter("echo !$:h", "\n2> echo /srv/www\n/srv/www\n3>");
}

#[test]
fn a_mistake_is_drawn_whole_below_a_line_that_wraps() {
    let sandbox = Sandbox::new();
    let mut terminal = fish(&sandbox, "");
    let line = format!("echo !nope {} end", "x".repeat(250));
    terminal.enter(&line, "end").send("\x05 too").expect("end too");
    assert!(terminal.screen().contains("╯\n1> echo !nope x"), "{}", terminal.screen());
}

#[test]
fn a_hook_that_is_out_of_date_is_told_so_and_enter_works() {
    let sandbox = Sandbox::new();
    let outdated = "histx init fish | string replace -- --shell-pid --whole-after | source";
    configured(&sandbox, &[outdated, "functions --erase __histx_follow_file"])
        .enter("echo a", "2>")
        .enter("echo !!", "\n!!\n3>")
        .enter("fc -l; echo $status", "run `histx init` again\n1\n4>");
}

#[test]
fn enter_works_when_histx_does_not() {
    let sandbox = Sandbox::new();
    let mut terminal = fish(&sandbox, "");
    sandbox.write("bin/histx", "#!/bin/sh\necho broken >&2; exit 1\n");
    terminal
        .enter("echo !!", "1> echo !!\n!!\n2>")
        .enter("set PATH /nowhere", "3>")
        .enter("echo !!", "3> echo !!\n!!\n4>");
}
