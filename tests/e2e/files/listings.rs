//! The saved output of `history`. The inputs are in the forms that the shells print.

use serde_json::Value;

use crate::sandbox::{HISTX, Run, Sandbox};

fn export(input: &str) -> Run {
    Run::of(Sandbox::new().command(HISTX).args(["export", "-", "--to", "json"]), input)
}

/// The events as `text@time+duration|text`, then what was said about them.
fn shown(input: &str) -> String {
    let done = export(input);
    let show = |line: &str| {
        let event: Value = serde_json::from_str(line).unwrap();
        let number =
            |mark, key| event[key].as_u64().map_or(String::new(), |it| format!("{mark}{it}"));
        event["command"].as_str().unwrap().to_owned()
            + &number('@', "time")
            + &number('+', "duration")
    };
    let said = ["dropped", "kept"].iter().filter(|word| done.stderr.contains(*word));
    let events = done.text().lines().map(show).collect::<Vec<_>>().join("|");
    said.fold(events, |all, word| format!("{all} ({word})"))
}

#[track_caller]
fn assert_read(cases: &[(&str, &str)]) {
    for (input, events) in cases {
        assert_eq!(shown(input), *events, "{input}");
    }
}

#[test]
fn a_time_is_taken_off_whole() {
    for time in [
        "2026-12-20 15:34:00 ",
        "2026-12-20 15:34:00",
        "2026-12-20 03:34:00 PM ",
        "2026-12-20 03:34:00 PM",
        "2026-12-20  3:34pm ",
        "Sun Dec 20 15:34:00 2026 ",
        "Sun Dec 20 15:34:00 2026",
        "Sun 20 Dec 2026 04:34:00 PM CET ",
        "Sunday, December 20, 2026 at 15:34 ",
        "2026-12-20 21:04:00 +0530 ",
        "2026-12-20T10:34:00-05:00 ",
        "20/Dec/2026:15:34:00 +0000 ",
        "[2026-12-20 15:34:00] ",
        "2026-12-20 15:34:00: ",
        "2026-12-20 15:34:00 | ",
        "2026-12-20 15:34:00\n",
        "\x1b[33m2026-12-20 15:34:00\x1b[0m ",
        "15:34:00 2026/12/20 ",
        "20261220-153400 ",
        "1797780840 ",
        "1797780840",
        "20.12.2026 15:34  ",
        "12/20/2026 15:34  ",
    ] {
        let three = format!("    1  {time}ls\n    2* {time}7z x\n    3  {time}: 'a\nb'\n");
        assert_read(&[
            (&format!("    1  {time}ls\n"), "ls@1797780840"),
            (&three, "ls@1797780840|7z x@1797780840|: 'a\nb'@1797780840"),
        ]);
    }
}

#[test]
fn a_time_is_kept_only_if_it_can_mean_one_moment() {
    assert_read(&[
        ("    1  2026-12-20 12:00:00 AM ls\n", "ls@1797724800"),
        ("    1  2.1.2026 03:04  66:40  ls\n", "ls@1767323040+4000"),
        ("    1  1/2/2026 03:04  ls\n", "ls@1767323040"),
        ("    1  1/2/2026 03:04 ls\n", "ls (dropped)"),
        ("    1  20/12/26 15:34:00 ls\n", "ls (dropped)"),
        ("    1  19/12/26 15:34 a\n    2  20/12/26 15:34 b\n", "a@1797694440|b@1797780840"),
        ("    1  20/12/25 15:34 a\n    2  20/01/26 15:34 b\n", "a|b (dropped)"),
        ("    1  Dec  2 15:34:00 a\n    2  Dec 20 15:34:00 b\n", "a|b (dropped)"),
        ("    1  2026-12-20 15:34:00 IST ls\n", "ls (dropped)"),
        ("     1\t3:34pm\tls\n", "ls (dropped)"),
        ("    1  0:05  a\n    2  66:40  b\n", "a|b (dropped)"),
        ("    1  ??a\n    2  0: invalid timestampb\n    3  1797780840 c\n", "a|b|c@1797780840"),
    ]);
}

#[test]
fn what_may_be_a_command_stays() {
    assert_read(&[
        ("    1  ls\n    2  12:34 x\n    3  pwd\n", "ls|12:34 x|pwd (kept)"),
        ("    1  2026-12-20-backup.sh\n", "2026-12-20-backup.sh (kept)"),
        ("    1  2026-12-20 03:34:00 pm list\n", "pm list (dropped) (kept)"),
        ("    1  2026-12-20 03:34:00 PM2_HOME=a b\n", "PM2_HOME=a b@1797737640"),
        (
            "    1  2026-12-20 15:34 UTC x\n    2  2026-12-20 15:34  y\n",
            "UTC x@1797780840| y@1797780840",
        ),
        ("    1  1797780840 : > a\n", ": > a@1797780840 (kept)"),
        ("    1  17:00 > a\n    2  17:00 > b\n    3  17:00 > c\n", "a|b|c (dropped)"),
        ("    1  17:00 > a\n    5  17:00 > b\n    9  17:00 > c\n", "> a|> b|> c (dropped) (kept)"),
        ("    1  17:00 # a\n    2  17:00 # b\n    3  17:00 # c\n", "# a|# b|# c (dropped) (kept)"),
        ("    1  So 20 Dez 2026 15:34:00 ls\n", "So 20 Dez 2026 15:34:00 ls (kept)"),
    ]);
}

