//! `histx shell` with stdin not a terminal.

use crate::sandbox::{HISTX, Run, Sandbox};

fn shell(sandbox: &Sandbox, options: &[&str], input: &str) -> Run {
    Run::of(
        sandbox
            .command(HISTX)
            .args(options)
            .args(["--file", "h", "shell"])
            .env("SHELL", "/usr/bin/fish"),
        input,
    )
}

#[test]
fn state_lasts_and_commands_share_stdin() {
    let sandbox = Sandbox::new();
    sandbox.write("sub/file", "");
    let input = "cd sub\nf() {\necho \"$1\"\n}\nread x\n!typed\nf $x\nif then\necho $? file\necho !$:a\n!nope\n!f:p\nexit 4\necho never\n";
    let done = shell(&sandbox, &[], input);
    let expected = format!("!typed\n2 file\n{}\n", sandbox.path("sub/file").display());
    assert_eq!(
        (done.status, String::from_utf8_lossy(&done.stdout).into_owned()),
        (Some(4), expected)
    );
    assert_eq!(sandbox.histx(&["--file", "h", "fc", "-ln", "-2"]).text(), "f $x\nexit 4\n");
}

#[test]
fn the_builtins_act_on_the_live_list_in_pipes_and_redirections() {
    let sandbox = Sandbox::new();
    let input = "x=1\nr 1=2\nhistory | grep x=\necho $x\nfc -p other\n: inner\nfc -l >listed\nfc -P\nfc -l -1\nfc -l nope || echo failed\n";
    assert_eq!(
        shell(&sandbox, &[], input).text(),
        "    1  x=1\n    3  x=2\n2\n    6  fc -p other\nfailed\n"
    );
    assert_eq!(sandbox.read("listed"), b"    1  : inner\n");
    assert_eq!(
        sandbox.histx(&["--file", "other", "fc", "-ln"]).text(),
        ": inner\nfc -l >listed\nfc -P\n"
    );
}

#[test]
fn the_history_options_apply() {
    let sandbox = Sandbox::new();
    let options =
        ["-o", "histignoredups", "-o", "histignorespace", "-o", "sharehistory", "-o", "SAVEHIST=3"];
    let input = format!(": a\n: a\n : secret\n'{HISTX}' --file h add ': theirs'\nfc -l 3\n");
    assert_eq!(shell(&sandbox, &options, &input).text(), "    3* : theirs\n");
    let saved = sandbox.histx(&["--file", "h", "fc", "-ln"]).text();
    assert!(
        saved.ends_with("add ': theirs'\n: theirs\nfc -l 3\n") && saved.lines().count() == 3,
        "{saved}"
    );
}

#[test]
fn valid_posix_is_left_alone_and_may_redefine_builtins() {
    let input =
        "printf() { :; }\necho \"hi!\" \"$!\" [!a]x # wow!x\nfalse\nr false=echo\\ \\$?\\ \\$#\n";
    assert_eq!(shell(&Sandbox::new(), &[], input).text(), "hi!  [!a]x\n1 0\n");
}
