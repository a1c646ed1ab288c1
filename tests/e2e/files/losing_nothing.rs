//! After any command on any file, each command that was there is in the file, or in a backup that
//! was named, or was selected.

use std::fs;

use fastrand::Rng;
use histx_store::{Event, Format, HistoryFile, Writer};

use super::{histx, names};
use crate::sandbox::Sandbox;

/// Each command has a tag of its own in place of the `@`.
const COMMANDS: [&str; 8] = [
    "echo @",
    "echo @ 日本 ",
    "login @ s3cret",
    "cat <<E\n@\nE",
    "if x; then\n  @ s3cret\nfi",
    "pick @",
    ": @",
    "a \\\n@",
];

/// What a call selects.
#[derive(Clone, Copy, Debug)]
enum Selects {
    Nothing,
    Containing(&'static str),
    /// The oldest, up to a size.
    Oldest,
    /// The first event.
    First,
}

/// `@` is the target.
const CALLS: [(&str, Selects); 18] = [
    ("--file @ add new", Selects::Nothing),
    ("-o extendedhistory --file @ add new", Selects::Nothing),
    ("-o SAVEHIST=3 --file @ add new", Selects::Oldest),
    ("delete @ --contains s3cret", Selects::Containing("s3cret")),
    ("delete @ --contains s3cret --mask", Selects::Nothing),
    ("delete @ --contains absent --match pick*", Selects::Containing("pick")),
    ("delete @ --match *", Selects::Nothing),
    ("delete @ --duplicates", Selects::Nothing),
    ("merge other @ --output @", Selects::Nothing),
    ("merge other --output @", Selects::Nothing),
    ("-o SAVEHIST=2 merge @ other --output @", Selects::Nothing),
    ("export @ --to FORMAT --output @", Selects::Nothing),
    ("repair @", Selects::Nothing),
    ("--dialect zsh --file other fc -W @", Selects::Nothing),
    ("--dialect zsh --file other fc -A @", Selects::Nothing),
    ("--dialect zsh --file @ fc -R other", Selects::Nothing),
    ("--dialect tcsh --file other history -S @", Selects::Nothing),
    ("--dialect bash --file @ history -d 1", Selects::First),
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    ShellsOwn,
    UnknownName,
    Unstamped,
    /// A shell that writes no stamps added some of the commands.
    BareSession,
    Joined,
    Damaged,
    Script,
    Database,
}

const KINDS: [Kind; 8] = {
    use Kind::*;
    [ShellsOwn, UnknownName, Unstamped, BareSession, Joined, Damaged, Script, Database]
};

fn written(format: Format, commands: &[String], first_time: Option<u64>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(&mut bytes, format);
    for (command, later) in commands.iter().zip(0..) {
        let time = first_time.map_or(0, |first| first + 7 * later);
        writer.write(&Event::new(command).with_time(time)).unwrap();
    }
    writer.finish().unwrap();
    bytes
}

/// Gives its name.
fn lay_out(sandbox: &Sandbox, kind: Kind, format: Format, commands: &[String]) -> &'static str {
    let stamped = |commands, time: u64| written(format, commands, Some(1_700_000_000 + time));
    let ([first, middle, last], whole) =
        ([&commands[..2], &commands[2..5], &commands[5..]], stamped(commands, 0));
    let own_name = match format {
        Format::Zsh => ".zsh_history",
        Format::Bash => ".bash_history",
        Format::Fish => "fish_history",
        Format::Nu => "nushell/history.txt",
        _ => ".history",
    };
    let (name, content) = match kind {
        Kind::ShellsOwn => (own_name, whole),
        Kind::UnknownName => ("target", whole),
        Kind::Unstamped => ("target", written(format, commands, None)),
        Kind::BareSession if format == Format::Bash => (
            own_name,
            [stamped(first, 0), written(format, middle, None), stamped(last, 99)].concat(),
        ),
        Kind::BareSession => {
            (own_name, [stamped(first, 0), written(format, &commands[2..], None)].concat())
        }
        Kind::Joined => (
            "target",
            [stamped(first, 0), written(Format::Zsh, &commands[2..], Some(1_700_000_099))].concat(),
        ),
        Kind::Damaged => (
            own_name,
            [stamped(first, 0), b"\0\0\0".to_vec(), stamped(&commands[2..], 99)].concat(),
        ),
        Kind::Script => ("target", format!("#!/bin/sh\n{}\n", commands.join("\n")).into_bytes()),
        Kind::Database => {
            let file = HistoryFile::new(sandbox.path("history.sqlite3"), format);
            let events: Vec<_> = commands
                .iter()
                .zip(1..)
                .map(|(text, time)| Event::new(text).with_time(time))
                .collect();
            file.append(&events).unwrap();
            return "history.sqlite3";
        }
    };
    sandbox.write(name, content);
    name
}

