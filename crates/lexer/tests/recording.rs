//! What the shells record. The answers are those of bash 5.2, zsh 5.9 and tcsh 6.24.

use histx_lexer::{Dialect, Switch, Syntax, as_recorded, defines_function, words};

fn check(syntax: Syntax, cases: &[(&str, &str)]) {
    for (command, expected) in cases {
        let events = as_recorded(command.as_bytes(), syntax).join(&b"<next>"[..]);
        assert_eq!(String::from_utf8_lossy(&events), *expected, "{command:?}");
    }
}

#[test]
fn bash_folds_lines() {
    check(
        Dialect::Bash.into(),
        &[
            ("for a in b\ndo c\ndone", "for a in b; do c; done"),
            ("for a\nin b\ndo\n  c\ndone", "for a in b; do   c; done"),
            ("v=(a\nb) && : <<E\nE", "v=(a b) && : <<E\nE\n"),
            ("for a\ndo b\ndone", "for a;do b; done"),
            ("f()\n{\na\n\n}", "f() { a;  }"),
            ("case a in\nb)\nc;;\nesac", "case a in b) c;; esac"),
            ("a &&\nb |\nc", "a && b | c"),
            ("a=(b\nc)", "a=(b c)"),
            ("a=(b\n) <<<c", "a=(b ) <<<c"),
            (": kiwi \\\nplum", ": kiwi plum"),
            (": \"a\\\n\nb\"", ": \"a\\\n\nb\""),
            (": $(a\nb)", ": $(a\nb)"),
            ("{\n# remark\n: kiwi\n}", "{\n: kiwi; }"),
            ("{ a # remark\nb\n}", "{ a # remark\nb; }"),
            (": <<E\nkiwi\n\n# b\nE", ": <<E\nkiwi\n\n# b\nE\n"),
            ("{\n: <<E\nkiwi\nE\n}", "{\n: <<E\nkiwi\nE\n }"),
            ("a\nb", "a<next>b"),
        ],
    );
}

#[test]
fn folding_keeps_the_meaning_where_bash_does_not() {
    let cases = [
        ("if a\nthen b\nelif\nc\nthen d\nfi", "if a; then b; elif c; then d; fi"),
        (": ${a:-b\nc}", ": ${a:-b\nc}"),
    ];
    check(Dialect::Bash.into(), &cases);
}

#[test]
fn lithist_keeps_newlines_and_without_cmdhist_each_line_is_an_event() {
    let (bash, command) = (Syntax::new(Dialect::Bash), "{\n# a\nb \\\nc\n}");
    check(bash.with(Switch::LitHist, true), &[(command, "{\n# a\nb c\n}")]);
    check(bash.with(Switch::CmdHist, false), &[(command, "{<next>b \\<next>c<next>}")]);
}

#[test]
fn tcsh_joins_a_continued_line() {
    check(Dialect::Tcsh.into(), &[("echo a\\\nb", "echo a b"), ("a \"b\\\nc\"", "a \"b\\\nc\"")]);
}

#[test]
fn zsh_reduces_blanks() {
    check(
        Syntax::default().with(Switch::HistReduceBlanks, true),
        &[
            ("  :   \"a  b\"  $(:   c)  ;  :\td  ", ": \"a  b\" $(:   c) ; :\td"),
            ("if   a  \n  then  :  \\\n  b\nfi", "if a \n then : b\nfi"),
            (":  <<E  \n a  b\nE", ":  <<E  \n a  b\nE"),
        ],
    );
}

#[test]
fn zsh_allows_clobber() {
    let unchanged = ": &>f >&f >&2 >|f <>f >(:) '>' `: >f` ${a:->}; [[ a > b ]]; (( 1 > 2 ))";
    check(
        Syntax::default().with(Switch::HistAllowClobber, true),
        &[
            (": >f >>f 2> f", ": >|f >>|f 2>| f"),
            (": \"$(: >f)\" <(: >f)", ": \"$(: >|f)\" <(: >|f)"),
            ("{ : <<E >f\n>\nE\n}", "{ : <<E >|f\n>\nE\n}"),
            (unchanged, unchanged),
        ],
    );
}

#[test]
fn zsh_knows_a_function_definition() {
    let defines = |command: &str| defines_function(command.as_bytes(), Dialect::Zsh);
    for command in ["f() :", "function f { a && b }", "f g () { : }; a", "() { : }", "f()\n{ : }"] {
        assert!(defines(command), "{command}");
    }
    for command in ["a; f() { : }", "{ f() { : } }", "f() { : } && a", ": $(f() :)", "a function"] {
        assert!(!defines(command), "{command}");
    }
}

#[test]
fn zsh_splits_an_event_by_where_it_came_from() {
    let event = "a 'b c'\nd # e";
    let texts =
        |words: histx_lexer::Words| words.map(|word| &event[word.range()]).collect::<Vec<_>>();
    let at_blanks = Syntax::default().with(Switch::HistLexWords, false);
    assert_eq!(texts(words(event, at_blanks)), ["a", "'b c'", "\n", "d", "#", "e"]);
    assert_eq!(texts(words(event, Dialect::Zsh).of_loaded_event()), ["a", "'b c'", "d", "# e"]);
    assert_eq!(texts(words(event, at_blanks).of_loaded_event()), ["a", "'b", "c'", "d", "#", "e"]);
}
