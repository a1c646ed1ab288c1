//! `search` and `stats`.

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::histx;
use crate::sandbox::{HISTX, Run, Sandbox};

/// Built here, so that no scanner finds a token in this file.
pub fn token() -> String {
    ["gh", "p_", &"aB3dE6gH9".repeat(4)].concat()
}

/// zsh and fish share one event. The JSON file is `HISTFILE`.
fn home() -> Sandbox {
    let sandbox = Sandbox::new();
    let zsh = b": 1700000000:0;git pull\n: 1700090000:0;echo \xe3\x83\xa3\x83\xa6\\\nmore\n: 1702600000:0;git push\n";
    sandbox.write(".zsh_history", zsh);
    let fish = "- cmd: git pull\n  when: 1700000000\n- cmd: A=1 sudo -u me git -C x log | less\n  when: 1700003600\n";
    sandbox.write(".local/share/fish/fish_history", fish);
    sandbox.write(".bash_history", "git init\nls\n");
    let events = [
        ("make", "/srv/app", 2),
        ("make test", "/srv/application", 0),
        ("ls -l", "/srv/app/src", 0),
    ];
    let line = |(command, cwd, status)| {
        format!(
            "{}\n",
            json!({"command": command, "time": 1700007200, "cwd": cwd, "exit_status": status})
        )
    };
    sandbox.write("saved.jsonl", events.map(line).concat());
    sandbox
}

fn run(sandbox: &Sandbox, line: &str) -> Run {
    histx(sandbox, &[("HISTFILE", "saved.jsonl")], line)
}

fn found(sandbox: &Sandbox, arguments: &str) -> String {
    let lines = run(sandbox, &format!("search --json {arguments}")).stdout;
    let command =
        |line| serde_json::from_str::<Value>(line).unwrap()["command"].as_str().unwrap().to_owned();
    String::from_utf8_lossy(&lines).lines().map(command).collect::<Vec<_>>().join("; ")
}

#[test]
fn every_history_is_searched_and_a_shared_event_shown_once() {
    let sandbox = home();
    insta::assert_snapshot!(run(&sandbox, "search --regex git|テ").text());
    let first: Value = serde_json::from_str(&run(&sandbox, "search push --json").text()).unwrap();
    let path = sandbox.path(".zsh_history");
    assert_eq!(
        first,
        json!({"command": "git push", "time": 1702600000, "duration": 0, "path": path})
    );
}

#[test]
fn a_file_that_is_out_of_order_is_shown_in_order() {
    let sandbox = Sandbox::new();
    sandbox.write(
        ".zsh_history",
        ": 1700000300:0;ssh c\n: 1700000100:0;ssh a\n: 1700000200:0;ssh b\n",
    );
    sandbox.write(".bash_history", "#1700000200\nssh b\n");
    assert_eq!(found(&sandbox, "ssh"), "ssh a; ssh b; ssh c");
    assert_eq!(found(&sandbox, "ssh --limit 1"), "ssh c");
}

#[test]
fn any_selector_picks_and_all_filters_hold() {
    let sandbox = home();
    let cases = [
        ("テ", "echo テ\nmore"),
        ("git --limit 1", "git push"),
        ("git --file .bash_history", "git init"),
        ("init --match ls --regex ^make$", "git init; ls; make"),
        ("--regex (?i)GIT.PU(ll|sh)$", "git pull; git push"),
        ("--regex テ\\nmore", "echo テ\nmore"),
        ("git --since 2023-11-15", "git push"),
        ("--until 2023-11-14 --match git*", "git pull"),
        (
            "--since 2023-11-14T23:13:20 --until 2023-11-14T23:13:20",
            "A=1 sudo -u me git -C x log | less",
        ),
        ("--until 3d --limit 1", "git push"),
        ("git --since 2023-12", "git push"),
        ("pu --until 2023-11", "git pull"),
        ("pu --since 2023 --until 2023", "git pull; git push"),
        ("pu --until 2022", ""),
        ("--cwd /srv/app", "make; ls -l"),
        ("--cwd /srv --failed", "make"),
    ];
    for (arguments, expected) in cases {
        assert_eq!(found(&sandbox, arguments), expected, "{arguments}");
    }
}

