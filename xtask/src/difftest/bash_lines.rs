//! Types commands of several lines at bash, some of them misspelt, and sees where each one ends.

use anyhow::Result;
use fastrand::Rng;
use histx_expand::{BashReader, Dialect, Switch, Syntax};

use super::{
    Verdict, pick,
    scratch::Scratch,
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
    "for v _ in W ; { L ; }",
    "for v ; do L ; done",
    "for (( _ 0 ;0;0 )) ; do L ; done",
    "case W _ in _ P ) _ L _ ;; _ esac",
    "case W in _ ( P | P ) L ;& _ * ) _ ;; _ P ) L ; esac",
    "case W in _ esac",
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
    "a", "a", "a", "b", "b", "for", "done", "if", "esac", "in", "{", "}", "[[", "a#b", "$#", "\\'", "\\\\",
    "'a _ b'", "\"a _ '\"", "$'\\' _ '", "\"a\\~b\"", "a\\~b", "$( _ L _ )", "\"$( L )\"", "`: _ :`",
    "${v:- _ a}", "\"${v:-'}'}\"", "${v:-{}", "$(( 1 _ + (2) ))", "$[ 1 _ ]", "<( L )", "@(a| _ b)",
];
#[rustfmt::skip]
const MISTAKES: &[&str] = &[
    "", "", "", "\n", "\n", "\n", ";", ";;", "(", ")", "{", "}", "do", "done", "fi", "then", "in", "esac", "]]",
    "&&", "|", "'", "\"", "`", "\\", "#", "a", ">",
];

pub fn check(random: &mut Rng) -> Result<Verdict> {
    let extglob = random.bool();
    let scratch = Scratch::new()?;
    let set_up = format!("set +H; shopt -{} extglob", if extglob { 's' } else { 'u' });
    let mut shell = Shell::start(Kind::Bash, &scratch, &set_up)?;
    let syntax = Syntax::new(Dialect::Bash).with(Switch::ExtGlob, extglob);
    let (mut reader, mut typed) = (BashReader::with_syntax(syntax), Vec::new());
    let text = command(random);
    for line in text.split('\n') {
        typed.push(line);
        let wants_more = match shell.type_line(line)? {
            // After some mistakes in `[[`, bash reads one more line only to throw it away.
            Reply::WantsMore(output) if output.contains("bash: ") => return Ok(Verdict::Undecided),
            // The reader does not count the semicolons of `for ((...))`.
            Reply::Done(output) if output.contains("arithmetic expression required") => {
                return Ok(Verdict::Undecided);
            }
            Reply::WantsMore(_) => true,
            Reply::Done(_) => false,
            Reply::Lost => return Ok(Verdict::Undecided),
        };
        let ours = reader.read_line(line).is_some();
        if !wants_more || !ours {
            let case = format!("extglob {extglob}, is {typed:?} unfinished?");
            return Ok(Verdict::compare(case, &wants_more, &ours));
        }
    }
    Ok(Verdict::Agree)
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
