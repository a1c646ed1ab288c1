use super::*;
use crate::{Dialect, Switch};

fn extended() -> Syntax {
    Syntax::default().with(Switch::ExtendedGlob, true)
}

fn all_matches(pattern: &Pattern, text: &str) -> Vec<Range<usize>> {
    let mut budget = Budget::default();
    let mut search = pattern.search(text.as_bytes(), &mut budget).unwrap();
    let (mut matches, mut from) = (Vec::new(), 0);
    while let Some(found) = search.find(from, &mut budget).unwrap() {
        matches.push(found.whole());
        from = found.whole.end;
        if found.whole.is_empty() {
            let Some(next) = text[from..].chars().next() else { break };
            from += next.len_utf8();
        }
    }
    matches
}

#[test]
fn both_matchers_agree_where_they_overlap() {
    let mut random = fastrand::Rng::with_seed(1);
    let atoms = [
        "a", "b", "é", "/", ".", "*", "*", "?", "[ab]", "[^a]", "[!b-é]", "[*]", "\\*", "\\[", "]",
    ];
    let mut matched = 0;
    for _ in 0..20_000 {
        let anchor = random.choice(["", "", "#", "%", "#%"]).unwrap();
        let body: String = (0..random.usize(..6)).map(|_| random.choice(atoms).unwrap()).collect();
        let text: String = (0..random.usize(..9))
            .map(|_| random.choice(['a', 'a', 'b', 'é', '/', '.', '*', '[']).unwrap())
            .collect();
        let sliding =
            Pattern::for_substitution(format!("{anchor}{body}").as_bytes(), Syntax::default())
                .unwrap();
        assert!(sliding.slider.is_some(), "{body}");
        let backtracking = Pattern { slider: None, ..sliding.clone() };
        let expected = all_matches(&backtracking, &text);
        assert_eq!(all_matches(&sliding, &text), expected, "{anchor}{body} in {text}");
        matched += usize::from(!expected.is_empty());
    }
    assert!(matched > 5_000, "only {matched} cases matched at all");
}

#[test]
fn what_the_glob_crate_misreads_is_read_as_zsh_does() {
    let cases = [
        ("a**b", "axb", true),
        ("a/**/b", "a/b", false),
        ("[^a]", "b", true),
        ("[^a]", "a", false),
        ("\\*", "x", false),
        ("[[:alpha:]]", "é", true),
        ("[[:alpha:]]", "a]", false),
        ("[]-]", "-", true),
        ("(a|b)", "b", true),
        ("a|b", "b", true),
        ("<1-9>", "07", true),
        ("<1-9>", "10", false),
    ];
    for (pattern, text, matches) in cases {
        assert_eq!(
            Pattern::new(pattern, Dialect::Zsh).unwrap().is_match(text),
            Ok(matches),
            "{pattern} on {text}"
        );
    }
}

#[test]
fn bash_has_ksh_groups_and_no_zsh_groups() {
    let extglob = Syntax::new(Dialect::Bash).with(Switch::ExtGlob, true);
    let cases = [
        ("@(ls|cd) *", "cd x", true),
        ("!(ls)", "ls", false),
        ("+(ab)", "abab", true),
        ("(a|b)", "(a|b)", true),
        ("[", "[", true),
    ];
    for (pattern, text, matches) in cases {
        assert_eq!(
            Pattern::new(pattern, extglob).unwrap().is_match(text),
            Ok(matches),
            "{pattern} on {text}"
        );
    }
}

#[test]
fn a_stray_byte_is_one_character() {
    assert_eq!(Pattern::new("a?b", Dialect::Zsh).unwrap().is_match(b"a\xffb"), Ok(true));
    assert_eq!(Pattern::new(b"*\xff", Dialect::Zsh).unwrap().is_match(b"a\xfe"), Ok(false));
}

#[test]
fn no_pattern_is_exponential() {
    for (pattern, length) in
        [("(a#)#b", 5_000), ("a*a*a*a*a*b", 100_000), ("(a|aa)##(a#)#b", 100_000), ("(^b)#b", 500)]
    {
        let pattern = Pattern::for_substitution(pattern.as_bytes(), extended()).unwrap();
        assert!(all_matches(&pattern, &"a".repeat(length)).is_empty());
    }
}

#[test]
fn mistakes_are_named() {
    let deep = "(".repeat(30_000);
    let patterns =
        ["[a", "(a", "a)", "*#", "a###", "(#x)a", "a(#c)", &deep, "((a(#c1000))(#c1000))"];
    let messages =
        patterns.map(|pattern| Pattern::new(pattern, extended()).unwrap_err().to_string());
    insta::assert_snapshot!(messages.join("\n"));
}