#[test]
fn words_come_in_any_order_and_one_with_no_capital_ignores_case() {
    let sandbox = Sandbox::new();
    let commands =
        ["ffmpeg -i Wedding.MOV -vf scale=640", "cd ÉCOLE", "cd école", "echo ΟΔΟΣ a.c", "cd -"];
    commands.iter().for_each(|command| _ = sandbox.histx(&["add", "--", command]).text());
    let [ffmpeg, capitals, small, greek, back] = commands;
    let cases: [(&[&str], &[&str]); 11] = [
        (&["wedding"], &[ffmpeg]),
        (&["scale", "ffmpeg"], &[ffmpeg]),
        (&["scale ffmpeg"], &[]),
        (&["scale", "cd"], &[]),
        (&["Wedding", "mov"], &[ffmpeg]),
        (&["Wedding.mov"], &[]),
        (&["école"], &[capitals, small]),
        (&["ÉCOLE"], &[capitals]),
        (&["οδος", "."], &[greek]),
        (&["cd", "-"], &[back]),
        (&["--contains", "wedding"], &[]),
    ];
    for (words, expected) in cases {
        let lines = sandbox.histx(&[&["search", "--commands"], words].concat()).stdout;
        assert_eq!(
            String::from_utf8(lines).unwrap().lines().collect::<Vec<_>>(),
            expected,
            "{words:?}"
        );
    }
    sandbox.histx(&["search", "cd", ""]).assert_fails(2, "empty");
}

#[test]
fn a_dash_alone_is_read_from_stdin_and_hidden_in_context_too() {
    let sandbox = Sandbox::new();
    sandbox.write(".zsh_history", "login Hunter2\nlogin hunter2\nuse Hunter2\n");
    let arguments = ["search", "-", "-C", "2", "--limit", "1", "--commands"];
    let shown = Run::of(sandbox.command(HISTX).args(arguments), "Hunter2\n").text();
    assert_eq!(shown, "login ***\nlogin hunter2\nuse ***\n");
}

