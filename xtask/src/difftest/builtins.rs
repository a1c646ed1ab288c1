//! Runs of `fc` and `history` in a live shell, under drawn options, and the same runs on a `histx_fc::Session`.
//!
//! Every event is a call of `:`, and the editor is a function that prints its file and then fails,
//! so nothing that could do harm is ever run.

use std::{io::Write, path::PathBuf};

use anyhow::Result;
use fastrand::Rng;
use histx_fc::{Builtin, Dialect, Event, HistoryFile, Host, Keep, List, Session};

use super::{
    Verdict, pick, quoted,
    scratch::Scratch,
    several,
    shell::{Kind, Reply, Shell},
};

const BOUNDS: &[&str] = &[
    "1", "2", "3", "5", "18", "99", "0", "-0", "-1", "-2", "-4", "-17", "-99", ":", ": a", ": b",
    "nope",
];
const TIME_FORMATS: &[&str] = &[
    "%F %f %K %L",
    "%-m/%-d %3.|%N",
    "%a %e %b %-j",
    "%10Y %_5d %^B %Q %",
    "%D %y%U%w %Z%z",
    "%255Y",
    "%257Y",
];

const ZSH_OPTIONS: &[&str] = &[
    "setopt histignoredups",
    "setopt histignorealldups",
    "setopt histignorespace",
    "setopt histreduceblanks",
    "setopt histallowclobber",
    "setopt histnostore",
    "setopt histnofunctions",
    "setopt histsavenodups",
    "setopt histexpiredupsfirst",
    "export HISTSIZE=6",
    "export HISTORY_IGNORE='(: a*|fc -l*)'",
];
const BASH_OPTIONS: &[&str] = &[
    "export HISTCONTROL=ignoreboth",
    "export HISTCONTROL=erasedups",
    "export HISTCONTROL=ignoredups:erasedups",
    "export HISTIGNORE='&:: b*:{'",
    "export HISTSIZE=6",
    "shopt -s lithist",
    "shopt -u cmdhist",
    "set -o posix",
];
/// Commands for the options to act on.
const COMMANDS: &[&str] = &[
    ": a",
    ": a",
    ":  a",
    " : a",
    ": b",
    ": b >/dev/null",
    "f() { :; }",
    "{\n: a\n}",
    "if :\nthen : 'b\nc'\nfi",
    ": a \\\nb",
];

pub fn check(kind: Kind, random: &mut Rng) -> Result<Verdict> {
    let (theirs, ours) = (Scratch::new()?, Scratch::new()?);
    let count = random.choice([0, 1, 4, 20]).unwrap_or(0);
    for (name, count) in [("start", count), ("other", 3)] {
        let content = file(kind, count, random);
        theirs.write(name, &content)?;
        ours.write(name, &content)?;
    }
    let (set_up, dialect) = match kind {
        // After `fc -p`, zsh would write no file until SAVEHIST is set again.
        Kind::Zsh => (
            "precmd() { SAVEHIST=1000 }; setopt extendedhistory nohistsavebycopy; fc -R start",
            Dialect::Zsh,
        ),
        _ => ("HISTTIMEFORMAT='%F '; history -r start; set +H", Dialect::Bash),
    };
    let settings = if kind == Kind::Zsh { ZSH_OPTIONS } else { BASH_OPTIONS };
    let settings = several(random, 0..=3, |random| pick(random, settings).to_owned());
    let mut shell = Shell::start(
        kind,
        &theirs,
        &format!("{set_up}\nshow() {{ printf '%s\\n' \"$(<$1)\"; return 1; }}"),
    )?;
    let mut session = Session::new(dialect);
    session.set("HISTSIZE=1000")?;
    session.set(if kind == Kind::Zsh { "SAVEHIST=1000" } else { "HISTTIMEFORMAT=%F " })?;
    let mut host = Recorder { output: Vec::new(), folder: ours.path("") };
    let (reader, flag) =
        if kind == Kind::Zsh { (Builtin::Fc, "-R") } else { (Builtin::History, "-r") };
    _ = session.builtin(reader, &[flag, "start"], &mut host)?;
    for setting in &settings {
        let Reply::Done(_) = shell.type_line(setting)? else { return Ok(Verdict::Undecided) };
        session.record(Event::now(setting), Keep::Usual);
        session.set(setting)?;
    }

    let mut typed = settings;
    let call =
        |random: &mut Rng| if kind == Kind::Zsh { zsh_call(random) } else { bash_call(random) };
    for words in several(random, 1..=5, call) {
        for command in several(random, 0..=3, |random| pick(random, COMMANDS).to_owned()) {
            for line in command.lines() {
                if let Reply::Lost = shell.type_line(line)? {
                    return Ok(Verdict::Undecided);
                }
            }
            session.record(Event::now(&command), Keep::Usual);
            typed.push(command);
        }
        let words: Vec<_> = words.split('|').filter(|word| !word.is_empty()).collect();
        let line = format!(
            "{} {} 2>/dev/null",
            words[0],
            words[1..].iter().map(|word| quoted(word)).collect::<Vec<_>>().join(" ")
        );
        let Reply::Done(expected) = shell.type_line(&line)? else { return Ok(Verdict::Undecided) };

        // On an empty history, bash opens the editor on an empty file.
        if expected == "\n" {
            return Ok(Verdict::Undecided);
        }

        session.record(Event::now(&line), Keep::Usual);
        let builtin = Builtin::named(words[0]).unwrap_or(Builtin::Fc);
        // The editor prints its file and fails. What is run without it shows in the next listing.
        if let Ok(histx_fc::Reply::Edit { text, .. }) =
            session.builtin(builtin, &words[1..], &mut host)
        {
            host.output.extend(text.bytes());
        }
        typed.push(line);
        let verdict = first_difference(
            &format!("{count} events, {typed:?}"),
            &expected,
            &String::from_utf8(std::mem::take(&mut host.output))?,
        );
        if !matches!(verdict, Verdict::Agree) {
            return Ok(verdict);
        }
    }
    let commands = |scratch: &Scratch| {
        let mut list = List::new();
        HistoryFile::new(scratch.path("other"), session.options().format())
            .open()?
            .read_into(&mut list)?;
        anyhow::Ok(
            list.iter()
                .map(|(_, event)| event.command().escape_ascii().to_string() + "\n")
                .collect::<String>(),
        )
    };
    Ok(first_difference(
        &format!("the file after {count} events, {typed:?}"),
        &commands(&theirs)?,
        &commands(&ours)?,
    ))
}

