//! Commands that are expanded one line at a time.

use histx_expand::{Command, Dialect, Expander, Line, Syntax};

const HISTORY: [&str; 2] = [": kiwi", ": plum"];

fn typed(syntax: impl Into<Syntax>, lines: &[&str]) -> Command {
    let (mut expander, mut command) = (Expander::new(syntax), Command::new());
    lines.iter().for_each(|line| _ = expander.expand_next(&mut command, *line, &HISTORY));
    command
}

fn text(dialect: Dialect, lines: &[&str]) -> String {
    String::from_utf8_lossy(typed(dialect, lines).text()).into()
}

#[test]
fn bash_drops_the_line_that_fails_and_zsh_the_command() {
    assert_eq!(text(Dialect::Bash, &["if a; then", ": !absent", "b"]), "if a; then\nb");
    assert!(typed(Dialect::Zsh, &["if a; then", ": !absent"]).is_empty());
}

#[test]
fn bash_runs_all_but_the_printed_line_and_zsh_nothing() {
    let lines = ["{", ": !$:p", "after", "}"];
    let bash = typed(Dialect::Bash, &lines);
    assert_eq!((bash.text(), bash.only_prints()), (&b"{\nafter\n}"[..], false));
    assert_eq!(bash.typed(), lines.join("\n").as_bytes());
    assert!(typed(Dialect::Zsh, &lines).only_prints());
    assert!(typed(Dialect::Bash, &["!!:p"]).only_prints());
}

#[test]
fn zsh_carries_its_state_over_lines_with_no_reference() {
    assert_eq!(text(Dialect::Zsh, &["{ : !\"", "a", "b !$"]), "{ : \na\nb \\!$");
    assert_eq!(text(Dialect::Zsh, &["{ !1:0", "a", "b !$"]), "{ :\na\nb kiwi");
    assert_eq!(text(Dialect::Bash, &["{ !1:0", "a", "b !$"]), "{ :\na\nb plum");
}

#[test]
fn tcsh_sees_the_words_of_a_continued_line() {
    let command = typed(Dialect::Tcsh, &["echo kiwi \\", "!#:1"]);
    assert_eq!(command.events(Dialect::Tcsh), [&b"echo kiwi kiwi"[..]]);
}

#[test]
fn a_settled_line_is_not_expanded_again() {
    let (mut expander, mut command) = (Expander::new(Dialect::Bash), Command::new());
    let line = Line::new("a !x !$").changed_since(b"a !x");
    assert_eq!(expander.expand_next(&mut command, line, &HISTORY).unwrap().text(), b"a !x plum");
}

#[test]
fn line_by_line_agrees_with_all_at_once() {
    let pieces = ["a ", "!$ ", "!1:0 ", "'", "\"", "<<E ", "\nE\n", "\n", "\n", "$( ", ") ", "# "];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5_000 {
        let whole: String = (0..random.usize(..9)).filter_map(|_| random.choice(pieces)).collect();
        for dialect in [Dialect::Zsh, Dialect::Bash, Dialect::Fish] {
            let at_once = Expander::new(dialect).expand(&whole, &HISTORY).unwrap();
            let lines: Vec<_> = whole.split('\n').collect();
            assert_eq!(text(dialect, &lines), at_once.text(), "{dialect}: {whole:?}");
        }
    }
}

#[test]
fn a_line_closes_what_many_earlier_lines_opened() {
    const DEPTH: usize = 5_000;
    let last_line = |opening: &str, last: &str| {
        let (mut expander, mut command) = (Expander::new(Dialect::Zsh), Command::new());
        for _ in 0..DEPTH {
            _ = expander.expand_next(&mut command, opening, &HISTORY).unwrap();
        }
        expander.expand_next(&mut command, last, &HISTORY).unwrap().text().ends_with(b"plum")
    };
    // A `'` protects among commands, and not inside double quotes.
    let closed = |levels: usize| format!("{}'!$", ")\"".repeat(levels));
    assert!(last_line("\"$( !$", &format!("{})'!$", ")\"".repeat(DEPTH - 1))));
    assert!(!last_line("\"$( !$", &closed(DEPTH)));
    let ended = |documents: usize| format!("cat\n{}!$", "E\n".repeat(documents));
    assert!(last_line("<<E \\", &ended(DEPTH)));
    assert!(!last_line("<<E \\", &ended(DEPTH - 1)));
}

#[test]
fn a_here_document_does_not_start_on_a_continued_line() {
    for dialect in [Dialect::Zsh, Dialect::Bash] {
        assert_eq!(
            text(dialect, &["cat <<E \\", "; echo !$", "body !$ \\", "!$", "E"]),
            "cat <<E \\\n; echo plum\nbody !$ \\\n!$\nE"
        );
    }
}
