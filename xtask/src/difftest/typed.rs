//! Types scripts of several lines into `histx shell` and into the shell itself. They run only
//! `echo`, `:` and `cat`.

use std::{ffi::OsString, os::unix::fs::symlink, path::Path, process::Output};

use anyhow::Result;
use fastrand::Rng;

use super::{
    Verdict, pick,
    scratch::{Scratch, installed},
    several,
};

/// In these, `%c` is a command, `%w` a word, and `%t` a line of text.
const COMMANDS: &[&str] = &[
    "%c &&\n%c",
    "! : ||\n\n%c",
    ": ||\n%c",
    "! : &&\n%c",
    "echo %w |\ncat",
    "{ %c\n}",
    "{\n%c\n%c\n}",
    "{\n# %t\n%c\n}",
    "(\n%c\n)",
    "if %c\nthen %c\nfi",
    "if ! :; then\n%c\nelse\n%c\nfi",
    "while ! :\ndo\n%c\ndone",
    "until :; do %c\ndone",
    "for i in %w b\ndo %c\ndone",
    "case a in\na) %c\n;;\n*)\n%c\nesac",
    "case b in\n[!a]) %c\nesac",
    "f() {\n%c\n}; f",
    "g()\n{ %c\n}",
    "cat <<END\n%t\n%t\nEND",
    "cat <<'END'\n%t\nEND",
    "cat <<-END; echo %w\n\t%t\n\tEND",
    "cat <<A <<B\n%t\nA\n%t\nB",
    "cat <<END |\n%t\nEND\ncat",
    "echo %w \\\n%w",
    "never %c\nend",
];
const ALIASES: &str = "alias never='while ! :; do' end=done";
const SIMPLE: &[&str] = &["echo %w", "echo %w %w", ": %w", "echo $?", "echo %w; : %w"];
const WORDS: &[&str] = &[
    "'a\n%t'",
    "\"a\n%t\"",
    "a\\\nb",
    "$(\n%c\n)",
    "\"$(%c\n)\"",
    "\"$(cat <<'END'\n%t\nEND\n)\"",
    "`\necho a\n`",
    "${u:-a\nb}",
    "$((1 +\n2))",
];
const PLAIN: &[&str] = &["kiwi", "a/b.c", "'x y'", "\"p q\""];
const REFERENCES: &[&str] = &[
    "!$", "!^", "!1:1", "!2:2", "!-2:0", "!?two?:1", "!nope", "!2:$:p", "'!$'", "\"!1:1\"", "!#:0",
];
/// They bring in text that looks like a reference, which must not be expanded in its turn.
const LOOKALIKES: &[&str] = &["!2:1:s/one/a!!/", "!2:2:s/two/!1/", "\"a\\!\"", "b\\!"];
const TEXTS: &[&str] = &["echo RAN", "fi", "}", "", "text !1:1", "^two^2", "# remark", "done )"];
/// Only bash and zsh have these.
const EXTENSIONS: &[&str] =
    &["v=(a\n%w\n)", "cat /dev/null <(\n%c\n)", "[[ a &&\nb ]]", "((1 +\n2))", "echo $'a\n%t'"];

struct Script<'a> {
    random: &'a mut Rng,
    /// dash has no references, and no extensions.
    is_plain: bool,
}

impl Script<'_> {
    fn fill(&mut self, template: &str, depth: u32) -> String {
        let mut parts = template.split('%');
        let mut text = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let (kind, rest) = part.split_at(1);
            let (nests, extends) =
                (self.random.u32(..4) > depth, !self.is_plain && self.random.u8(..3) == 0);
            let choices = match kind {
                "c" if nests && extends && self.random.bool() => EXTENSIONS,
                "c" if nests => COMMANDS,
                "c" if extends && self.random.u8(..4) == 0 => &["!2:1:s/one/^two^2/"],
                "c" => SIMPLE,
                "w" if extends && self.random.u8(..3) == 0 => LOOKALIKES,
                "w" if extends => REFERENCES,
                "w" if nests && self.random.bool() => WORDS,
                "w" => PLAIN,
                _ => TEXTS,
            };
            let chosen = pick(self.random, choices);
            text += &self.fill(chosen, depth + 1);
            text += rest;
        }
        text
    }
}

pub fn check(histx: &Path, random: &mut Rng) -> Result<Verdict> {
    let (name, own, ours, listing): (_, &[&str], &[&str], _) = match random.u8(..3) {
        0 => ("dash", &["-i"], &["-o", "nobanghist"], ""),
        1 => ("bash", &["--norc", "--noediting", "-i"], &[], "history\n"),
        _ => ("zsh", &["-f", "+Z", "-i"], &[], "fc -l 1\n"),
    };
    let commands =
        several(random, 1..=2, |random| Script { random, is_plain: name == "dash" }.fill("%c", 0));
    let input = format!(
        "echo zero\necho one two three\n{ALIASES}\n{}\necho end\n{listing}",
        commands.join("\n")
    );

    let shell = installed(name)?;
    let real = typed(&shell, &shell, own, &input)?;
    let complaints = String::from_utf8_lossy(&real.stderr).into_owned();
    let printed = String::from_utf8_lossy(&real.stdout).into_owned();
    // bash writes `!!:s` into a quoted line that starts with `^`: a listed difference.
    if printed.contains("!!:s^") {
        return Ok(Verdict::Undecided);
    }
    // After an error, dash drops all that it has read ahead from a pipe. zsh's list holds 30 events.
    if complaints.contains("Syntax error") || (name == "zsh" && input.lines().count() > 30) {
        return Ok(Verdict::Undecided);
    }
    let ours = typed(&shell, histx, &[ours, &["shell"]].concat(), &input)?;
    let is_garbled = garbles_its_list(name, &input, &printed, &complaints);
    let [real, ours] = [real, ours].map(|output| {
        let text = String::from_utf8_lossy(&output.stdout);
        text.split("    1  echo zero").take(if is_garbled { 1 } else { 2 }).collect::<String>()
    });
    Ok(Verdict::compare(format!("{name} {input:?}"), &real, &ours))
}

/// Whether the shell records the script in a way that histx does not follow. What it runs is still compared.
fn garbles_its_list(name: &str, input: &str, printed: &str, complaints: &str) -> bool {
    match name {
        // The debris of a failed reference, and one event for a command that an expanded newline has split.
        "zsh" => {
            complaints.contains("event not found")
                || complaints.contains("no such")
                || printed.contains(r" \n")
        }
        // It folds a `:p` line and a faulty command in its own way, and puts a blank or a `;` inside
        // `${` and `((`, and after the pattern of a `case`.
        _ => {
            [":p", "${u", "((1"].iter().any(|text| input.contains(text))
                || complaints.contains("syntax error")
                || printed.contains("*);")
        }
    }
}

/// In a session of its own, so that it leaves our terminal alone.
fn typed(shell: &Path, program: &Path, arguments: &[&str], input: &str) -> Result<Output> {
    let scratch = Scratch::new()?;
    symlink(installed("cat")?, scratch.path("bin/cat"))?;
    let mut words: Vec<OsString> = vec![format!("SHELL={}", shell.display()).into()];
    words.extend([installed("setsid")?.into(), "-w".into(), installed("timeout")?.into()]);
    words.extend(["-k1".into(), "20".into(), program.into()]);
    words.extend(arguments.iter().map(Into::into));
    scratch.run(&installed("env")?, &words, input)
}
