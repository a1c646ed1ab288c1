//! Types lines at a shell, and gives the same lines to `histx batch`.
//!
//! zsh and bash are told to skip each command. tcsh cannot be, but the generated commands do not
//! exist, and it runs without privileges in a scratch folder.

use std::path::Path;

use anyhow::{Context, Result};
use serde::Deserialize;
use serde_json::json;

use super::{
    Verdict, quoted,
    scratch::Scratch,
    shell::{Kind, Reply, Shell},
};

const RUNS: &str = "<runs>";
const END: &str = "<end>";
const REFUSALS: &[&str] = &[
    "zsh: no such",
    "event not found",
    "substitution failed",
    "modifier failed",
    "illegal modifier",
    "no previous",
    "mbiguous history",
    "'}' expected",
    "expected after 'g'",
    "bad pattern",
    "bad word specifier",
    "unrecognized history",
    "Event not found",
    "Bad ! ",
    "Modifier failed",
    "No prev",
    "Bad substitute",
    "! history loop",
];

pub struct Case {
    pub shell: Kind,
    pub options: Vec<&'static str>,
    pub history: Vec<String>,
    pub lines: Vec<String>,
}

#[derive(Debug, PartialEq, Eq, Deserialize)]
#[serde(tag = "status", rename_all = "lowercase")]
enum Answer {
    Run { text: String },
    Print { text: String },
    Error {},
}

#[derive(Deserialize)]
struct Answers {
    results: Vec<Answer>,
}

pub fn check(histx: &Path, case: &Case) -> Result<Verdict> {
    let scratch = Scratch::new()?;
    let request = json!({"dialect": case.shell.name(), "options": case.options, "history": case.history, "lines": case.lines});
    let output = scratch.run(histx, &["batch"], &request.to_string())?;
    let ours = serde_json::from_slice::<Answers>(&output.stdout)
        .with_context(|| format!("{request}: {output:?}"))?
        .results;

    let mut shell = Shell::start(case.shell, &scratch, &set_up(case, &scratch)?)?;
    let mut theirs = Vec::new();
    for line in &case.lines {
        let Some(answer) = ask(&mut shell, case.shell, line)? else { break };
        // What a shell records of a failed command is its own affair.
        let diverges =
            answer == Answer::Error {} && (case.shell != Kind::Bash || line.contains('\n'));
        theirs.push(answer);
        if diverges {
            break;
        }
    }
    let Some(last) = theirs.len().checked_sub(1) else { return Ok(Verdict::Undecided) };
    let first_miss = (0..last).find(|&index| theirs.get(index) != ours.get(index)).unwrap_or(last);
    if is_listed_difference(
        case,
        &case.lines[first_miss],
        &theirs[first_miss],
        ours.get(first_miss),
    ) {
        return Ok(Verdict::Undecided);
    }
    let shown =
        format!("{:?} {:?} -- {:?}", case.options, case.history, &case.lines[..=first_miss]);
    Ok(Verdict::compare(shown, &theirs.get(first_miss), &ours.get(first_miss)))
}

/// The differences in `docs/dialects.md` that random lines run into.
fn is_listed_difference(case: &Case, line: &str, theirs: &Answer, ours: Option<&Answer>) -> bool {
    let lacks_one = |short: &str, long: &str| {
        long.match_indices(['>', '<', ')', '}'])
            .any(|(at, _)| [&long[..at], &long[at + 1..]].concat() == short)
    };
    let escapes = case.history.iter().any(|event| event.contains("\\ ") || event.contains("$'"));
    match (case.shell, theirs, ours) {
        _ if Some(theirs) == ours => false,
        // zsh stops printing at a syntax error, and can lose an operator that ends a replacement.
        (Kind::Zsh, Answer::Print { text: short }, Some(Answer::Print { text: long })) => {
            long.starts_with(short) || lacks_one(short, long)
        }
        (Kind::Zsh, Answer::Run { text: short }, Some(Answer::Run { text: long })) => {
            let quotes_newline =
                short.contains("'\n'") && (line.contains(":q") || line.contains(":x"));
            let keeps_indent =
                case.options.contains(&"histignorespace") && short.trim_start() == long;
            lacks_one(short, long) || quotes_newline || keeps_indent
        }
        (Kind::Tcsh, ..) if line.trim_start_matches(['!', '@', '{']).starts_with('#') => true,
        (Kind::Tcsh, ..) => {
            escapes && ["/ /", "| |", "+ +", "^ ^", "u"].iter().any(|part| line.contains(part))
        }
        _ => false,
    }
}

