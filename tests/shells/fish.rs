//! `histx init fish | source`, in a real fish.

use std::{fs, os::unix::fs::PermissionsExt};

use crate::{
    sandbox::{HISTX, Sandbox},
    terminal::Terminal,
};

const HISTORY: &str = ".local/share/fish/fish_history";

/// Its prompt counts the commands, so that a test can wait for the next one. `histx` counts its calls.
fn fish(sandbox: &Sandbox, options: &str) -> Terminal {
    let config = format!(
        "set fish_greeting; set fish_autosuggestion_enabled 0; set -g n 1
        function fish_prompt; echo -n \"$n> \"; end
        function counted --on-event fish_postexec; set n (math $n + 1); end
        histx {options} init fish | source"
    );
    sandbox.write(".config/fish/config.fish", config);
    // With these in place, fish starts no job of its own to make completions.
    for folder in [".local/share/fish/generated_completions", ".cache/fish/generated_completions"] {
        fs::create_dir_all(sandbox.path(folder)).unwrap();
    }
    let counter = sandbox
        .write("bin/histx", format!("#!/bin/sh\necho >>\"$HOME/calls\"\nexec '{HISTX}' \"$@\"\n"));
    fs::set_permissions(counter, fs::Permissions::from_mode(0o755)).unwrap();
    let mut terminal = Terminal::start(sandbox, &["fish"], &[]);
    terminal.expect("1>");
    terminal
}

#[test]
fn references_expand_on_enter() {
    let sandbox = Sandbox::new();
    let mut terminal = fish(&sandbox, "");
    terminal.enter(r"echo 'it\'s' (echo x y) a/b.c", "2>");
    assert_eq!(sandbox.read("calls").len(), 1, "a plain line started a process");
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
    sandbox.write(HISTORY, "- cmd: echo a!b\n  when: 1700000000\n");
    let mut terminal = fish(&sandbox, "");
    terminal
        .enter("begin; !!", "1> begin; echo a!b")
        .enter("echo !:0", "echo echo")
        .enter("end", "\na!b\necho\n2>");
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
fn numbers_hold_still_and_searches_reach_the_oldest_event() {
    let sandbox = Sandbox::new();
    sandbox.write(
        HISTORY,
        (1..=3_000)
            .map(|number| format!("- cmd: echo n{number}.\n  when: {}\n", 1_700_000_000 + number))
            .collect::<String>(),
    );
    let mut terminal = fish(&sandbox, "");
    terminal
        .enter("fc -l -1", "\n 3000  echo n3000.\n2>")
        .enter("!?n1.?", "\nn1.\n3>")
        .enter("!2999", "\nn2999.\n4>");
    terminal.enter("set v 1", "5>").enter("r 1=2", "\nset v 2\n6>").enter("echo $v", "\n2\n7>");
    terminal.enter("fc -e 'sed -i s/2/3/' set", "\nset v 3\n8>").enter("echo $v", "\n3\n9>");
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
