//! The databases that the real nushell and the real atuin write.

use serde_json::Value;

use crate::{
    sandbox::{Run, Sandbox},
    terminal::Terminal,
};

const DATABASE: &str = ".config/nushell/history.sqlite3";

fn exported(sandbox: &Sandbox, flags: [&str; 2]) -> Vec<Value> {
    let lines = sandbox.histx(&[&flags[..], &["export", "--to", "json"]].concat()).text();
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn nushells_is_read_and_changed_while_it_runs() {
    let sandbox = Sandbox::new();
    let config =
        "$env.config.show_banner = false; $env.config.show_hints = false; $env.PROMPT_COMMAND = ''
        $env.PROMPT_COMMAND_RIGHT = ''; $env.config.history.file_format = 'sqlite'";
    sandbox.write(".config/nushell/config.nu", config);
    sandbox.write(".config/nushell/env.nu", "");
    sandbox.write("old", ": 1600000000:0;print old\n");
    let mut nu = Terminal::start(&sandbox, &["nu"], &[]);
    nu.expect(">")
        .enter("print hunter2", "\nhunter2\n>")
        .enter("sh -c 'echo no; exit 3'", "\nno\n>");
    let failed = &exported(&sandbox, ["--dialect", "nu"])[1];
    assert_eq!(
        (&failed["exit_status"], failed["cwd"].as_str()),
        (&3.into(), sandbox.root().to_str())
    );

    let histx = |args: &[&str]| sandbox.histx(&[&["--dialect", "nu"], args].concat()).text();
    assert_eq!(histx(&["expand", "!print:$ !!:0"]), "hunter2 sh\n");
    histx(&["merge", DATABASE, "old", "--output", DATABASE]);
    histx(&["add", "print added"]);
    histx(&["delete", "--contains", "hunter2"]);
    nu.enter(
        "history | drop | get command | str join ,",
        "\nprint old,sh -c 'echo no; exit 3',print added\n>",
    );
    for suffix in ["", "-wal"] {
        assert!(
            !sandbox
                .read(&format!("{DATABASE}{suffix}"))
                .windows(7)
                .any(|bytes| bytes == b"hunter2")
        );
    }
}

#[test]
fn atuins_is_found_and_read() {
    let sandbox = Sandbox::new();
    sandbox.write(".config/atuin/config.toml", "auto_sync = false\nupdate_check = false\n");
    let atuin = |args: &[&str]| {
        let mut atuin = sandbox.command("atuin");
        Run::of(atuin.env("ATUIN_SESSION", "0".repeat(32)).args(args), "").text()
    };
    for command in ["echo '日本\n語'", "echo gone"] {
        let id = atuin(&["history", "start", "--", command]);
        atuin(&["history", "end", "--exit", "3", "--duration", "2500000000", "--", id.trim()]);
    }
    atuin(&["search", "--delete", "echo gone"]);
    let [event] = &exported(&sandbox, ["--format", "atuin"])[..] else { panic!("not one event") };
    assert_eq!(
        [&event["command"], &event["duration"], &event["exit_status"]],
        [&Value::from("echo '日本\n語'"), &2.into(), &3.into()]
    );
    assert!(event["time"].as_u64().unwrap() > 1_700_000_000 && event["hostname"].is_string());
    assert!(sandbox.histx(&["files"]).text().contains("history.db  atuin  1 event"));
    sandbox
        .histx(&["--format", "atuin", "add", "x"])
        .assert_fails(1, "atuin format can be read but not written");
}
