//! The databases that the real nushell and the real atuin write.

use serde_json::Value;

use crate::{
    sandbox::{HISTX, Run, Sandbox},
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
    assert!(
        sandbox.histx(&["search", "--failed", "--cwd", "."]).text().ends_with("echo '日本\n語'\n")
    );
    sandbox
        .histx(&["delete", "--all", "--contains", "日本"])
        .assert_fails(1, "--filter-mode global --delete TEXT");
    sandbox
        .histx(&["--format", "atuin", "add", "x"])
        .assert_fails(1, "atuin format can be read but not written");
}

#[test]
fn what_atuin_imported_from_zsh_is_not_doubled() {
    let sandbox = Sandbox::new();
    let history = ": 1700000000:0;for a in b\\\ndo c \\\\\n d\\\ndone\n: 1700000009:0;ls\n";
    sandbox.write(".zsh_history", history);
    let mut atuin = sandbox.command("atuin");
    Run::of(atuin.env("ATUIN_SESSION", "0".repeat(32)).args(["import", "zsh"]), "").text();
    assert_eq!(exported(&sandbox, ["--format", "atuin"]).len(), 2);
    let merged = sandbox.histx(&["merge", ".zsh_history", ".local/share/atuin/history.db"]);
    assert_eq!(merged.text(), history);
}

/// Runs histx, and kills it at the `nth` of these system calls. Says whether it came to that.
fn killed_at(sandbox: &Sandbox, calls: &str, nth: u32, line: &str) -> bool {
    let mut strace = sandbox.command("strace");
    strace.args([
        "-o",
        "/dev/null",
        "-e",
        &format!("inject={calls}:signal=KILL:when={nth}"),
        HISTX,
    ]);
    Run::of(strace.args(line.split(' ')), "").status.is_none()
}

#[test]
fn a_database_opens_after_a_kill_and_its_leftovers_go() {
    let line = "merge a history.sqlite3 --output history.sqlite3";
    for calls in ["unlink,unlinkat", "fsync,fdatasync", "ftruncate"] {
        let kills = (1..).take_while(|&nth| {
            let sandbox = Sandbox::new();
            sandbox.write("a", ": 1700000000:0;one\n");
            let was_killed = killed_at(&sandbox, calls, nth, line);
            sandbox.histx(&line.split(' ').collect::<Vec<_>>()).text();
            assert_eq!(exported(&sandbox, ["--file", "history.sqlite3"]).len(), 1, "{calls} {nth}");
            assert_eq!(sandbox.root().read_dir().unwrap().count(), 2, "{calls} {nth}");
            was_killed
        });
        assert!(kills.count() > 0, "{calls}");
    }
}

#[test]
fn a_kill_before_nushells_text_is_cut_leaves_no_piece_of_a_command() {
    let line = "--format nu delete h --contains hunter2";
    let kills = (1..).take_while(|&nth| {
        let sandbox = Sandbox::new();
        sandbox.write("h", "login hunter2\nls\necho rm -rf build\n");
        let was_killed = killed_at(&sandbox, "ftruncate", nth, line);
        sandbox.histx(&line.split(' ').collect::<Vec<_>>()).text();
        assert_eq!(sandbox.histx(&["export", "h", "--to", "nu"]).text(), "ls\necho rm -rf build\n");
        was_killed
    });
    assert!(kills.count() > 1);
}
