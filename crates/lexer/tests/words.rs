#![allow(clippy::unwrap_used, clippy::panic, missing_docs, reason = "a test fails by panicking")]

use histx_lexer::{Dialect, words};

fn check(dialects: &[Dialect], events: &[&str]) -> String {
    let split = |event: &str, dialect| {
        words(event, dialect)
            .map(|word| event[word.range()].replace('\n', "⏎"))
            .collect::<Vec<_>>()
            .join(" │ ")
    };
    let show = |event: &&str| {
        dialects
            .iter()
            .map(|&dialect| format!("{:5} {}\n", dialect.name(), split(event, dialect)))
            .collect::<String>()
            + "\n"
    };
    events.iter().map(show).collect()
}

#[test]
fn the_three_shells() {
    let events = [
        r#"a $(b $(c) ")") `d e` ${f:-g h} $'i\' j' $((1 + 2))"#,
        "a <(b c) 2>&1 |& d &>e ;; f",
        r"find \( -name *(.) \) -exec rm {} \;",
        "x=1 y=(a b) c # d e",
        "cat <<E\na b\nE",
        "a \"b c",
    ];
    insta::assert_snapshot!(check(&[Dialect::Zsh, Dialect::Bash, Dialect::Tcsh], &events));
}

#[test]
fn fish() {
    let events =
        [r"a (b 'c )') $d[1 2] {e, f} 'g\' h' i\ j 2>|k &| l # m", "[ a ]; and b>c http://x?a&b &"];
    insta::assert_snapshot!(check(&[Dialect::Fish], &events));
}

#[test]
fn nu() {
    let events = [r#"a [1 2]|each {|x| $x + 1}; b 'c\' `d e` r#'f' g'# $"h (i "j k")" e>| l # m"#];
    insta::assert_snapshot!(check(&[Dialect::Nu], &events));
}

#[test]
fn an_empty_here_document_is_no_word() {
    assert_eq!(words("cat <<E\n\n", Dialect::Tcsh).count(), 3);
}
