#![allow(clippy::unwrap_used, clippy::panic, missing_docs, reason = "a test fails by panicking")]

use histx_parser::{Diagnostic, Dialect, Span, SyntaxErrorKind, parse_modifiers, references};

fn tree(dialect: Dialect, line: &str) -> String {
    let mut shown = format!("{dialect}: {line}\n");
    for reference in references(line, dialect) {
        shown +=
            &format!("  {:?} {:?} {:?}\n", reference.span(), reference.event(), reference.words());
        shown.extend(reference.modifiers().iter().map(|modifier| format!("    {modifier:?}\n")));
        shown.extend(
            reference.error().map(|error| format!("    {:?} {:?}\n", error.kind(), error.span())),
        );
    }
    shown
}

fn diagnostic(dialect: Dialect, line: &[u8]) -> String {
    references(line, dialect)
        .find_map(|reference| Some(reference.error()?.diagnostic().render(line)))
        .unwrap()
}

#[test]
fn references_have_typed_trees() {
    let lines = [
        (Dialect::Zsh, "!! !3 !-2 !vi !?a b? !# !$ !{v:1}x !0"),
        (Dialect::Zsh, "!:2 !* !:2* !:2- !-1-3 !?a?%-$ !:^-$"),
        (Dialect::Zsh, "!:h2:t:gs/a/b/:s,c,d,:G:&:p:z"),
        (Dialect::Zsh, "^a^b^:h !99999999999999999999999"),
        (Dialect::Bash, "!!:gh:s/a/b/:G&:s/c/d/"),
        (Dialect::Tcsh, "!!:gas/a/b/:au !3d"),
    ];
    insta::assert_snapshot!(lines.map(|(dialect, line)| tree(dialect, line)).concat());
}

#[test]
fn modifiers_alone_have_prefixes_that_history_lacks() {
    insta::assert_debug_snapshot!(
        parse_modifiers(b":fwh:F[1+1]W_::_t", Dialect::Zsh.into(), |_| None).unwrap()
    );
    assert_eq!(
        references("!!:wh", Dialect::Zsh).next().unwrap().error().unwrap().kind(),
        SyntaxErrorKind::WrongContext
    );
}

#[test]
fn mistakes_in_history() {
    let lines: [(_, &[u8]); 9] = [
        (Dialect::Zsh, b"git commit -m \"perf!: x\""),
        (Dialect::Bash, b"git commit -m \"perf!: x\""),
        (Dialect::Zsh, "日本語 !$:é".as_bytes()),
        (Dialect::Bash, b"\xff\xfe\x1b[0m !$:\xff"),
        (Dialect::Zsh, b"a\nb !{vi c"),
        (Dialect::Zsh, b"!!:gh"),
        (Dialect::Zsh, b"!!:fh"),
        (Dialect::Zsh, b"!$:"),
        (Dialect::Tcsh, b"!!:sxaxbx"),
    ];
    insta::assert_snapshot!(lines.map(|(dialect, line)| diagnostic(dialect, line)).concat());
}

#[test]
fn mistakes_in_modifiers_alone() {
    let drawn = [":p", ":s/a", ":F:x:h", ":W:,h", "h"].map(|text| {
        parse_modifiers(text.as_ref(), Dialect::Zsh.into(), |_| None)
            .unwrap_err()
            .diagnostic()
            .render(text)
    });
    insta::assert_snapshot!(drawn.concat());
}

#[test]
fn a_long_line_is_shown_in_part() {
    let line = format!("{} !$:z {}", "é".repeat(50_000), "b".repeat(50_000));
    let drawn = diagnostic(Dialect::Zsh, line.as_bytes());
    assert!(drawn.len() < 2_000 && drawn.contains("é !$:z b"), "{drawn}");
}

#[test]
fn any_span_of_any_bytes_can_be_drawn() {
    let mut random = fastrand::Rng::with_seed(2);
    let pieces: [&[u8]; 10] = [
        b"a",
        b"\n",
        b"\r",
        b"\t",
        "語".as_bytes(),
        b"\xe8\xaa",
        b"\xff",
        b"\x1b",
        "\u{85}".as_bytes(),
        "\u{2028}".as_bytes(),
    ];
    for _ in 0..5_000 {
        let line = (0..random.usize(..8))
            .map(|_| random.choice(pieces).unwrap())
            .collect::<Vec<_>>()
            .concat();
        let drawn =
            Diagnostic::new("message", Span::new(random.usize(..20), random.usize(..20)), "label")
                .render(&line);
        assert!(
            drawn.contains("label") && !drawn.contains('\x1b'),
            "{}: {drawn}",
            line.escape_ascii()
        );
    }
}
