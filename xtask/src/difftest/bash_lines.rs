//! Types commands of several lines at bash, some of them misspelt, and sees where each one ends
//! and what is recorded for it.

use anyhow::Result;
use fastrand::Rng;
use histx_expand::{BashReader, Dialect, Switch, Syntax, as_recorded};

use super::{
    Verdict, pick,
    scratch::{Scratch, installed},
    shell::{Kind, Reply, Shell},
};

/// In the templates below, `L` is a list, `C` a command, `W` a word, `T` a test, `P` a pattern,
/// `;` a semicolon or a newline, `_` a blank or a newline, and `~` a newline.
const COMMANDS: &[&str] = &[
    ": W",
    ": W W",
    "false W",
    "v=W",
    "v=W : W",
    ": W 2>&1",
    ">f : W",
    ": W \\~ W",
    "if L ; then _ L ; fi",
    "if _ L ; then L ; elif L ; then L ; else _ L ; fi",
    "while false ; do _ L ; done",
    "until _ : ; do L ; done >f",
    "for v in W W ; do _ L ; done",
    "for v _ in W ; do L ; done",
    "for v ; do L ; done",
    "for (( _ 0 ;0;0 )) ; do L ; done",
    "case W _ in _ P ) _ L _ ;; _ esac",
    "case W in _ ( P | P ) L ;& _ * ) _ ;; _ P ) L ; esac",
    "{ _ L ; }",
    "( _ L _ )",
    "(( 1 << _ 2 ))",
    "[[ _ T _ ]]",
    "g () _ { _ L ; }",
    "function g _ { L ; }",
    "function g () _ ( L )",
    "v=( _ W _ W _ )",
    "declare -a v=( W _ [1]=b )",
    "v[1 + _ 1]=W",
    "! C",
    "time C",
    ": \\\\",
    ": $# a#b",
    ": <<E ~ it's W ~E~ :",
    ": <<-'E' <<F ~ fi ~\tE~ ( ~F~ :",
    ": <<E && ~ a ~E~ :",
    ": W # it's ~ :",
];
const LISTS: &[&str] =
    &["C", "C", "C", "C ; C", "C && _ C", "C || _ C", "C | _ C", "C ~ ~ C", "C ~ # if ~ C"];
const TESTS: &[&str] =
    &["a", "-n W", "W == @(a|b)", "W =~ (a| _ b)|c", "a < b", "! T", "( T )", "-n a _ && _ T"];
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "a", "a", "a", "b", "b", "for", "done", "if", "esac", "in", "{", "}", "[[", "\\'",
    "'a _ b'", "\"a _ '\"", "$'\\' _ '", "\"a\\~b\"", "a\\~b", "$( _ L _ )", "\"$( L )\"", "`: _ :`",
    "${v:- _ a}", "\"${v:-'}'}\"", "${v:-{}", "$(( 1 _ + (2) ))", "$[ 1 _ ]", "<( L )", "@(a| _ b)",
];
#[rustfmt::skip]
const MISTAKES: &[&str] = &[
    "", "", "", "\n", "\n", "\n", ";", ";;", "(", ")", "{", "}", "do", "done", "fi", "then", "in", "esac", "]]",
    "&&", "|", "'", "\"", "`", "\\", "#", "a", ">",
];

