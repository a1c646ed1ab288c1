//! Random events, and random lines that refer to them. No command in them exists.

use fastrand::Rng;

use super::{expansion::Case, pick, several, shell::Kind};

const COMMANDS: &[&str] = &["cp", "curl", "vim", "git", "7z", "make", "Xa"];
pub const PLAIN_WORDS: &[&str] = &[
    "a.c",
    "banana",
    "/no/www/index.html",
    "../lib/a.tar.gz",
    "dir.d/file",
    "docs/",
    "//no//x",
    "///no",
    "/no/",
    "/",
    ".profile",
    "file.",
    "-rf",
    "42",
    "v007",
    "README",
    "Bar",
    "x=1",
    "café/ÉTÉ.md",
    "日本/語.txt",
    "a-b",
    "a//b///c//",
    "aaa",
    "link/../x",
    "link/no/such/",
    "loop/x",
    "dangling",
    "tool",
    "./src/./main.c",
    "..",
];
const QUOTED_WORDS: &[&str] = &[
    "'a b'",
    "\"c d\"",
    "\"it's\"",
    "\"a b's c\"",
    "'say \"hi\"'",
    "a\\ b",
    "''",
    "x\"y z\"w",
    "`no a b`",
    "$HOME/x",
    "${HOME}/d",
    "*.[ch]",
    "{a,b}.c",
    "\\(",
    "\\)",
    "{}",
    "\\;",
    "\"a;b|c\"",
    "'a\\'",
    "$'a\\tb c'",
    "a#b",
    "'it''s'",
    "'/no/a b/c.d'",
    "\"$HOME/x y\"",
];
const POSIX_WORDS: &[&str] = &[
    "$(no a b)",
    "\"$(no \"a b\")\"",
    "$(no $(no x) ')')",
    "${v:-a b}",
    "$((1 + (2)))",
    "<(no a b)",
    ">(no)",
    "$'it\\'s a'",
    "\"a\\\"b c\"",
    "${v//a/ }",
    "$[1 + 2]",
    "\"${v:-\"a b\"}\"",
    "\"`no \"a b\"`\"",
    "$(no|no;no)x",
    "${v[1]}",
    "$#",
    "\"a\\\\\"",
];
const ZSH_WORDS: &[&str] = &[
    "*(.)",
    "**/*(om[1,3])",
    "(a|b)c",
    "a(b c)",
    "<1-9>",
    "=(no a)",
    "${(j: :)v}",
    "a<->b",
    "^a~b",
];
const OPERATORS: &[&str] = &[" | ", "|", " && ", "&&", " || ", " ; ", ";", " |& "];
const REDIRECTIONS: &[&str] = &[" > o", ">o", " >>o", " <i", " >&o"];
const POSIX_REDIRECTIONS: &[&str] =
    &[" 2>&1", " 2>e", " &>o", " >|o", " <<<s", " <&0", " >&-", " 12>o", " 2>>e", " <>o"];
const POSIX_FRAMES: &[&str] = &[
    "v=1 _",
    "v=(a b) ; _",
    "(_)",
    "( _ ) > o",
    "{ _; }",
    "if _; then no; fi",
    "for v in a b; do _; done",
    "f() { _; }",
    "[[ -f a && ( b < c ) ]] && _",
    "(( v += 1 )) || _",
    "case a in a|b) _;; (c) no;; esac",
    "! _",
    "time _",
    "_ # a 'b' c",
    "while _; do no; done",
];

const TYPED_FRAMES: &[&str] = &[
    "_",
    " _",
    "_ \\\nmore",
    "_ &&\n  no  b",
    "if _\nthen no\n\nfi",
    "for v in a b\ndo\n  _\ndone",
    "{\n# a b\n_\n}",
    "no <<E\na  b\nE",
    "{ no <<E\na  b\nE\n_\n}",
    "no \"a\nb\" ; _",
    "f() {\n_\n}",
    "v=(a\nb) ; _",
];

