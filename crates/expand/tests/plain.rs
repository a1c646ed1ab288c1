//! The `plain` dialect, on what people type at SQL, Python and other prompts.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

use histx_expand::{
    Command, Dialect, ErrorKind, Expander, Outcome,
    editor::{self, Buffer, Editor},
};

const HISTORY: [&str; 3] =
    [".open /srv/shop.db", "print('a b',  \"it's\")", "select name from users where id = 7;"];

fn expanded(line: &str, history: &[&str]) -> String {
    Expander::new(Dialect::Plain).expand(line, history).unwrap().into_text()
}

#[test]
fn references_start_a_word() {
    for (line, expected) in [
        ("explain !!", "explain select name from users where id = 7;"),
        ("select !$;", "select 7;"),
        ("select !^ !:2-3", "select name from users"),
        ("explain select !*", "explain select name from users where id = 7"),
        (".cd !1:1:h", ".cd /srv"),
        ("x = !-2:$", "x = \"it's\")"),
        ("a\t!?shop?:%:t:r", "a\tshop"),
        ("!!:s/7/8/", "select name from users where id = 8;"),
        ("select 'it''s', \"a\\\"b\",\n!$", "select 'it''s', \"a\\\"b\",\n7"),
        ("# !$", "# 7"),
        ("select !$::text", "select 7::text"),
        ("if !$:", "if 7:"),
    ] {
        assert_eq!(expanded(line, &HISTORY), expected);
    }
}

#[test]
fn a_prefix_and_the_quick_form_start_the_line() {
    assert_eq!(expanded("!sel:0-3;", &HISTORY), "select name from users;");
    assert_eq!(expanded("!.op", &HISTORY), HISTORY[0]);
    assert_eq!(expanded("!print(", &HISTORY), HISTORY[1]);
    assert_eq!(expanded("^name^*", &HISTORY), "select * from users where id = 7;");
}

#[test]
fn every_other_bang_is_text() {
    let lines = r#"name !~ 'x' and a != b and c !~* 'y' and d !< 3
select !flag, 5 !, 5!, !(a), !-x, !0, !#, !%, !{1}
-- wow!! what!? really !? a !: b
select 'a !! b', "c !$", `d !1`, 'it\'s !!'
f(!$) x=!! dir/!$ a,!1 'a'!!
println!("{x!r}"); vec![1]; n!::Int
it's !!
select ^a^b
 !sel
 ^a^b
!= 1
!~ x
!(a)
![]
!#
!%
!-x
! ls
!
\! ls
select \!flag, a\!!, '\!!', \\!!, \^a"#;
    for line in lines.lines().chain(["select a where\n!flag", "2\n^a^b", "'a\n!!'", "<<E\n!e"]) {
        let outcome = Expander::new(Dialect::Plain).expand(line, &HISTORY).unwrap();
        assert_eq!(outcome, Outcome::Unchanged(line));
    }
}

#[test]
fn a_backslash_that_stops_a_reference_is_removed() {
    for (line, expected) in [
        (r"xs \!! 2", "xs !! 2"),
        (r"\!flag", "!flag"),
        (r"\^a^b", "^a^b"),
        (r"\!$ \!3 \!?a? !$ '\!!'", r"!$ !3 !?a? 7 '\!!'"),
    ] {
        assert_eq!(expanded(line, &HISTORY), expected);
    }
    let error = Expander::new(Dialect::Plain).expand("!flag", &HISTORY).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::EventNotFound);
    assert_eq!(error.diagnostic().help().last(), Some(r"for a plain `!`, write `\!`"));
}

#[test]
fn words_lie_between_blanks_and_leave_out_a_final_semicolon() {
    for (event, last) in [
        ("commit;", "commit"),
        ("select 1 ; \n", "1"),
        ("let x = 1;;", "1"),
        ("a; b;c", "b;c"),
        ("where name='a b;';", "name='a b;'"),
        (r#"say "a \" b""#, r#""a \" b""#),
        ("from `my table`", "`my table`"),
        ("f(a, b)|g>h", "b)|g>h"),
        ("x = 1 # don't panic", "panic"),
    ] {
        assert_eq!(expanded("!$", &[event]), last);
    }
    assert_eq!(expanded("!:0-$ limit 1;", &["select a\n  from b;"]), "select a\n  from b limit 1;");
}

#[test]
fn a_later_line_goes_on_from_the_earlier_ones() {
    let (mut expander, mut command) = (Expander::new(Dialect::Plain), Command::new());
    for line in [r"select \!! 'a", "!! b',", "!flag,", "!$;"] {
        _ = expander.expand_next(&mut command, line, &HISTORY).unwrap();
    }
    assert_eq!(command.events(Dialect::Plain), [&b"select !! 'a\n!! b',\n!flag,\n7;"[..]]);
}

#[test]
fn a_recalled_line_runs_as_it_did() {
    let history = ["xs !! 2", "!ls", "!!", "last"];
    let lines = ["xs !! 2", "!ls", "xs !! 3", "!!"].map(|line| expanded(line, &history));
    assert_eq!(lines, ["xs !! 2", "!ls", "xs last 3", "last"]);
}

#[test]
fn a_key_that_expands_the_line_leaves_an_escape_for_enter() {
    let (buffer, mut expander) = (Buffer::at_end(r"xs \!! !$"), Expander::new(Dialect::Plain));
    let key = editor::Command::ExpandLine;
    let after = Editor::new().apply_to(key, &buffer, &HISTORY, &mut expander).unwrap();
    assert_eq!(after.text(), r"xs \!! 7");
}
