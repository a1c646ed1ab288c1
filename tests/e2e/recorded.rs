//! The recorded answers of zsh 5.9, bash 5.2.15 and tcsh 6.24.07, and the sample files.

use std::{
    fs,
    os::unix::fs::{PermissionsExt, symlink},
    path::PathBuf,
};

use serde_json::Value;

use crate::sandbox::{HISTX, Run, Sandbox};

/// zsh loses the `>` that ends this replacement; `docs/dialects.md` lists it.
const LISTED_DIFFERENCES: [&str; 1] = ["ls !-4:1-.old"];

fn data(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../tests").join(name)
}

fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The folder that the cases call `{CWD}`, and the cases as they read in it.
fn cases(name: &str) -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    for file in ["real/sub/file.txt", "bin/tool", "src/main.c", "src/sort.c", "src/scan.h"] {
        sandbox.write(file, "");
    }
    fs::set_permissions(sandbox.path("bin/tool"), fs::Permissions::from_mode(0o755)).unwrap();
    symlink("real/sub", sandbox.path("link")).unwrap();
    let text = fs::read_to_string(data(&format!("cases/{name}.jsonl")))
        .unwrap()
        .replace("{CWD}", sandbox.root().to_str().unwrap());
    (sandbox, text)
}

fn run(sandbox: &Sandbox, args: &[&str], input: &str) -> Run {
    Run::of(sandbox.command(HISTX).args(args).env("PATH", sandbox.path("bin")), input)
}

/// The first lines of the cases that histx answers differently.
fn missed_expansions(name: &str) -> Vec<String> {
    let (sandbox, text) = cases(name);
    let (cases, replies) =
        (json_lines(&text), json_lines(&run(&sandbox, &["batch"], &text).text()));
    assert!(cases.len() > 80 && replies.len() == cases.len());
    let essence = |value: &Value| {
        value["results"]
            .as_array()
            .unwrap()
            .iter()
            .map(|result| [result["status"].clone(), result["text"].clone()])
            .collect::<Vec<_>>()
    };
    let missed = cases.iter().zip(&replies).filter(|(case, reply)| essence(case) != essence(reply));
    missed.map(|(case, _)| case["lines"][0].as_str().unwrap().to_owned()).collect()
}

fn check_commands(name: &str) {
    let (sandbox, text) = cases(name);
    assert!(text.lines().count() > 400);
    for case in json_lines(&text) {
        sandbox.write(".history", case["file"].as_str().unwrap_or_default());
        let args: Vec<_> =
            case["args"].as_array().unwrap().iter().map(|arg| arg.as_str().unwrap()).collect();
        let done = run(&sandbox, &args, "");
        match case["stdout"].as_str() {
            Some(expected) => assert_eq!(done.text(), expected, "{args:?}"),
            None => assert_eq!(done.status, Some(1), "{args:?}"),
        }
    }
}

#[test]
fn zsh() {
    assert_eq!(missed_expansions("zsh"), LISTED_DIFFERENCES);
}

#[test]
fn bash() {
    assert_eq!(missed_expansions("bash"), [""; 0]);
}

#[test]
fn tcsh() {
    assert_eq!(missed_expansions("tcsh"), [""; 0]);
}

#[test]
fn corners_of_all_three() {
    assert_eq!(missed_expansions("corners"), [""; 0]);
}

#[test]
fn several_lines_and_options() {
    assert_eq!(missed_expansions("more"), [""; 0]);
}

/// The answers of bash 5.3.9, and of a development version of zsh 5.10.
#[test]
fn newer_shells() {
    assert_eq!(missed_expansions("newer"), [""; 0]);
}

#[test]
fn modify() {
    check_commands("modify");
}

/// What tcsh makes of `$variable:modifiers`.
#[test]
fn modify_in_tcsh() {
    check_commands("modify-tcsh");
}

#[test]
fn fc() {
    check_commands("fc");
}

#[test]
fn sample_files_give_their_events_from_either_end() {
    let paths: Vec<_> = fs::read_dir(data("files"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().unwrap() == "hist")
        .collect();
    assert!(paths.len() > 30);
    let sandbox = Sandbox::new();
    for path in paths {
        let name = path.file_name().unwrap().to_str().unwrap();
        let histx = |args: &[&str]| {
            sandbox.histx(
                &[
                    &[
                        "--dialect",
                        name.split('-').next().unwrap(),
                        "--file",
                        path.to_str().unwrap(),
                    ],
                    args,
                ]
                .concat(),
            )
        };
        let expected = json_lines(&fs::read_to_string(path.with_extension("jsonl")).unwrap());
        assert_eq!(json_lines(&histx(&["export", "--to", "json"]).text()), expected, "{name}");

        // zsh numbers its blank lines, which are not exported.
        let has_same_numbers = !name.starts_with("tcsh") && !name.starts_with("zsh-blank-lines");
        for (event, back) in expected.iter().rev().zip(1..).filter(|_| has_same_numbers) {
            let command = match event["command"].as_str() {
                Some(text) => text.into(),
                None => base64::Engine::decode(
                    &base64::prelude::BASE64_STANDARD,
                    event["command_base64"].as_str().unwrap(),
                )
                .unwrap(),
            };
            assert_eq!(
                histx(&["expand", &format!("!-{back}")]).stdout,
                [&command[..], b"\n"].concat(),
                "{name}"
            );
        }
        let is_damaged = [
            "nul",
            "truncated",
            "crlf",
            "bom",
            "utf16",
            "unmetafied",
            "blank-lines",
            "no-final-newline",
        ]
        .iter()
        .any(|word| name.contains(word));
        assert_eq!(histx(&["check"]).status, Some(is_damaged.into()), "{name}");
    }
}
