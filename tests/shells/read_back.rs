//! Each shell loads what histx wrote, and histx reads what each shell wrote.

use std::fs;

use crate::sandbox::{Run, Sandbox};

const COMMANDS: [&str; 6] = [
    "echo 日本語 テスト у ß 🎉",
    "echo 'one\\\ntwo'",
    r"echo back\\",
    ": 1700000000:0;echo header",
    r"echo lone\",
    "echo last",
];

pub fn file_of(shell: &str) -> &'static str {
    if shell == "fish" { ".local/share/fish/fish_history" } else { "h" }
}

/// The shell's events, oldest first. It must not complain.
fn loaded(shell: &str, sandbox: &Sandbox) -> Vec<String> {
    let (flags, script, separator) = match shell {
        "zsh" => (
            "-fc",
            r#"HISTSIZE=99; fc -R h; print -s end; for n in ${(kon)history}; print -rN -- "$history[$n]""#,
            "\0",
        ),
        "bash" => (
            "-c",
            r#"HISTTIMEFORMAT=; history -r h; for n in $(history | grep -o '^ *[0-9]*'); do printf '%s\0' "$(history -p "!$n")"; done"#,
            "\0",
        ),
        "tcsh" => {
            ("-fc", r"set histlit history=(99 '%R<end>\n'); history -L h; history", "<end>\n")
        }
        _ => ("-c", "history search --null --reverse", "\0"),
    };
    let done = Run::of(sandbox.command(shell).args([flags, script]), "");
    assert_eq!(done.stderr, "", "{shell}");
    done.text().split_terminator(separator).map(str::to_owned).collect()
}

#[test]
fn each_shell_reads_back_what_histx_added() {
    for shell in ["zsh", "bash", "tcsh", "fish"] {
        let sandbox = Sandbox::new();
        // fish hides events that are as new as itself, so these get old times.
        let events = COMMANDS.iter().zip(1_700_000_000..).map(|(command, time)| {
            serde_json::json!({"command": command, "time": time}).to_string() + "\n"
        });
        sandbox.write("events", events.collect::<String>());
        sandbox.write(file_of(shell), "");
        let written = sandbox.histx(&[
            "--file",
            "events",
            "export",
            "--to",
            shell,
            "--output",
            file_of(shell),
        ]);
        assert_eq!((written.status, &written.stderr[..]), (Some(0), ""));
        let mut events = loaded(shell, &sandbox);
        // To tcsh, a last backslash joins a line; here that is an empty one.
        events.iter_mut().for_each(|event| event.truncate(event.trim_end_matches('\n').len()));
        assert_eq!(events, COMMANDS, "{shell}");
    }
}

#[test]
fn each_shell_loads_a_repaired_file() {
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/files")).unwrap() {
        let name = entry.as_ref().unwrap().file_name().into_string().unwrap();
        let shell = name.split('-').next().unwrap();
        // bash joins lines only if a file starts with a stamp.
        if name.ends_with(".hist") && shell != "nu" && name != "bash-mixed-stamps.hist" {
            let sandbox = Sandbox::new();
            sandbox.write(file_of(shell), fs::read(entry.unwrap().path()).unwrap());
            let histx = |args: &[&str]| {
                sandbox
                    .histx(&[&["--dialect", shell, "--file", file_of(shell)], args].concat())
                    .text()
            };
            histx(&["repair", "--format", shell]);
            assert_eq!(
                loaded(shell, &sandbox).len(),
                histx(&["export", "--to", "json"]).lines().count(),
                "{name}"
            );
        }
    }
}

#[test]
fn histx_reads_what_zsh_wrote() {
    let sandbox = Sandbox::new();
    let script =
        r#"HISTSIZE=99 SAVEHIST=99; setopt extendedhistory; for c; print -rs -- "$c"; fc -W h"#;
    Run::of(
        sandbox.command("setsid").args(["-w", "zsh", "-fic", script, "zsh"]).args(COMMANDS),
        "",
    )
    .text();
    for (command, number) in COMMANDS.iter().zip(1..) {
        assert_eq!(
            sandbox.histx(&["--file", "h", "expand", &format!("!{number}")]).text(),
            format!("{command}\n")
        );
    }
}
