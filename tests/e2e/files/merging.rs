//! Merging many files, and several records of the same commands.

use std::fmt::Write;

use super::histx;
use crate::sandbox::{HISTX, Run, Sandbox};

#[test]
fn many_files_need_few_descriptors() {
    let (sandbox, mut all) = (Sandbox::new(), String::new());
    for number in 0..300 {
        let event = format!(": {}:0;echo {number}\n", 1_700_000_000 + number);
        sandbox.write(&format!("{}.zsh_history", 999 - number), &event);
        all += &event;
    }
    let line = r#"ulimit -n 16; exec "$0" merge *.zsh_history"#;
    assert_eq!(Run::of(sandbox.command("/bin/sh").args(["-c", line, HISTX]), "").text(), all);
}

#[test]
fn a_listing_matches_the_commands_whose_control_characters_it_spells_out() {
    let own = ": 1699999207:0;ls\n: 1699999267:0;a\\\nb\n: 1699999327:0;echo \t\x1b.\n";
    for times in [[""; 3], ["2023-11-14 22:00  ", "2023-11-14 22:01  ", "2023-11-14 22:02  "]] {
        let (sandbox, [ls, lines, echo]) = (Sandbox::new(), times);
        sandbox.write("h", own);
        sandbox.write(
            "saved",
            format!("    1  {ls}ls\n    2  {lines}a\\nb\n    3  {echo}echo \\t^[.\n"),
        );
        for inputs in ["h saved", "saved h"] {
            assert_eq!(histx(&sandbox, &[], &format!("merge {inputs} --to zsh")).text(), own);
        }
    }
}

#[test]
fn a_listing_with_no_seconds_restores_what_the_file_lost() {
    let (sandbox, mut listing) = (Sandbox::new(), String::new());
    let time = |step: u64| 1_699_999_207 + step * 23;
    for step in 0..30 {
        let minute = time(step) % 3600 / 60;
        writeln!(listing, "{:5}  2023-11-14 22:{minute:02}  step{}", step + 1, step / 2).unwrap();
    }
    let own: String =
        (9..20).map(|step| format!(": {}:3;step{}\n", time(step), step / 2)).collect();
    sandbox.write("saved.txt", listing);
    sandbox.write("h", &own);
    for _ in 0..2 {
        histx(&sandbox, &[], "merge h saved.txt --output h").text();
        let commands: Vec<_> = (0..30).map(|step| format!("step{}\n", step / 2)).collect();
        assert_eq!(histx(&sandbox, &[], "export h --to nu").text(), commands.concat());
        let merged = String::from_utf8(sandbox.read("h")).unwrap();
        assert!(own.lines().all(|line| merged.contains(line)), "{merged}");
    }
}

#[test]
fn with_no_times_a_secret_stays_out_and_the_other_machine_is_told_to_clean() {
    let sandbox = Sandbox::new();
    sandbox.write("desk", "login ***\nlogin ***\ngit pull\nmake\n");
    sandbox.write("laptop", "login s3cret\ngit pull\nmake\nls\n");
    for _ in 0..2 {
        let said = histx(&sandbox, &[], "merge desk laptop --output desk").stderr;
        assert!(said.contains("unmasked: 1; their own file still has them"), "{said}");
        assert_eq!(sandbox.read("desk"), b"login ***\nlogin ***\ngit pull\nmake\nls\n");
    }
    let said = histx(&sandbox, &[], "merge laptop desk --output laptop").stderr;
    assert!(said.contains(": 1; clean this machine too"), "{said}");
    assert!(sandbox.read("laptop").starts_with(b"login s3cret\n"));
}

#[test]
fn a_record_that_a_stream_cut_short_is_left_out_and_one_in_a_file_is_pointed_out() {
    let whole = ": 1700000000:0;ls\n";
    let merge = |input: &str, content: &str| {
        let sandbox = Sandbox::new();
        sandbox.write("h", whole);
        sandbox.write("saved", content);
        let done =
            Run::of(sandbox.command(HISTX).args(["merge", "h", input, "--output", "h"]), content);
        assert!(done.status == Some(0) && done.stderr.contains("cut short"), "{done:?}");
        String::from_utf8(sandbox.read("h")).unwrap()
    };
    for cut in [
        ": 1700000000:0;ls\n: 1700000010:0;rm -rf /tmp/b",
        ": 1700000000:0;ls\n: 1700000010:0;cd /tmp\\\n",
        "#1700000000\nls\n#1700000010\nrm -rf /tmp/b",
        "- cmd: ls\n  when: 1700000000\n- cmd: pwd\n  when: 17000",
        r#"{"time":1700000010,"command":"echo ${a}"#,
    ] {
        assert_eq!(merge("-", cut), whole, "{cut}");
    }
    let sandbox = Sandbox::new();
    sandbox.write("h", whole);
    let json = Run::of(sandbox.command(HISTX).args(["merge", "h", "-"]), r#"{"command":"pwd"}"#);
    assert!(json.stdout.starts_with(b"pwd\n") && !json.stderr.contains("cut"), "{json:?}");
    let unended = ": 1700000010:0;pwd";
    assert_eq!(merge("saved", unended), format!("{whole}{unended}\n"));
    assert_eq!(merge("-", "#1700000010\npwd\n#170"), format!("{whole}{unended}\n"));
}
