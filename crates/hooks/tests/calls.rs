//! What a script is told. Saved scripts rely on it, so a reply may only gain fields at its end.

use std::{fmt::Write, io::ErrorKind};

use histx_hooks::{Call, Dialect, Options, Shell, Work};

const SESSION: &[&str] = &["ls /srv/www/a.html", "make test"];

fn options(settings: &[&str]) -> Options {
    let mut options = Options::new(Dialect::Fish);
    assert!(settings.iter().all(|setting| options.set(setting).is_ok()));
    options
}

/// The answer on one line, with `|` for NUL and without the memory, which only histx reads.
fn shown(call: &Call, line: &str, session: &[&str]) -> String {
    let private = session.iter().filter(|command| command.starts_with(' ')).copied();
    let listed: Vec<_> = session.iter().rev().map(|command| format!("0 {command}")).collect();
    let mut question = [&[line, "", ""], session, &[""]].concat();
    question.extend(private.chain([""]).chain(listed.iter().map(String::as_str)));
    match call.answer(question.join("\0").as_bytes()) {
        Ok(answer) => {
            let output = String::from_utf8_lossy(answer.output());
            let fields =
                output.split('\0').map(|it| if it.starts_with('{') { "MEMORY" } else { it });
            let fields = fields.collect::<Vec<_>>().join("|");
            format!("{fields}{}", answer.warnings().concat())
        }
        Err(error) => error.to_string(),
    }
}

#[test]
fn replies_to_lines() {
    let cases: [(Work, &[&str], &str, &[&str]); 14] = [
        (Work::Expand, &[], "sudo !!", SESSION),
        (Work::Expand, &[], "echo 'a!b' /keep/!m", SESSION),
        (Work::Expand, &[], "cd !ls:$:h:p", SESSION),
        (Work::Expand, &["histverify"], "sudo !!", SESSION),
        (Work::Expand, &[], "echo !$", &[" login secret"]),
        (Work::Expand, &[], "sudo !!", &["sudo !!", "make"]),
        (Work::InPlace, &[], "sudo !!", &["sudo !!", "make"]),
        (Work::Space, &[], "sudo !!", &["sudo !!", "make"]),
        (Work::Tab, &[], "sudo !!", &["sudo !!", "make"]),
        (Work::Expand, &[], "rg -g !a !b:x !:0", &["rg -g !a !b:x"]),
        (Work::Expand, &[], "rm !:3", &["rm !:3"]),
        (Work::Space, &[], "echo !?make", SESSION),
        (Work::Expand, &[], "!old", SESSION),
        (Work::Expand, &[], "echo !:9", SESSION),
    ];
    let mut table = String::new();
    for (work, settings, line, session) in cases {
        let reply = shown(&Call::new(work, options(settings)), line, session);
        writeln!(table, "{} {settings:?} {line}\n    {reply}", work.name()).unwrap();
    }
    insta::assert_snapshot!(table);
}

#[test]
fn replies_to_builtins() {
    let cases: [(Work, &[&str]); 7] = [
        (Work::Fc, &["-l"]),
        (Work::R, &["test=all"]),
        (Work::R, &["nope"]),
        (Work::Fc, &["-e", "sed -i 's/^/ /'"]),
        (Work::Fc, &["-e", "false"]),
        (Work::Fc, &["-Z"]),
        (Work::Fc, &["-W"]),
    ];
    let mut table = String::new();
    for (work, arguments) in cases {
        let call = Call::new(work, options(&[]))
            .with_arguments(arguments.iter().map(|&argument| argument.into()).collect());
        let reply = shown(&call, "", &[SESSION, &[work.name()]].concat());
        writeln!(table, "{} {}\n    {reply}", work.name(), arguments.join(" ")).unwrap();
    }
    insta::assert_snapshot!(table);
}

#[test]
fn input_that_no_script_sends_is_refused() {
    let error = Call::new(Work::Expand, options(&[])).answer(b"echo !!\n").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInput);
}

#[test]
fn paths_and_settings_stay_text_in_a_script() {
    let programs = [r#"/it's "here"\@@TRIGGER@@"#.to_owned()];
    let settings = ["histchars=%,".to_owned()];
    let syntax = options(&[&settings[0]]).syntax();
    let scripts = Shell::ALL.iter().map(|shell| shell.script(&programs, &settings, syntax));
    let scripts = scripts.collect::<String>();
    let is_filled = |line: &&str| ["/it", "histchars", r"\x25"].iter().any(|it| line.contains(it));
    let filled = scripts.lines().filter(is_filled);
    insta::assert_snapshot!(filled.map(str::trim).collect::<Vec<_>>().join("\n"));
}