const EVENTS: &[&str] = &[
    "!", "!", "!", "!", "", "", "", "-1", "-2", "1", "2", "3", "-9", "0", "c", "cu", "v", "7z",
    "g", "m", "nope", "?a?", "?.c?", "?n?", "?a b?", "?o/?", "?é?", "??", "?nope?", "#", "#", "-",
];
const WORDS: &[&str] = &[
    ":0", ":1", ":2", ":3", ":9", "^", "$", "$", ":$", ":$", "*", ":*", "%", ":%", ":1-2", ":0-1",
    ":2-1", ":1-", ":2-", ":0-", "-", ":-", "-1", ":-2", ":1*", ":2*", ":4*", ":^-$", ":1-$",
    ":$-$", ":$*", "^*", ":1^", ":1-^", ":%-$", ":0-%", ":1-*", "*-", "1",
];
const MODIFIERS: &[&str] = &["h", "t", "r", "e", "h", "t", "r", "p", "&", "g&", "z", "u", "l"];
const ZSH_MODIFIERS: &[&str] =
    &["q", "x", "Q", "h1", "h2", "h3", "t1", "t2", "t3", "h0", "a", "A", "P", "c", "gh", "w"];
const BASH_MODIFIERS: &[&str] = &["q", "x", "a&", "G&", "gh", "Gt", "s"];
const TCSH_MODIFIERS: &[&str] = &[
    "gh", "gt", "gr", "ge", "gu", "gl", "ah", "at", "ar", "ae", "au", "al", "gar", "agu", "a&",
    "ga&",
];
const LEFT_SIDES: &[&str] =
    &["a", "a", "c", "n", ".", "an", "o", "é", "", "", " ", "a b", "\\/", "\\a", "zz", "-"];
const RIGHT_SIDES: &[&str] =
    &["X", "", "&&", "[&]", "\\&", "\\\\&", "a b", "é", "p\\/q", "\\n", "XY", "a", "x;y"];
const FRAMES: &[&str] = &[
    "no _",
    "no _",
    "no _",
    "no _ _",
    "no a.c b/c _",
    "_",
    "_ more",
    "no x_.bak",
    "no _|no",
    "no _;no _",
    "(no _)",
    "no \"_\"",
    "no '_'",
    "no \"'_'\" _",
    "no '\"_\"' _",
    "no `no _`",
    "no _ # _",
    "no a#_",
    "no _ != _",
    "no \\\\_",
    "! no _",
    "no \"a! b\" _",
    "no _>o",
    "no;_",
    "no \"it's\" _",
    "no $'_' _",
    "no \"a _",
    "  no _  ",
];
const POSIX_LINE_FRAMES: &[&str] = &[
    "no \\_ _",
    "no $(no _)",
    "no \"$(no '_')\" _",
    "no \"$(no \"_\")\"",
    "no \"`no '_'`\"",
    "no ${v:-'_'} _",
    "no \"${v:-'_'}\"",
    "no $'\\'' _",
    "no [!a] _",
    "no ${!v} _",
    "no $! _",
    "no !(a) _",
    "no \"a!\" _",
    "no \"\\_\"",
    "no $(( 1 + '_' ))",
    "no \"a! it's\" _",
    "no !\" a!b '_' _",
    "no a \\\n_",
    "no \"a\n_\" _",
    "no 'a\n_' _",
    "no _ |\nno _",
    "for v in a\ndo no _\ndone",
    "no <<E _\n_ it's\nE",
    "no <<-'E' &&\n\t_\n\tE\nno _",
    "no $(no\nno '_' _)",
    "{ no # it's _\nno _; }",
    "no \\\n^a^b^",
];