#[test]
fn one_odd_entry_does_not_spoil_the_others() {
    assert_read(&[
        ("    1  2026-12-20 15:34 a\n    2  2026-1", "a@1797780840|2026-1"),
        (
            "    7  a\n    8  b\n    1  1797780840 c\n    2  1797780840 d\n",
            "a|b|c@1797780840|d@1797780840",
        ),
        (
            "    7  1797780840 cat <<E\n2  b\nE\n    8  1797780840 c\n",
            "cat <<E\n2  b\nE@1797780840|c@1797780840",
        ),
    ]);
}

#[test]
fn each_shells_layout_gives_the_commands_oldest_first() {
    let (old, new) = ("# Sun Dec 20 15:34:00 2026\n", "# Sun Dec 20 15:34:01 2026\n");
    assert_read(&[
        ("1\techo \"a\n\t\tb\n\t\n\tc\"\n2\tls\n", "echo \"a\n\tb\n\nc\"|ls"),
        ("1\techo \"a\n\tb\"\n", "echo \"a\nb\""),
        ("1\t echo \"a\n\tb\"\n2\t*ls\n3\t pwd\n", "echo \"a\n\tb\"|ls|pwd"),
        ("1\tif a; then\n\tb\nfi\n2\tls\n", "if a; then\n\tb\nfi|ls"),
        ("   0 ls\n   1 pwd\n", "ls|pwd"),
        ("    3  c\n    2  b\n    1  a\n", "a|b|c"),
        ("2026-12-20 15:34  a\n2026-12-20 15:35  b\n", "a@1797780840|b@1797780900"),
        ("2026-12-20 15:35 b\n2026-12-20 15:34 a\n", "a@1797780840|b@1797780900"),
        (&format!("{old}ls\n"), "ls@1797780840"),
        (&format!("{old}b\n{old}a\n"), "a@1797780840|b@1797780840"),
        (&format!("{new}begin\nb\nend\n{old}# a\n"), "# a@1797780840|begin\nb\nend@1797780841"),
        (&format!("{old}a\n{new}b\n"), "a@1797780840|b@1797780841"),
        ("# So 20 Dez 2026 15:34:00 CET\nls\n", "ls (dropped)"),
        // Marks of sessions in a file of plain commands.
        (&format!("{old}a\nb\n"), "# Sun Dec 20 15:34:00 2026|a|b"),
    ]);
}

#[test]
fn nushells_tables_are_refused_by_name() {
    for (input, form) in [
        ("command,index\nls,0\n", "CSV"),
        ("command\tindex\nls\t0\n", "TSV"),
        ("[[command, index]; [ls, 0]]", "NUON"),
        ("- command: ls\n  index: 0\n", "YAML"),
        ("command: ls\nindex: 0\n", "text"),
        ("| command | index |\n| --- | --- |\n| ls | 0 |", "a drawn table"),
        (" #   command\n 0   ls\n", "a drawn table"),
        ("\x1b[39m╭───┬────╮\x1b[0m\n│ 0 │ ls │\n╰───┴────╯\n", "a drawn table"),
    ] {
        export(input).assert_fails(1, &format!("nushell's `history` saved as {form}"));
    }
    assert_read(&[("command hostname\nls\n", "command hostname|ls")]);
}

#[test]
fn a_list_with_nuls_between_its_commands_is_refused() {
    for input in ["rm x\0begin\nls\nend\0echo a\0", "# Tue Nov 14 22:13:22 2023\nrm x\0ls\0"] {
        export(input).assert_fails(1, "fish's `history -z`");
    }
    assert_read(&[
        ("rm x\0", "rm x"),
        // After a crash.
        ("ls\nrm x\0\0\0", "ls|rm x"),
        ("l\0s\nrm x\n\0", "ls|rm x"),
        // UTF-16 with no mark.
        ("l\0s\0\n\0w\0", "ls|w"),
        ("l\0s\0", "ls"),
    ]);
}

#[test]
fn nushells_json_has_its_own_name_and_unit_for_times() {
    let json =
        r#"[{"start_timestamp":"2026-12-20T15:34:00+00:00","command":"ls","duration":5000000000}]"#;
    assert_read(&[(json, "ls@1797780840+5")]);
}
