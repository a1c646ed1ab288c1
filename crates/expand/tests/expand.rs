#![allow(clippy::unwrap_used, clippy::panic, missing_docs, reason = "a test fails by panicking")]

use std::{borrow::Cow, io, ops::Range};

use histx_expand::{Dialect, ErrorKind, Expander, History, Line, Outcome};

const HISTORY: [&str; 2] = ["cp a.c /srv/b.c", "vim 日本/語.txt notes"];

struct Untouchable;

impl History for Untouchable {
    fn numbers(&self) -> io::Result<Range<u64>> {
        Err(io::Error::other("touched"))
    }

    fn command(&self, _: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        Err(io::Error::other("touched"))
    }
}

#[test]
fn a_line_with_nothing_to_expand_costs_nothing() {
    for &dialect in Dialect::ALL {
        for line in ["ls -l", r#"test "$(a "$(b)")" != c\! a^b"#] {
            let mut expander = Expander::new(dialect);
            let allocations = allocation_counter::measure(|| {
                assert!(
                    matches!(expander.expand(line, &Untouchable), Ok(Outcome::Unchanged(same)) if std::ptr::eq(same, line))
                );
            });
            assert_eq!(allocations.count_total, 0, "{dialect}: {line}");
        }
    }
    assert_eq!(Expander::default().expand("!!", &Untouchable).unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn the_outcome_says_what_replaced_what() {
    for (dialect, text) in [(Dialect::Zsh, "é  /srv;cp"), (Dialect::Tcsh, "é /srv ; cp")] {
        let Ok(Outcome::Print(expansion)) =
            Expander::new(dialect).expand("é  !1:$:h;!1:0:p", &HISTORY)
        else {
            panic!("{dialect}")
        };
        let replacements: Vec<_> =
            expansion.replacements().map(|(span, text)| (span.range(), text)).collect();
        assert_eq!(
            (&expansion.text()[..], &replacements[..]),
            (text, &[(4..10, "/srv"), (11..17, "cp")][..])
        );
    }
}

#[test]
fn bytes_come_back_exactly() {
    let history = [b"cat a\xff/b\xfe"];
    assert_eq!(
        Expander::default().expand_bytes(b"\xfd !$:h:u", &history).unwrap().text(),
        b"\xfd A\xff"
    );
    assert_eq!(
        Expander::default().expand("ls !$", &history).unwrap_err().kind(),
        ErrorKind::NotUtf8
    );
}

#[test]
fn history_and_parameters_share_one_substitution() {
    let mut expander = Expander::default();
    expander.modifiers().apply(":s/notes/todo/", ["x"]).unwrap();
    assert_eq!(expander.expand("!$:&", &HISTORY).unwrap().text(), "todo");
    _ = expander.expand("^vim^ed", &HISTORY).unwrap();
    assert_eq!(expander.modifiers().apply(":&", ["vim"]).unwrap(), ["ed"]);
}

#[test]
fn what_is_remembered_can_be_carried_to_another_process() {
    let mut first = Expander::default();
    _ = first.expand("!?srv?:s/c/é/", &HISTORY).unwrap();
    let mut second = Expander::default();
    second.set_memory(first.memory());
    assert_eq!(second.expand("!%:&", &HISTORY).unwrap().text(), "/srv/b.é");
}

#[test]
fn settled_text_is_not_expanded_again() {
    let expand = |line: &'static str| {
        let mut expander = Expander::default();
        expander
            .expand_line(Line::new(line).changed_since(b"a !1 b"), &HISTORY)
            .unwrap()
            .into_text()
    };
    assert_eq!(expand("a !1 b"), b"a !1 b");
    assert_eq!(expand("a !1 b\n!$"), b"a !1 b\nnotes");
    assert_eq!(expand("!:0 a !1 b"), b"vim a !1 b");
}

#[test]
fn failures_point_at_the_part_and_help() {
    let lines = [
        (Dialect::Zsh, "ls 語 !!:7"),
        (Dialect::Zsh, "!!:s/x y/z/"),
        (Dialect::Zsh, "ls !$:h"),
        (Dialect::Zsh, "ls !9"),
        (Dialect::Zsh, "ls !%"),
        (Dialect::Bash, "echo \"hi!there\""),
        (Dialect::Tcsh, "echo 'hi!there'"),
        (Dialect::Fish, "echo hi!there"),
    ];
    let drawn = lines.map(|(dialect, line)| {
        Expander::new(dialect).expand(line, &HISTORY).unwrap_err().diagnostic().render(line)
    });
    insta::assert_snapshot!(drawn.concat());
}

#[test]
fn no_line_panics() {
    let mut random = fastrand::Rng::with_seed(3);
    let pieces = [
        "!", "!", "!!", "^", ":", ":s/", ":g", "/", "$", "*", "%", "-", "?", "#", "{", "}", "'",
        "\"", "\\", " ", "\n", "&", "1", "a", "é", "q", "x", "Q", "t", "G",
    ];
    let mut text = |most| {
        (0..random.usize(..most)).map(|_| random.choice(pieces).unwrap()).collect::<String>()
    };
    let mut expanded = 0;
    for &dialect in Dialect::ALL {
        let mut expander = Expander::new(dialect);
        for _ in 0..5_000 {
            let (line, history) = (text(10), [text(10), text(10)]);
            match expander.expand(&line, &history) {
                Ok(outcome) => expanded += usize::from(outcome.text() != line),
                Err(error) => assert!(error.span().end() <= line.len(), "{dialect}: {line}"),
            }
        }
    }
    assert!(expanded > 2_000, "only {expanded} lines expanded");
}

#[test]
fn a_missing_event_is_named_in_plain_words() {
    let says = |line| Expander::new(Dialect::Bash).expand(line, &["ls"]).unwrap_err().to_string();
    assert_eq!(says("!-5"), "cannot go back 5 commands: the history has 1");
    assert_eq!(says("!5"), "event not found: no command has the number 5");
    assert_eq!(says("!-0"), "event not found: count back from 1, which is the previous command");
}
