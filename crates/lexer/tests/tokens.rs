#![allow(clippy::unwrap_used, clippy::panic, missing_docs, reason = "a test fails by panicking")]

use histx_lexer::{Dialect, Switch, Syntax, TokenKind, tokens, words};

fn check(syntax: impl Into<Syntax> + Copy, lines: &[&str]) -> String {
    let show = |line: &&str| {
        let shown = tokens(line, syntax)
            .into_iter()
            .map(|token| format!("  {:?} {:?}\n", token.kind(), &line[token.span().range()]));
        format!("{line:?}\n{}", shown.collect::<String>())
    };
    lines.iter().map(show).collect()
}

fn has_reference(syntax: impl Into<Syntax>, line: &str) -> bool {
    tokens(line, syntax).iter().any(|token| token.kind() != TokenKind::Text)
}

#[test]
fn zsh_tokens() {
    insta::assert_snapshot!(check(
        Dialect::Zsh,
        &[
            "sudo !!",
            "!-2:1-3:h2x",
            "a!{?é?%}b",
            "^a\\^^b^:G",
            "!$:gsébéc",
            "!\" a!b '!'",
            "\"!v\" !#^"
        ]
    ));
}

#[test]
fn bash_tokens() {
    insta::assert_snapshot!(check(Dialect::Bash, &["!!:1^:Gs/a/\\//", "!v;x !$-1", "a\n^b^c"]));
}

#[test]
fn tcsh_tokens() {
    insta::assert_snapshot!(
        check(Dialect::Tcsh, &["'!3d' !\\3d", "!!:*-:gas/a/b/ !v: x"])
            + &check(Dialect::Csh, &["!3d !$:t:r"])
    );
}

#[test]
fn histchars_replace_the_usual_characters() {
    let syntax = Syntax::new(Dialect::Bash).with_histchars("@,%").unwrap();
    assert!(["a @@", ",a,b", "a # @@"].iter().all(|line| has_reference(syntax, line)));
    assert!(!["a !!", "^a^b", "a % @@"].iter().any(|line| has_reference(syntax, line)));
    assert!(!has_reference(syntax.with(Switch::BangHist, false), ",a,@@"));
    assert!(Syntax::default().with_histchars("é").is_err());
}

#[test]
fn here_documents_and_open_quotes_protect_later_lines() {
    for dialect in [Dialect::Zsh, Dialect::Bash] {
        for line in ["cat <<E\n!! it's\nE", "a 'b\n!!'", "cat <<-'E' <<F\n\t!!\n\tE\n!!\nF"] {
            assert!(!has_reference(dialect, line), "{dialect}: {line}");
        }
        for line in ["cat <<E\nit's\nE\n!!", "a \"b\n!!\"", "((1 << 2))\n!!", "cat <<<E\n!!"] {
            assert!(has_reference(dialect, line), "{dialect}: {line}");
        }
    }
}

#[test]
fn valid_fish_has_no_references() {
    let valid = [
        "! cmd",
        "if ! cmd",
        "(! cmd)",
        "! ! cmd",
        "test ! -e f",
        "[ ! -e f ]",
        "test a != b",
        "a # !!",
        r"a \!!",
        r#"grep "a(?!b)""#,
        r"echo 'it\'s !!'",
        r#"echo "hi!" "wow!!""#,
        "echo (echo hi!) hi!|wc",
        "grep \\\n ^a^b",
    ];
    for line in valid {
        assert!(!has_reference(Dialect::Fish, line), "{line}");
    }
    assert!(
        ["echo (a !$)", r#"echo "$(a !$)""#, r"echo '\\' !!", "echo `!!`"]
            .iter()
            .all(|line| has_reference(Dialect::Fish, line))
    );
}

#[test]
fn valid_nu_has_no_references() {
    let valid = [
        "^git show HEAD^",
        "^$cmd",
        "a != b",
        "a !~ b",
        "$r.a!",
        "$r.a!.b",
        "$r.a!?",
        "$r.a?!",
        "get a!",
        r#"glob "[!a]*""#,
        "#!/bin/nu",
        "`a !!`",
        "r#'it's !!'#",
        r#"$"a !! (b "c !!")""#,
        r#""a\" !!""#,
    ];
    for line in valid {
        assert!(!has_reference(Dialect::Nu, line), "{line}");
    }
    assert!(
        [r"echo '\' !!", "cp x !$", "a!$", r#"$"(a !$)""#]
            .iter()
            .all(|line| has_reference(Dialect::Nu, line))
    );
}

#[test]
fn any_bytes_have_tokens_and_words() {
    let mut random = fastrand::Rng::with_seed(1);
    let alphabet = b"!!!!^^::$*%-?#{}()[]<>&|;'\"`\\ \n\t=sgh012aE\xc3\xa9\xff\0";
    for _ in 0..30_000 {
        let line: Vec<u8> =
            (0..random.usize(..24)).map(|_| *random.choice(alphabet).unwrap()).collect();
        let dialect = *random.choice(Dialect::ALL).unwrap();
        let end = tokens(&line, dialect).iter().fold(0, |end, token| {
            assert_eq!(token.span().start(), end, "{dialect}: {}", line.escape_ascii());
            token.span().end()
        });
        assert_eq!(end, line.len());
        words(&line, dialect).fold(0, |end, word| {
            assert!(
                end <= word.start() && word.end() <= line.len(),
                "{dialect}: {}",
                line.escape_ascii()
            );
            word.end()
        });
    }
}