#[test]
fn no_command_is_lost_that_was_not_selected() {
    let (mut random, mut changed, mut backed_up, mut refused) = (Rng::with_seed(21), 0, 0, 0);
    let targets =
        KINDS.iter().flat_map(|&kind| Format::WRITABLE.iter().map(move |&format| (kind, format)));
    let targets = targets.filter(|&(kind, format)| {
        format == Format::Zsh || ![Kind::Script, Kind::Database].contains(&kind)
    });
    for ((kind, format), (call, selects)) in
        targets.flat_map(|target| CALLS.map(|call| (target, call)))
    {
        let sandbox = Sandbox::new();
        let tags: Vec<_> = (0..7).map(|index| format!("tag{index}x")).collect();
        let commands: Vec<_> =
            tags.iter().map(|tag| random.choice(COMMANDS).unwrap().replace('@', tag)).collect();
        let name = lay_out(&sandbox, kind, format, &commands);
        let others = ["other one", "other\ntwo"].map(String::from);
        sandbox.write("other", written(Format::Zsh, &others, Some(1_700_000_010)));
        let [other_format, named] =
            [(); 2].map(|()| random.choice(Format::WRITABLE).unwrap().name());
        let hint = if random.u8(..6) == 0 { format!("--format {named} ") } else { String::new() };
        let line = hint + &call.replace('@', name).replace("FORMAT", other_format);
        let (before, shell) = (sandbox.read(name), random.choice(["zsh", "bash", "nu"]).unwrap());

        let done = histx(&sandbox, &[("SHELL", shell)], &line);

        let case =
            format!("{shell}: {line} on {kind:?} {format}:\n{}\n{done:?}", before.escape_ascii());
        let backup = format!("{name}.bak");
        let backup = fs::read(sandbox.path(&backup))
            .ok()
            .inspect(|_| assert!(done.stderr.contains(&backup), "{case}"));
        let (after, has) = (sandbox.read(name), |bytes: &[u8], tag: &str| {
            String::from_utf8_lossy(bytes).contains(tag)
        });
        let is_kept =
            |tag: &String| has(&after, tag) || backup.as_ref().is_some_and(|it| has(it, tag));
        for (index, (tag, command)) in tags.iter().zip(&commands).enumerate() {
            let is_selected = match selects {
                Selects::Nothing => false,
                Selects::Containing(text) => command.contains(text),
                Selects::Oldest => !tags[..index].iter().any(|older| has(&after, older)),
                Selects::First => index == 0,
            };
            assert!(is_kept(tag) || is_selected, "{command:?} is lost by {case}");
        }
        assert!(matches!(done.status, Some(0 | 1)), "{case}");
        assert!(after == before || (done.status == Some(0) && kind != Kind::Script), "{case}");
        assert!(names(&sandbox).iter().all(|name| !name.contains("histx-")), "{case}");
        if line.contains("s3cret") && done.status == Some(0) {
            assert!(
                !has(&after, "s3cret") && !backup.as_ref().is_some_and(|it| has(it, "s3cret")),
                "{case}"
            );
        }
        changed += u32::from(after != before);
        backed_up += u32::from(backup.is_some());
        refused += u32::from(done.status == Some(1));
    }
    assert!(changed > 300 && backed_up > 100 && refused > 50, "{changed} {backed_up} {refused}");
}
