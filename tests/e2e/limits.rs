//! Past a limit comes a refusal that names it; below, large input works.

use crate::sandbox::{HISTX, Run, Sandbox};

fn expand(options: &[&str], event: &str, line: &str) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("h", format!("{event}\n"));
    Run::of(sandbox.command(HISTX).args(options).args(["--file", "h", "expand"]), line)
}

#[test]
fn a_pasted_megabyte_works() {
    let long = "word 'a b' ".repeat(100_000);
    for dialect in ["zsh", "bash", "tcsh", "fish", "nu"] {
        assert_eq!(
            expand(&["--dialect", dialect], &format!("{long}last"), &format!("{long}!$")).text(),
            format!("{long}last\n"),
            "{dialect}"
        );
    }
}

#[test]
fn growth_and_depth_are_refused() {
    let deep = "$(".repeat(50_000);
    let many = format!("first{}", "\nlater".repeat(300_000));
    let groups = format!("!!:s/{}/x/", "(".repeat(30_000));
    let cases: [(&[&str], _, _, _); 9] = [
        (&[], "a", format!("a{}", " !#".repeat(60)), "the limit is"),
        (&["--dialect", "bash"], "a", format!("a{}", " !#".repeat(60)), "the limit is 16 MiB"),
        (&["--dialect", "tcsh"], "a", format!("a{}", " !#".repeat(10)), "the limit is 9"),
        (&[], "a", format!("!!{}", ":gs/a/aaaaaaaaaaaaaaaa/".repeat(60)), "the limit is 16 MiB"),
        (&[], &many, "!?first? ".repeat(5_000), "too much work"),
        (&[], "a", format!("{deep}!!"), "10000 levels"),
        (&[], &deep, "!$".to_owned(), "10000 levels"),
        (&["-o", "histsubstpattern"], "a", groups, "too deep"),
        (&[], "a", "!-99999999999999999999999".to_owned(), "too large"),
    ];
    for (options, event, line, cause) in cases {
        let done = expand(options, event, &line);
        done.assert_fails(1, cause);
        assert!(done.stderr.len() < 4_000);
    }
}

#[test]
fn endless_input_is_refused() {
    let sandbox = Sandbox::new();
    let endless = |args: &[&str]| {
        sandbox
            .command(HISTX)
            .args(args)
            .stdin(std::fs::File::open("/dev/zero").unwrap())
            .output()
            .unwrap()
    };
    for (args, cause) in [
        (&["expand"][..], "16 MiB"),
        (&["batch"], "64 MiB"),
        (&["--file", "/dev/zero", "check"], "a device"),
    ] {
        let output = endless(args);
        assert!(
            output.status.code() == Some(1)
                && String::from_utf8_lossy(&output.stderr).contains(cause),
            "{args:?}"
        );
    }
}

#[test]
fn the_work_of_a_batch_request_is_bounded() {
    let request = |lines: usize| {
        let event = "a".repeat(1 << 20) + "/b";
        serde_json::json!({"dialect": "zsh", "history": [event], "lines": vec!["!1:t"; lines]})
    };
    let input = format!("{}\n{}\n", request(400), request(200));
    let replies = Run::of(Sandbox::new().command(HISTX).arg("batch"), input).text();
    let (refused, answered) = replies.split_once('\n').unwrap();
    assert!(refused.starts_with(r#"{"error":"the request takes too much work"#), "{refused}");
    assert_eq!(answered.matches(r#"{"status":"run","text":"b"}"#).count(), 200);
}

#[test]
fn erasing_duplicates_counts_as_work() {
    let request = |options: &[&str]| {
        let (history, lines) = (["a".repeat(1 << 20)], ["b", "c"].repeat(2_000));
        serde_json::json!({"dialect": "bash", "options": options, "history": history, "lines": lines})
    };
    let input = format!("{}\n{}\n", request(&["HISTCONTROL=erasedups"]), request(&[]));
    let replies = Run::of(Sandbox::new().command(HISTX).arg("batch"), input).text();
    let (refused, answered) = replies.split_once('\n').unwrap();
    assert!(refused.starts_with(r#"{"error":"the request takes too much work"#), "{refused}");
    assert_eq!(answered.matches(r#""status":"run""#).count(), 4_000);
}

#[test]
fn matching_histignore_counts_as_work() {
    let request = |patterns: &str, lines: [&str; 2]| {
        let options = [format!("HISTIGNORE={patterns}")];
        serde_json::json!({"dialect": "bash", "options": options, "lines": lines})
    };
    let long = "a".repeat(1 << 20);
    let cases = [
        (request(&"b:".repeat(1_000), [&long, "c"]), true),
        (request(&"&".repeat(1_000), [&long, "c"]), true),
        (request(&"b:".repeat(1_000), ["a", "c"]), false),
        (request("&:b", [&long, "c"]), false),
    ];
    for (request, is_refused) in cases {
        let reply = Run::of(Sandbox::new().command(HISTX).arg("batch"), request.to_string()).text();
        let start = if is_refused { r#"{"error":"the request takes too"# } else { r#"{"results""# };
        assert!(reply.starts_with(start), "{reply:.200}");
    }
}
