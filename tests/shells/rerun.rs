//! `histx r` on a terminal, under a default bash.

use std::{
    fs::File,
    time::{Duration, SystemTime},
};

use crate::{sandbox::Sandbox, terminal::Terminal};

#[test]
fn r_asks_until_the_shell_has_written_its_file() {
    let sandbox = Sandbox::new();
    let file = sandbox.write(".bash_history", "echo YESTERDAY\n");
    let yesterday = SystemTime::now() - Duration::from_secs(86_400);
    File::options().append(true).open(file).unwrap().set_modified(yesterday).unwrap();
    let variables = [("SHELL", "/bin/bash"), ("PS1", "ready>")];
    let mut bash = Terminal::start(&sandbox, &["bash", "--norc"], &variables);
    bash.expect("ready>").enter("histx r", "[y/N]");
    assert!(bash.screen().contains("`history -a; histx r`"), "{}", bash.screen());
    bash.enter("", "nothing was run\nready>");
    bash.enter("histx fc -e true", "[y/N]").enter("y", "\nYESTERDAY\nready>");
    bash.enter("histx r", "[y/N]").enter("n", "nothing was run\nready>");
    bash.enter("echo TODAY", "TODAY\nready>");
    bash.enter("history -a; histx r", "histx r\necho TODAY\nTODAY\nready>");
}