pub fn case(shell: Kind, random: &mut Rng) -> Case {
    let choices: &[&str] = match shell {
        Kind::Zsh => &[
            "interactivecomments",
            "cshjunkiehistory",
            "histchars=@,#",
            "rcquotes",
            "histreduceblanks",
            "histallowclobber",
            "histignoredups",
            "histignorealldups",
            "histignorespace",
            "histnofunctions",
        ],
        Kind::Bash => &[
            "extglob",
            "histchars=@,#",
            "posix",
            "lithist",
            "nointeractive_comments",
            "HISTCONTROL=ignoreboth",
            "HISTCONTROL=erasedups",
        ],
        Kind::Tcsh => &["histchars=@,", "histdup=prev", "histdup=all"],
    };
    let options: Vec<_> = choices.iter().copied().filter(|_| random.u8(..8) == 0).collect();
    let custom = options.iter().any(|option| option.starts_with("histchars"));
    let history = several(random, 2..=4, |random| event(shell, random));
    let mut lines = several(random, 1..=3, |random| {
        line(shell, if custom { ('@', ',') } else { ('!', '^') }, random)
    });
    if shell != Kind::Tcsh && random.u8(..4) == 0 {
        // A typed command is recorded and split otherwise than a loaded one.
        lines.insert(0, pick(random, TYPED_FRAMES).replace('_', &command(shell, random)));
    }
    Case { shell, options, history, lines }
}

pub fn pattern_case(random: &mut Rng) -> Case {
    let extended = random.u8(..4) > 0;
    let history = vec![format!(
        "no {}",
        several(random, 1..=3, |random| pick(random, PLAIN_WORDS).to_owned()).join(" ")
    )];
    let lines = vec![format!("no '' !!:*{}:q", pattern_substitution(extended, random))];
    Case {
        shell: Kind::Zsh,
        options: ["histsubstpattern", "extendedglob"][..=usize::from(extended)].to_vec(),
        history,
        lines,
    }
}

pub fn pattern_substitution(extended: bool, random: &mut Rng) -> String {
    let flags = if extended {
        pick(random, &["", "", "(#b)", "(#m)", "(#i)", "(#l)", "(#bm)"])
    } else {
        ""
    };
    let right = match flags {
        "(#b)" | "(#bm)" => pick(random, &["+${match[1]}+", "$match[2]_$match[1]"]),
        "(#m)" => pick(random, &["+$MATCH+", "${MATCH:u}", "$MBEGIN-$MEND"]),
        _ => pick(random, &["X", "", "é"]),
    };
    let (global, anchor) = (pick(random, &["", "g"]), pick(random, &["", "", "", "#", "%", "#%"]));
    format!(":{global}s@{anchor}{flags}{}@{right}@", pattern(extended, 2, random))
}

fn pattern(extended: bool, depth: u8, random: &mut Rng) -> String {
    let atoms = [
        "a",
        "n",
        ".",
        "/",
        "é",
        "B",
        "?",
        "?",
        "[a-m]",
        "[^a-z]",
        "[!.]",
        "[[:upper:]]",
        "[[:digit:][:punct:]]",
        "<->",
        "<1-7>",
        "<40->",
    ];
    let parts = several(random, 1..=3, |random| {
        let atom = match random.u8(..10) {
            0 | 1 => return "*".to_owned(),
            2 if extended => return pick(random, &["(#s)", "(#e)", "(#i)", "(#I)"]).to_owned(),
            3 | 4 if depth > 0 => format!(
                "({})",
                several(random, 1..=2, |random| pattern(extended, depth - 1, random)).join("|")
            ),
            5 if depth > 0 && extended => {
                return format!(
                    "({}{})",
                    pick(random, &["^", "*~", "a?~"]),
                    pattern(extended, depth - 1, random)
                );
            }
            _ => pick(random, &atoms).to_owned(),
        };
        // zsh lets a repeated group match nothing one last time, and crashes on some such counts.
        let may_be_empty = atom.contains(['*', '#']);
        atom + if extended && !may_be_empty {
            pick(random, &["", "", "", "", "#", "##", "(#c2)", "(#c1,2)", "(#c2,)"])
        } else {
            ""
        }
    });
    parts.concat()
}

