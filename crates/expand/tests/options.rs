//! Switches, versions and variables, and the wording of failures.

use histx_expand::{Dialect, Environment, Expander, Switch, Syntax};

/// `!` if the line fails.
fn expanded(syntax: Syntax, event: &str, line: &str) -> String {
    let variables = [("vowel", "[aeiou]"), ("text", "a & \\b"), ("dir", "/srv/www")];
    let environment = Environment::default().with_variables(variables);
    let mut expander = Expander::new(syntax).with_environment(environment);
    expander.expand(line, &[event]).map_or("!".to_owned(), |outcome| outcome.into_text())
}

#[test]
fn each_switch_has_its_effect() {
    use {Dialect::*, Switch::*};
    for (dialect, switch, event, line, off, on) in [
        (Bash, Posix, "a", "x \"a!!b\" !!", "x \"aab\" a", "x \"a!!b\" a"),
        (Bash, Posix, "a", "x \"$(y \"!!\")\"", "x \"$(y \"a\")\"", "x \"$(y \"!!\")\""),
        (Bash, InteractiveComments, "a", "x # '\n!!", "x # '\n!!", "x # '\na"),
        (Zsh, RcQuotes, "a 'b''c'", "x \"!$:Q\"", "x \"bc\"", "x \"b'c\""),
        (Tcsh, BackslashQuote, r"a 'b\' c' d", "x !^", r"x 'b\'", r"x 'b\' c'"),
        (Fish, BangAtWordStart, "a", "wow!!.txt", "wowa.txt", "wow!!.txt"),
        (Fish, BangAtWordStart, "a", r"-g!*.js x/#!/p a\ !b", "!", r"-g!*.js x/#!/p a\ !b"),
        (Fish, BangAtWordStart, "date", "sed /keep/!d", "sed /keep/date", "sed /keep/!d"),
        (Nu, BangAtWordStart, "a", "x=!a /!1 /!{a}", "x=a /a /a", "x=!a /!1 /!{a}"),
        (Fish, BangAtWordStart, "a", "x=!-a", "!", "x=!-a"),
        (Fish, BangAtWordStart, "a b", "/!$ /!^ =!* =!:0", "/b /b =b =a", "/b /b =b =a"),
        (Nu, BangAtWordStart, "a", "x /!-1 =!?a? /!#:0", "x /a =a /x", "x /a =a /x"),
        (Nu, BangAtWordStart, "a", "!!!! x=!! y/!!;(!!)", "aa x=a y/a;(a)", "aa x=a y/a;(a)"),
        (Fish, BangInDoubleQuotes, "a", "\"!! hi!\" '!!'", "\"!! hi!\" '!!'", "\"a hi!\" '!!'"),
    ] {
        let with = |on| expanded(Syntax::new(dialect).with(switch, on), event, line);
        assert_eq!([with(false), with(true)], [off, on], "{switch:?}");
    }
    let patterns = Syntax::default().with(HistSubstPattern, true);
    assert_eq!(expanded(patterns.with(KshGlob, true), "foob", "!!:s/+(o)/X/"), "fXb");
    let both = Syntax::new(Nu).with(BangAtWordStart, true).with(BangInDoubleQuotes, true);
    assert_eq!(expanded(both, "a", "x \"!! b!!\" \"c\"!!"), "x \"a b!!\" \"c\"!!");
}

#[test]
fn any_text_of_a_version_chooses_its_rules() {
    for (dialect, line, older, newer) in [
        (
            Dialect::Bash,
            "a !;",
            &["3.2.57(1)-release", "5", "5.2.37"][..],
            &["5.3", "6", "GNU bash, version 5.3.9(1)-release (x86_64-pc-linux-gnu)"][..],
        ),
        (
            Dialect::Zsh,
            "!!:S/?/x/",
            &["5.9", "5.9.1", "zsh-5.9-0-g73d3173"],
            &["5.10", "zsh 5.10.1 (x86_64-linux)", "5.9.0.3-test", "5.9.999.3-test"],
        ),
    ] {
        let fails = |text: &&str| {
            expanded(Syntax::new(dialect).with_version(text).unwrap(), "a", line) == "!"
        };
        assert!(older.iter().all(fails) && !newer.iter().any(fails), "{dialect}");
    }
    assert!(Syntax::default().with_version("latest").is_err());
}

