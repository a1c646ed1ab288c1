//! `histx shell` in a chroot that holds only busybox.

use std::{fs, process::Command};

use crate::{
    sandbox::{HISTX, Sandbox},
    terminal::Terminal,
};

#[test]
fn it_runs_with_no_proc_no_devices_no_tmp_and_no_sh() {
    let sandbox = Sandbox::new();
    let list = r#"for program in "$0" "$(command -v busybox)"; do echo "$program"; ldd "$program" | grep -o '/[^ ]*'; done"#;
    let files = Command::new("sh").args(["-c", list, HISTX]).output().unwrap().stdout;
    for file in String::from_utf8(files).unwrap().lines() {
        let program =
            ["histx", "busybox"].into_iter().find(|name| file.ends_with(&format!("/{name}")));
        let place = program.map_or(format!("root{file}"), |name| format!("root/bin/{name}"));
        fs::copy(file, sandbox.write(&place, "")).unwrap();
    }
    sandbox.write("root/h", "");
    let as_root = r#"[ "$(id -u)" = 0 ] || set -- sudo "$@"; PATH=$PATH:/usr/sbin; exec "$@""#;
    let words = ["sh", "-c", as_root, "sh", "env", "SHELL=/bin/bash", "chroot", "root", "histx"];
    let words = [&words[..], &["--dialect", "zsh", "--file", "/h", "shell"]].concat();
    let mut terminal = Terminal::start(&sandbox, &words, &[]);
    terminal
        .expect("1$")
        .enter(r"PS1='$? \!$ '; echo a b", "\na b\n0 2$")
        .enter("echo !$", "\nb\n0 3$")
        .enter("fc -e 'busybox sed -i s/b/c/'", "\nc\n0 5$")
        .enter("if :", "\n>")
        .send("\x03")
        .expect(" 6$")
        .enter("history -2 | busybox cat", "    4  echo c\n    5  if :\n0 7$")
        .enter("busybox sh -c 'echo up; read x'", "\nup")
        .send("\x03")
        .expect("130 8$")
        .send("exit 0\r");
    assert_eq!(terminal.exit_status(), 0);
    assert!(terminal.screen().starts_with("histx: no line editing"), "{}", terminal.screen());
    assert!(sandbox.read("root/h").ends_with(b"exit 0\n"));
}