fn event(shell: Kind, random: &mut Rng) -> String {
    let posix = shell != Kind::Tcsh;
    let mut text = command(shell, random);
    if random.u8(..4) == 0 {
        text = text + pick(random, OPERATORS) + &command(shell, random);
    }
    if posix && random.u8(..6) == 0 { pick(random, POSIX_FRAMES).replace('_', &text) } else { text }
}

fn command(shell: Kind, random: &mut Rng) -> String {
    let mut text = pick(random, COMMANDS).to_owned();
    for _ in 0..random.u8(..5) {
        let words = match (random.u8(..10), shell) {
            (0 | 1, _) => QUOTED_WORDS,
            (2, Kind::Zsh | Kind::Bash) => POSIX_WORDS,
            (3, Kind::Zsh) => ZSH_WORDS,
            _ => PLAIN_WORDS,
        };
        text = text + pick(random, &[" ", " ", " ", " ", " ", "  "]) + pick(random, words);
    }
    match random.u8(..10) {
        0 => text + pick(random, REDIRECTIONS),
        1 if shell != Kind::Tcsh => text + pick(random, POSIX_REDIRECTIONS),
        _ => text,
    }
}

fn line(shell: Kind, (bang, caret): (char, char), random: &mut Rng) -> String {
    if random.u8(..12) == 0 {
        let ending = pick(random, &["", "^", "^ more", "^:G", "^:h", "^:p", "^:&"]);
        // With nothing to repeat, zsh drops `^^new^` and runs the rest of the line.
        let left = Some(pick(random, LEFT_SIDES))
            .filter(|left| shell != Kind::Zsh || !left.is_empty())
            .unwrap_or("a");
        return format!("^{left}^{}{ending}", pick(random, RIGHT_SIDES))
            .replace('^', &caret.to_string());
    }
    let frames =
        if shell != Kind::Tcsh && random.u8(..4) == 0 { POSIX_LINE_FRAMES } else { FRAMES };
    let pieces = pick(random, frames).split('_').map(str::to_owned);
    pieces
        .reduce(|line, piece| {
            line + &reference(shell, random).replace('!', &bang.to_string()) + &piece
        })
        .unwrap_or_default()
}

fn reference(shell: Kind, random: &mut Rng) -> String {
    let mut body = pick(random, EVENTS).to_owned();
    if body.is_empty() || random.u8(..2) == 0 {
        body += pick(random, WORDS);
    }
    // tcsh loses the dash of a `!-` that names nothing.
    if shell == Kind::Tcsh && body.starts_with('-') && !body[1..].starts_with(char::is_numeric) {
        body.insert(1, '1');
    }
    if random.u8(..2) == 0 {
        body += &several(random, 1..=2, |random| modifier(shell, random)).concat();
    }
    if shell != Kind::Bash && random.u8(..12) == 0 {
        format!("!{{{body}}}")
    } else {
        format!("!{body}")
    }
}

fn modifier(shell: Kind, random: &mut Rng) -> String {
    let (own, prefixes, suffixes): (_, &[&str], &[&str]) = match shell {
        Kind::Zsh => (ZSH_MODIFIERS, &["", "g"], &["", "", ":G"]),
        Kind::Bash => (BASH_MODIFIERS, &["", "g", "a", "G"], &[""]),
        Kind::Tcsh => (TCSH_MODIFIERS, &["", "g", "a", "ga"], &[""]),
    };
    match random.u8(..3) {
        0 => format!(":{}", pick(random, MODIFIERS)),
        1 => format!(":{}", pick(random, own)),
        _ => {
            let sides = format!("/{}/{}/", pick(random, LEFT_SIDES), pick(random, RIGHT_SIDES));
            let sides = sides.replace('/', pick(random, &["/", "/", "|", "+", "^"]));
            format!(":{}s{sides}{}", pick(random, prefixes), pick(random, suffixes))
        }
    }
}