#[test]
fn variables_are_read_where_the_left_side_is_a_pattern() {
    let patterns = Syntax::default().with(Switch::HistSubstPattern, true);
    for (line, expected) in [
        ("!!:s/i/$text/", "ka & \\bwi"),
        ("!!:s/i/\"$text\"/", "ka & \\bwi"),
        ("!!:s/i/'$text'/", "k$textwi"),
        ("!!:s/i/${dir:t}/", "kwwwwi"),
        ("!!:s/i/$unknown$(date)/", "k$unknown$(date)wi"),
        ("!!:gs/$~vowel/-/", "k-w-"),
        ("!!:s/$vowel/-/", "!"),
    ] {
        assert_eq!(expanded(patterns, "kiwi", line), expected, "{line}");
    }
    assert_eq!(expanded(Syntax::default(), "kiwi", "!!:s/i/$text/"), "k$textwi");
}

#[test]
fn zsh_quotes_a_newline_only_inside_a_word() {
    let quoted = |event| expanded(Syntax::default(), event, "!!:q");
    assert_eq!(quoted("a\nb \"c\nd\" $(e\nf)"), "'a'\n'b' '\"c\nd\"' '$(e\nf)'");
}

#[test]
fn a_bang_may_close_a_string_inside_a_substitution() {
    let line = r#"tag "$(tag "wow!")""#;
    assert_eq!(expanded(Dialect::Bash.into(), "a", line), line);
}

/// The messages were asked of zsh 5.9, bash 5.2 and tcsh 6.24.
#[test]
fn failures_have_the_wording_of_each_shell() {
    let (selector, failed) = ("Bad ! arg selector.", "Modifier failed.");
    for (line, messages) in [
        ("!x:z", ["event not found: x", "!x: event not found", "x: Event not found."]),
        ("!99", ["no such event: 99", "!99: event not found", "99: Event not found."]),
        ("!-99", ["no such event: 0", "!-99: event not found", "-97: Event not found."]),
        ("!?x?", ["no such event: x", "!?x?: event not found", "x: Event not found."]),
        ("!1:3-9:h", ["no such word in event", ":3-9: bad word specifier", selector]),
        ("!1:gs/x/y/:h", ["substitution failed", ":gs/x/y/: substitution failed", failed]),
        ("^x^y", ["substitution failed", ":s^x^y: substitution failed", failed]),
        ("!1:1:h:s/x", ["modifier failed: h", ":h:s/x: substitution failed", failed]),
        (
            "!1:z",
            ["illegal modifier: z", "z: unrecognized history modifier", "Bad ! modifier: 'z'."],
        ),
        (
            "!1:&",
            ["no previous substitution", ":&: no previous substitution", "No previous substitute."],
        ),
    ] {
        let says =
            |dialect| Expander::new(dialect).expand(line, &[": b c"]).unwrap_err().shell_message();
        assert_eq!([Dialect::Zsh, Dialect::Bash, Dialect::Tcsh].map(says), messages);
    }
}

#[test]
fn what_may_have_been_meant_as_text_gets_help_once() {
    let helps = |line| {
        let error = Expander::default().expand(line, &["a"]).unwrap_err();
        error.diagnostic().help().filter(|help| help.starts_with("for a plain `!`")).count()
    };
    assert_eq!(
        ["kiwi!907", "see !12", "what!?x", "wow!^", "\"hi!:z\"", "a!!:h"].map(helps),
        [1; 6]
    );
    assert_eq!(["!^", "!!:h", "^x^y"].map(helps), [0; 3]);
}

#[test]
fn only_tcsh_tells_which_events_were_used() {
    let history = ["a", "b", "c", "d"];
    let used = |dialect| {
        let mut expander = Expander::new(dialect);
        _ = expander.expand("!1 !! !b !-2", &history).unwrap();
        expander.referred_events(&history).unwrap()
    };
    assert_eq!((used(Dialect::Tcsh), used(Dialect::Zsh)), (vec![1, 4, 2, 3], vec![]));
}
