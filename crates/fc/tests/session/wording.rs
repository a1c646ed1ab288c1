//! The builtins' failures, as bash 5.2 printed them.

use histx_fc::Dialect;

use crate::hosts::Shell;

fn bash(line: &str) -> String {
    let mut shell = Shell::new(Dialect::Bash);
    shell.type_in(&["echo one"]);
    shell.type_in(&[line])
}

#[test]
fn minus_zero() {
    assert_eq!(bash("fc -s -0"), "bash: fc: no command found\n(status 1)\n");
    assert_eq!(bash("fc -0"), "bash: fc: history specification out of range\n(status 1)\n");
}

#[test]
fn the_usage_follows_a_bad_flag() {
    assert_eq!(
        bash("fc -e"),
        "bash: fc: -e: option requires an argument\n\
         fc: usage: fc [-e ename] [-lnr] [first] [last] or fc -s [pat=rep] [command]\n(status 2)\n"
    );
    assert_eq!(
        bash("history -z"),
        "bash: history: -z: invalid option\n\
         history: usage: history [-c] [-d offset] [n] or history -anrw [filename] \
         or history -ps arg [arg...]\n(status 2)\n"
    );
}

#[test]
fn every_word_that_fails_is_named() {
    assert_eq!(
        bash("history -p ok '!a' '!!:9'"),
        "ok\n\
         bash: history: !a: history expansion failed\n\
         bash: history: !!:9: history expansion failed\n(status 1)\n"
    );
}

#[test]
fn history_p_expands_when_typed_lines_do_not() {
    let mut shell = Shell::new(Dialect::Bash);
    shell.session.set("set +H").unwrap();
    assert!(shell.type_in(&["make", "history -p !!"]).ends_with("make\n"));
    assert_eq!(shell.session.enter("!!").to_run(), Some("!!"));
}
