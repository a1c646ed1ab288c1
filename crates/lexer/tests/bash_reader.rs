//! Where a bash command ends. The answers are those of bash 5.2.

use histx_lexer::{BashReader, Unfinished, Unfinished::*};

fn after(text: &str) -> Option<Unfinished> {
    BashReader::new().read_line(text)
}

#[test]
fn names_what_is_open() {
    for (reason, texts) in [
        (Quote, &["echo 'a", "echo \"$(a)", "echo `a", "echo $'\\'", "echo \"${a:-'}\""][..]),
        (HereDocument, &["cat <<E", "cat <<E\n E", "cat <<A <<-B\nA", "a \"$(cat <<'E'\n)"]),
        (Bracket, &["echo $(a", "echo ${a", "a=(", "declare -a b=(c", "((1 <<", "a[1 +", "a <(b"]),
        (Compound, &["if a", "for a", "case a in b) c;;", "{ a }", "(a", "[[ -n a", "f()", "! {"]),
        (Operator, &["a &&", "a ||\n\n# b", "a |", "cat <<E |\nE"]),
        (Backslash, &["a \\", "i\\"]),
    ] {
        texts.iter().for_each(|text| assert_eq!(after(text), Some(reason), "{text}"));
    }
}

#[test]
fn finds_the_end() {
    for text in [
        "",
        "echo for if { [[",
        "a=1 if",
        "'if' a",
        "a # it's \\",
        "a \\\\",
        "a &",
        "((a << 1))",
        "a <<<b",
        "cat <<-'E'\n\t'\n\tE",
        "cat <<''\n",
        "a $(cat <<E\nE)",
        "echo $(case a in b) c;; esac)",
        "case a in\nif|done) b;;\nesac",
        "i\\\nf a; then b; fi",
        "[[ a =~ (b|c) ]]",
        "for ((;;)) { a; }",
        "function f { a; }",
    ] {
        assert_eq!(after(text), None, "{text}");
    }
}

#[test]
fn a_syntax_error_ends_the_command() {
    for text in ["for a in b; echo c", "if a; fi", "while a; do", "echo a=(", "a ) 'b", "{ a; } {"]
    {
        assert_eq!(after(&format!("{text}\n;")), None, "{text}");
        assert_eq!(after(text).is_some(), text.ends_with("do"), "{text}");
    }
}

#[test]
fn any_bytes_leave_a_reader_that_agrees_with_a_new_one() {
    let pieces: Vec<&[u8]> =
        b"if then fi case in esac { } ( ) (( $( ${ ' \" ` \\ <<E E \n a=( [[ ]] ; && \xff \t"
            .split(|&byte| byte == b' ')
            .collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let text: Vec<_> = (0..random.usize(..9)).filter_map(|_| random.choice(&pieces)).collect();
        let text = bstr::join(if random.bool() { " " } else { "" }, text);
        let mut reader = BashReader::new();
        if reader.read_line(&text).is_none() {
            assert_eq!(reader.read_line("if a; then b"), Some(Compound), "{}", text.escape_ascii());
            assert_eq!(reader.read_line("fi"), None, "{}", text.escape_ascii());
        }
    }
}