pub fn check(random: &mut Rng) -> Result<Verdict> {
    let (mut syntax, mut set_up) = (Syntax::new(Dialect::Bash), "set +H".to_owned());
    for (switch, name, percent) in
        [(Switch::ExtGlob, "extglob", 50), (Switch::LitHist, "lithist", 15)]
    {
        if random.u8(..100) < percent {
            syntax = syntax.with(switch, true);
            set_up += &format!("; shopt -s {name}");
        }
    }
    let scratch = Scratch::new()?;
    let mut shell = Shell::start(Kind::Bash, &scratch, &set_up)?;
    let (mut reader, mut typed) = (BashReader::with_syntax(syntax), Vec::new());
    let text = command(random);
    for line in text.split('\n') {
        typed.push(line);
        let case = format!("{set_up}: {typed:?}");
        match (shell.type_line(line)?, reader.read_line(line)) {
            (Reply::Lost, _) => return Ok(Verdict::Undecided),
            // After some mistakes, bash reads further lines only to throw them away.
            (Reply::WantsMore(output), None)
                if output.contains("bash: ") || line.contains("<<") =>
            {
                return Ok(Verdict::Undecided);
            }
            // The reader does not count the semicolons of `for ((...))`.
            (Reply::Done(output), Some(_)) if output.contains("arithmetic expression required") => {
                return Ok(Verdict::Undecided);
            }
            // Inside a `case`, bash refuses the `in` of a `for` on a line of its own.
            (Reply::Done(output), Some(_))
                if output.contains("token `in'") && text.contains("case") =>
            {
                return Ok(Verdict::Undecided);
            }
            (Reply::WantsMore(_), Some(_)) => {}
            (Reply::Done(output), None)
                if output.contains("syntax error") || output.contains("expected") =>
            {
                break;
            }
            (Reply::Done(_), None) => {
                return check_event(&case, &mut shell, &scratch, &typed.join("\n"), syntax);
            }
            (Reply::WantsMore(_), None) => return Ok(Verdict::compare(case, &"open", &"ended")),
            (Reply::Done(_), Some(_)) => return Ok(Verdict::compare(case, &"ended", &"open")),
        }
    }
    Ok(Verdict::Agree)
}

/// Compares the event that bash has recorded for the command `typed`.
fn check_event(
    case: &str,
    shell: &mut Shell,
    scratch: &Scratch,
    typed: &str,
    syntax: Syntax,
) -> Result<Verdict> {
    let Reply::Done(listed) = shell.type_line("history")? else { return Ok(Verdict::Undecided) };
    let Some(theirs) =
        listed.strip_prefix("    1  ").and_then(|rest| rest.strip_suffix("\n    2  history\n"))
    else {
        return Ok(Verdict::Undecided);
    };
    let ours = String::from_utf8(as_recorded(typed.as_bytes(), syntax).concat())?;
    // bash prints a function in a form of its own, so equal forms are equal commands.
    let meaning = |command: &str| {
        let script = format!("f() {{\n{command}\n}}\ndeclare -f f");
        let output = scratch.run(&installed("bash")?, &["-O", "extglob"], &script)?;
        anyhow::Ok(
            String::from_utf8(output.stdout)?
                .replace(";\n", "\n")
                .split_whitespace()
                .collect::<String>(),
        )
    };
    let splits_word =
        ["${v:-\n", "${v:- \n", "(a|\n", "(a| \n"].iter().any(|start| typed.contains(start));
    if theirs != ours
        && (splits_word || meaning(theirs)? != meaning(typed)?)
        && meaning(&ours)? == meaning(typed)?
    {
        // A listed difference: bash has garbled the command.
        return Ok(Verdict::Undecided);
    }
    Ok(Verdict::compare(case, &theirs, &&*ours))
}

fn command(random: &mut Rng) -> String {
    let text = filled("L", random, 0);
    let mut pieces: Vec<_> = text.split(' ').collect();
    if random.u8(..3) == 0 {
        let place = random.usize(..pieces.len());
        pieces[place] = pick(random, MISTAKES);
    }
    pieces.join(" ").replace(" \n", if random.bool() { "\n" } else { " \n" })
}

fn filled(template: &str, random: &mut Rng, depth: usize) -> String {
    let mut text = String::new();
    for (index, letter) in template.char_indices() {
        let choices = match letter {
            'L' => LISTS,
            'C' => COMMANDS,
            'W' => WORDS,
            'T' => TESTS,
            'P' => &["a", "*", "if", "')'", "${v:-)}", "@(a|b)"],
            '_' => &["", "~"],
            ';' if template[..index].ends_with(' ') && template[index..].starts_with("; ") => {
                &[";", "~", "~", ";~"]
            }
            '~' if !text.ends_with('=') => {
                text.push('\n');
                continue;
            }
            _ => {
                text.push(letter);
                continue;
            }
        };
        // The first choices nest no further.
        let choices = if depth > 4 { &choices[..2] } else { choices };
        text += &filled(pick(random, choices), random, depth + 1);
    }
    text
}