#[test]
fn unique_gives_each_command_at_its_newest_with_a_count() {
    let sandbox = Sandbox::new();
    sandbox
        .write(".zsh_history", ": 1700000000:0;ls a\n: 1700000010:0;ls b\n: 1700000020:0;ls b\n");
    sandbox.write(".bash_history", "#1700000000\nls a\n#1700000030\nls a\n#1700000040\nls c\n");
    insta::assert_snapshot!(run(&sandbox, "search ls --unique").text(), @r"
    2023-11-14 22:13:40  .zsh_history      2x  ls b
    2023-11-14 22:13:50  .bash_history     2x  ls a
    2023-11-14 22:14:00  .bash_history     1x  ls c
    ");
    assert_eq!(found(&sandbox, "ls --unique --limit 2"), "ls a; ls c");
    assert!(run(&sandbox, "search b --unique --json").text().ends_with(",\"count\":2}\n"));
}

#[test]
fn commands_come_exactly_for_another_program() {
    let sandbox = Sandbox::new();
    sandbox.write(".zsh_history", b"echo a\\\nb\necho \xe9\x1b\n");
    assert_eq!(run(&sandbox, "search echo -0").stdout, b"echo a\nb\0echo \xe9\x1b\0");
    assert_eq!(run(&sandbox, "search echo --commands").stdout, b"echo a\nb\necho \xe9\x1b\n");
}

#[test]
fn context_comes_from_the_same_file_and_no_event_twice() {
    let sandbox = Sandbox::new();
    let zsh = ["a", "make", "b", "make", "c", "d", "e", "make", "f"].iter().zip((0..).step_by(10));
    let zsh = zsh.map(|(command, second)| format!(": {}:0;{command}\n", 1_700_000_000 + second));
    sandbox.write(".zsh_history", zsh.collect::<String>());
    sandbox.write(".bash_history", "#1700000015\nx\n#1700000025\nmake all\n");
    insta::assert_snapshot!(run(&sandbox, "search make -C 1").text());
    assert_eq!(found(&sandbox, "make -C 1 --limit 1"), "e; make; f");
    assert_eq!(found(&sandbox, "make -C 1 --unique"), "x; make all; e; make; f");
    assert_eq!(found(&sandbox, "make -C 1 --until 2023-11-14T22:13:30"), "a; make; b");
    assert_eq!(
        run(&sandbox, "search all -C 1 --json").text().matches("\"context\":true").count(),
        1
    );

    for file in ["-", "/dev/stdin"] {
        let arguments = ["search", "make", "-C1", "--limit=1", "--commands", "--file", file];
        let piped = Run::of(sandbox.command(HISTX).args(arguments), "a\nmake\nb\nc\nmake\nd\n");
        assert_eq!(piped.text(), "c\nmake\nd\n");
    }
}

#[test]
fn delete_says_which_moment_it_understood_and_takes_no_words() {
    let sandbox = home();
    let before = sandbox.read(".zsh_history");
    let said = |line| run(&sandbox, line).stderr;
    assert!(said("delete --until 6m --dry-run").contains(" UTC, 6 minutes ago\n"));
    assert!(said("delete --since 2023 --until 2024-02 --dry-run").starts_with(
        "histx: --since 2023 means 2023-01-01 00:00:00 UTC\n\
         histx: --until 2024-02 means 2024-02-29 23:59:59 UTC\n"
    ));
    for line in ["delete git", "delete git --all --until 1d", "delete .local --all --until 1d"] {
        run(&sandbox, line).assert_fails(2, "takes no words");
    }
    assert_eq!(sandbox.read(".zsh_history"), before);
}

#[test]
fn the_status_and_the_messages_say_what_was_not_found() {
    let sandbox = home();
    let cases = [
        ("search absent", 1, ""),
        ("search init --since 2020-01-01", 1, "1 event was left out because it has no time"),
        ("search git --failed", 1, "5 events were left out because they have no exit status"),
        ("search x --file missing", 1, "missing: No such file"),
        ("search --since soon", 2, "give a date"),
        ("search --until 2023-02-30", 2, "give a date"),
        ("search --since 10:30", 2, "give a date"),
        ("search --since 30", 2, "give a date"),
        ("search --since 2023-13", 2, "give a date"),
        ("search git --json -0", 2, "cannot be used with"),
        ("search --regex (", 2, "unclosed group"),
    ];
    for (line, status, cause) in cases {
        let done = run(&sandbox, line);
        done.assert_fails(status, cause);
        assert!(done.stdout.is_empty(), "{line}");
    }
}

#[test]
fn a_search_does_not_find_its_own_call() {
    let sandbox = Sandbox::new();
    sandbox.write(".zsh_history", "ls\nhistx search absent\n");
    histx(&sandbox, &[], "search absent").assert_fails(1, "");
}

#[test]
fn no_secret_is_shown_whole() {
    let (sandbox, token) = (Sandbox::new(), token());
    sandbox.write(
        ".zsh_history",
        format!("ls\nexport GH={token}\nmysql -pswordfish9 && echo swordfish9\n{token}\nDB_PASS=letmein ./login swordfish9\n"),
    );
    let lines = histx(&sandbox, &[], "search --secrets");
    assert!(lines.stderr.contains("revoke"));
    insta::assert_snapshot!(lines.text());
    for line in [
        "search --secrets --json",
        "search --secrets s",
        "search --secrets --commands",
        "search --secrets -0 --unique",
        "search --secrets -C 9 --limit 1",
        "search --secrets -C 9 --limit 1 --json",
        "stats --secrets",
        "delete --secrets --dry-run",
    ] {
        let done = histx(&sandbox, &[], line);
        let all = done.text() + &done.stderr;
        assert!(
            all.contains("mysql") && !all.contains("swordfish9") && !all.contains(&token[..9]),
            "{all}"
        );
    }
}

#[test]
fn stats_draws_bars() {
    insta::assert_snapshot!(run(&home(), "stats --limit 3").text());
}

#[test]
fn stats_of_many_years_fit_one_screen() {
    let sandbox = Sandbox::new();
    let event = |index: u64| {
        let (time, name) = (1_400_000_000 + index * index * 300, index % 30);
        format!(": {time}:0;./{}{name} && git command{name}\n", "名".repeat(name as usize))
    };
    sandbox.write(".zsh_history", (0..1000).map(event).collect::<String>());
    let screen = run(&sandbox, "stats").text();
    assert!(
        screen.lines().count() < 24 && screen.lines().all(|line| line.width() <= 80),
        "{screen}"
    );
    assert!(screen.contains("\nBy month …2019-12 ") && screen.ends_with(" 2023-11\n"), "{screen}");
}

#[test]
fn stats_counts_each_program_that_a_line_runs() {
    let cases = [
        ("a | b && c; d & e", "a b c d e"),
        ("X=1 sudo -iu root env Y=2 nice -n 5 a -x", "a"),
        ("sudo -i", "sudo"),
        ("X=1", ""),
        ("[[ -f x || -f y ]] && a", "[[ a"),
        ("list=(x y); (( x < y || z )); a", "a"),
        ("$env.X = 1", ""),
        ("a 'x | y' \"; z\" # | w", "a"),
        (">log \\a 2>&1 | b <in", "a b"),
        ("for x in y; do a; done\nif ! b; then (c); fi", "a b c"),
        ("a <<E | b\nnot this\nE", "a b"),
    ];
    for (command, expected) in cases {
        let sandbox = Sandbox::new();
        sandbox.write("h", format!("{}\n", json!({"command": command, "time": 1700000000})));
        let stats: Value = serde_json::from_str(
            &histx(&sandbox, &[("TZ", "<+0545>-5:45")], "stats --json --file h").text(),
        )
        .unwrap();
        let names: Vec<_> = stats["commands"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["name"].as_str().unwrap())
            .collect();
        assert_eq!(names.join(" "), expected, "{command}");
        assert_eq!(
            (&stats["hours"][3], &stats["months"]),
            (&json!(1), &json!([{"month": "2023-11", "count": 1}]))
        );
    }
}