fn set_up(case: &Case, scratch: &Scratch) -> Result<String> {
    let (record, switch_on, assign, hooks) = match case.shell {
        Kind::Zsh => (
            "print -rS --",
            "setopt",
            "",
            format!(
                "preexec() {{ print -rn -- \"{RUNS}$1{END}\" }}\ntrap '(( $#funcstack )) || setopt errexit' DEBUG"
            ),
        ),
        Kind::Bash => (
            "history -s --",
            "shopt -s",
            "",
            format!("PS0='{RUNS}'; shopt -s extdebug; trap false DEBUG"),
        ),
        Kind::Tcsh => ("", "set", "set", format!("alias postcmd 'echo -n \"{RUNS}\"'")),
    };
    let mut lines: Vec<_> =
        case.history.iter().map(|event| format!("{record} {}", quoted(event))).collect();
    if case.shell == Kind::Tcsh {
        scratch.write("events", &(case.history.join("\n") + "\n"))?;
        lines = vec!["source -h events".to_owned()];
    }
    lines.extend(case.options.iter().map(|option| match option.split_once('=') {
        Some((name, value)) => format!("{assign} {name}={}", quoted(value)),
        None if *option == "posix" => "set -o posix".to_owned(),
        None if *option == "nointeractive_comments" => "shopt -u interactive_comments".to_owned(),
        None => format!("{switch_on} {option}"),
    }));
    Ok(lines.join("\n") + "\n" + &hooks)
}

/// `None` if the result is no complete and valid command, so that the shell does not show it.
fn ask(shell: &mut Shell, kind: Kind, line: &str) -> Result<Option<Answer>> {
    // tcsh shows no prompt after a backslash.
    let parts: Vec<_> = if kind == Kind::Tcsh { vec![line] } else { line.split('\n').collect() };
    let (mut echoes, mut ran) = (Vec::new(), None);
    for (index, typed) in parts.iter().enumerate() {
        let is_last = index + 1 == parts.len();
        let (output, done) = match shell.type_line(typed)? {
            Reply::Done(output) => (output, true),
            Reply::WantsMore(output) => (output, false),
            Reply::Lost => return Ok(None),
        };
        let (echo, run) =
            output.split_once(RUNS).map_or((&*output, None), |(echo, run)| (echo, Some(run)));
        if run.is_none() && REFUSALS.iter().any(|refusal| echo.contains(refusal)) {
            return Ok(Some(Answer::Error {}));
        }
        let echo = echo.strip_suffix('\n').unwrap_or(echo);
        let complains = echo.contains("zsh: ")
            || echo.contains("bash: ")
            || (kind == Kind::Tcsh && run.is_none() && echo.ends_with('.'));
        if complains
            || done != is_last
            || (done
                && run.is_none()
                && (echo.trim().is_empty() || !line.contains('p') || parts.len() > 1))
        {
            return Ok(None);
        }
        echoes.push(if output.starts_with(RUNS) || output.is_empty() {
            (*typed).to_owned()
        } else {
            echo.to_owned()
        });
        ran = run.map(|run| run.split(END).next().unwrap_or_default().to_owned());
    }
    Ok(Some(match ran {
        Some(text) if kind == Kind::Zsh => Answer::Run { text },
        Some(_) => Answer::Run { text: echoes.join("\n") },
        None => Answer::Print { text: echoes.join("\n") },
    }))
}