fn first_difference(case: &str, theirs: &str, ours: &str) -> Verdict {
    let same = theirs
        .split('\n')
        .zip(ours.split('\n'))
        .take_while(|(theirs, ours)| theirs == ours)
        .count();
    Verdict::compare(
        format!("{case}, line {}", same + 1),
        &theirs.split('\n').nth(same),
        &ours.split('\n').nth(same),
    )
}

fn file(kind: Kind, count: u64, random: &mut Rng) -> String {
    let record = |index: u64| {
        let (time, text) = (
            1_700_000_000 + index * 400_000 + random.u64(..9),
            pick(random, &["a", "b b", "a é\t\x01", "'b\nc'", "ab"]),
        );
        match kind {
            Kind::Zsh => {
                format!(": {time}:{};: {} {time}\n", random.u32(..200), text.replace('\n', "\\\n"))
            }
            _ => format!("#{time}\n: {text} {time}\n"),
        }
    };
    (0..count).map(record).collect()
}

fn bounds(random: &mut Rng) -> String {
    several(random, 0..=2, |random| pick(random, BOUNDS).to_owned()).join("|")
}

/// Words with `|` between them.
fn zsh_call(random: &mut Rng) -> String {
    let flags = several(random, 0..=2, |random| {
        pick(random, &["-n", "-r", "-I", "-L", "-D", "-f", "-E", "-z"]).to_owned()
    })
    .join("|");
    let filter = pick(random, &["", "", "", "-m|*a*", "-m|: [ab] *", "a=X", "b=|é=e", "zz=X"]);
    match random.u8(..12) {
        0 => pick(
            random,
            &["fc|-p", "fc|-p|other|9|99", "fc|-p|start|2|99", "fc|-P", "fc|-P", "history|-p"],
        )
        .to_owned(),
        1 | 2 => format!("fc|{}|other", pick(random, &["-R", "-RI", "-W", "-A", "-AI", "-WI"])),
        3 => format!("fc|-e|show|{}|{}", pick(random, &["", "", "-m|*a*", "a=X"]), bounds(random)),
        6 => pick(random, &["fc|-e|show|-r|-1|-2", "fc|-e|show|-r|-2|-1"]).to_owned(),
        4 => format!(
            "{}|{}",
            pick(random, &["r", "fc|-s"]),
            pick(random, &[":", ": a", "a=X|: a", "zz=X|:", "nope"])
        ),
        5 => format!("fc|-l|-t|{}|{}", pick(random, TIME_FORMATS), bounds(random)),
        _ => format!(
            "{}|{flags}|{filter}|{}",
            if flags.contains("-I") { "fc|-l" } else { pick(random, &["fc|-l", "history"]) },
            bounds(random)
        ),
    }
}

fn bash_call(random: &mut Rng) -> String {
    match random.u8(..12) {
        0 => format!(
            "history|-d|{}",
            pick(random, &["1", "3", "-1", "-2", "2-3", "-3--2", "0", "99", "3-2"])
        ),
        1 => format!("history|{}|other", pick(random, &["-r", "-w"])),
        2 => pick(
            random,
            &["history|-c", "history|-s|:|a b", "history|-p|!!|!1:$|!nope", "history|-z"],
        )
        .to_owned(),
        3 => format!("fc|-e|show|{}|{}", pick(random, &["", "-r"]), bounds(random)),
        4 => format!("fc|-s|{}", pick(random, &[": a", "a=X|: a", "zz=X|: a", "nope"])),
        5 | 6 => format!("history|{}", pick(random, &["", "0", "1", "3", "99"])),
        _ => format!("fc|{}|{}", pick(random, &["-l", "-l", "-ln", "-lr"]), bounds(random)),
    }
}

struct Recorder {
    output: Vec<u8>,
    folder: PathBuf,
}

impl Host for Recorder {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.output
    }

    fn var(&self, name: &str) -> Option<String> {
        (name == "TZ").then(|| "UTC".to_owned())
    }

    fn locate(&self, name: &[u8]) -> PathBuf {
        self.folder.join(&*String::from_utf8_lossy(name))
    }
}
