//! Text files of other programs, and JSON with other keys.

use histx_store::{Event, Format, History, Output, Query, Transfer};

use crate::{Sample, edits};

#[test]
fn libedit_gives_back_what_it_was_given() {
    let given: [&[u8]; 6] = [
        b"show tables;",
        b"set password=\"blue moon\";",
        b"select 1\n\tfrom t;",
        br"a\b \040 \\",
        "écho 日本語 🙂".as_bytes(),
        b"ctl \x01\x1b\x7f\r end\r",
    ];
    for content in [&include_bytes!("real/libedit-utf8")[..], include_bytes!("real/libedit-c")] {
        let sample = Sample::new(".mysql_history", content);
        assert_eq!(
            (sample.format(), &sample.commands()[..6]),
            (Format::Libedit, &given.map(Vec::from)[..])
        );
        assert_eq!(sample.commands()[6..8], [&b"#1700000000"[..], b"lat\xe9n \xff\x80\xa0"]);
        let reader = sample.file.open().unwrap();
        let found = reader.search(Query::Substring(b"blue moon"), &mut |_| true).unwrap();
        assert_eq!(found.as_deref(), Some(given[1]));
    }
}

#[test]
fn prompt_toolkit_keeps_the_lines_of_an_event_together() {
    let content = include_str!("real/prompt_toolkit");
    let given = ["select 1", "delete from t\nwhere id = 1", "+ 日本語\n\n# not a time\n", "a\rb"];
    for content in [content, content.trim_start(), &content.replace(".808552", "")] {
        let sample = Sample::new("history", content);
        assert_eq!(
            (sample.format(), sample.commands()),
            (Format::PromptToolkit, given.map(Vec::from).into())
        );
        // 2026-12-21 09:29:54 in some zone.
        assert!(sample.events()[0].time().unwrap().abs_diff(1_797_845_394) <= 14 * 3600);
    }
}

#[test]
fn yash_leaves_out_what_was_deleted_or_cancelled() {
    let sample = Sample::new("history", include_bytes!("real/yash"));
    let wanted = "echo one|echo 日本語  two|for a in 1 2|do echo $a|done|echo 'a|b'| echo lead|\
                  history -d -2|echo x|echo y|exit";
    assert_eq!((sample.format(), sample.commands().join(&b'|')), (Format::Yash, wanted.into()));
    assert_eq!((sample.events()[0].time(), sample.told()), (Some(0x6B28_F194), String::new()));
    assert!(Sample::new("h", "#$# yash history v0 r0\ncd src\n").told().contains("left out"));
}

pub const XONSH_EVENTS: [&str; 6] = [
    "echo one",
    "sleep 2",
    "false",
    "for a in [1, 2]:\n    print(\"日本語\", a)",
    "cd /usr",
    "true",
];

#[test]
fn xonsh_gives_times_and_statuses() {
    let sample = Sample::new("xonsh-1.json", include_bytes!("real/xonsh.json"));
    assert_eq!(
        (sample.format(), sample.commands()),
        (Format::Xonsh, XONSH_EVENTS.map(Vec::from).into())
    );
    assert!(sample.shown().contains("|sleep 2@1797847084+2|"));
    assert!(sample.json().contains(r#""false","time":1797847086,"duration":0,"exit_status":1}"#));

    let indented = "{\n \"data\": {\n  \"cmds\": [{\"inp\": \"ls\\n\", \"cwd\": \"/srv\"}]}}";
    assert_eq!(
        Sample::new("h", indented).json(),
        "{\"command\":\"ls\",\"time\":null,\"duration\":null,\"cwd\":\"/srv\"}\n"
    );
    let in_ms = r#"{"data": {"cmds": [{"inp": "ls", "ts": [1797847084000, 1797847086500]}]}}"#;
    assert_eq!(Sample::new("h", in_ms).shown(), "ls@1797847084+2");
    let cut = Sample::new("h", &indented[..40]).file.open().unwrap_err();
    assert!(cut.to_string().contains("this xonsh session file has bad JSON"), "{cut}");
}

#[test]
fn each_repl_has_its_own_way_with_a_newline() {
    let cases = [
        (
            "ConsoleHost_history.txt",
            "dir C:\\\r\nif ($a) {`\r\n  hi`\n}\r\n",
            Format::PowerShell,
            "dir C:\\|if ($a) {\n  hi\n}",
        ),
        (
            ".python_history",
            "x = '\\\ndef f():\r\n  pass\n",
            Format::Python,
            "x = '\\|def f():\n  pass",
        ),
        (".python_history", "import os\r\nexit()\n", Format::Python, "import os\nexit()"),
        (".python_history", "import os\r\nexit()\r\n", Format::Python, "import os|exit()"),
        (".psql_history", "\\dt\nselect\u{1}1\u{1};\n", Format::Psql, "\\dt|select\n1\n;"),
        (".irb_history", "def f\\\nend\nf\n", Format::Irb, "def f\nend|f"),
        (".rediscli_history", "get a\\\n: b\n", Format::Repl, "get a\\|: b"),
        (".Rhistory.bak", "ls()\n", Format::Repl, "ls()"),
        (".mysql_history", "_HiStOrY_V2_\n\\dt\\040a\n", Format::Libedit, "\\dt a"),
    ];
    for (name, content, format, events) in cases {
        let sample = Sample::new(name, content);
        assert_eq!(
            (sample.format(), sample.shown(), sample.told()),
            (format, events.into(), String::new())
        );
    }
    let many_short_lines = "select\u{1}*\u{1}from\u{1}t;\n".repeat(9);
    assert_eq!(Sample::new(".psql_history", many_short_lines).commands().len(), 9);
}

#[test]
fn what_the_repls_wrote_reads_as_it_was_typed() {
    let [function, lines] =
        ["\n", "|"].map(|end| format!("function add(a, b) {{{end}return a + b{end}}}"));
    let node =
        |function| format!(r#"1 + 1|"café 日本"|{function}|"a\\b\n"|const password = "hunter2""#);
    let python = |function| {
        format!(
            r#"1 + 1|print("café 日本")|{function}|print("a\\b\n")|password = "hunter2"|add = 3"#
        )
    };
    let sql =
        |query| format!(r"select 1;|select 'café 日本';|{query}|select 'a\b';|select 'hunter2';");
    let cases = [
        ("node-26.10.0", ".node_repl_history", node(&function[..]) + "|add(1, 2)"),
        ("node-20.20.2", ".node_repl_history", node(&lines) + "|add(1, 2)"),
        ("mongosh-2.12.0", "mongosh_repl_history", node("function add(a, b) { return a + b; }")),
        ("python-3.13.0", ".python_history", python("def add(a, b):\n    return a + b\n    ")),
        ("python-3.11.7", ".python_history", python("def add(a, b):|    return a + b")),
        ("psql-15.18", ".psql_history", sql("select 1,\n2,\n3;") + r"|\dt"),
        ("sqlite3-3.40.1", ".sqlite_history", sql("select 1,|2,|3;") + "|.tables"),
        (
            "powershell-7.6.6",
            "ConsoleHost_history.txt",
            "Get-Date|Write-Output \"café 日本\"|if ($true) {\nWrite-Output 1\n}|\
             Write-Output 'a\\b'|Write-Output hunter2|Write-Output `\ndone"
                .into(),
        ),
        (
            "irb-1.4.1",
            ".irb_history",
            "1 + 1|puts \"café 日本\"|def add(a, b)\n  a + b\nend|puts \"a\\\\b\\n\"|password = \"hunter2\"".into(),
        ),
        (
            "redis-cli-8.8.0",
            ".rediscli_history",
            r#"PING|SET k "café 日本"|SET m "one\ntwo"|SET p "a\\b"|SET pw hunter2"#.into(),
        ),
        (
            "gdb-13.1",
            ".gdb_history",
            r#"print 1 + 1|echo café 日本\n|print 1 + 2|define hi|print 3|end|print "a\\b"|print "hunter2""#.into(),
        ),
    ];
    for (program, name, typed) in cases {
        let path = format!("{}/tests/formats/real/{program}", env!("CARGO_MANIFEST_DIR"));
        let content = std::fs::read_to_string(path).unwrap();
        let sample = Sample::new(name, &content);
        assert_eq!((sample.shown(), sample.told()), (typed, String::new()), "{program}");
        assert_eq!(sample.file.open().unwrap().check().unwrap(), [], "{program}");
        edits::mask(&sample.file, "hunter2").unwrap();
        assert_eq!(sample.text(), content.replace("hunter2", "***"), "{program}");
    }
}

#[test]
fn json_may_have_other_keys() {
    let (lines, document) = (Format::Json, Format::JsonDocument);
    let cases = [
        (
            r#"{"command":"a","end_time":"2023-11-14T22:13:25Z","start_time":"2023-11-14T22:13:20Z"}"#,
            lines,
            "",
        ),
        (r#"{"command":"a","time":null,"@timestamp":1700000000.5}"#, lines, ""),
        (r#"{"command":"a","timestamp":1700000000000000000,"duration":7000000000}"#, lines, "+7"),
        (r#"{"cmdLine":"a","time":"1700000000.12","duration":"3.5"}"#, document, "+3"),
        (r#"[{"cmd":"a","when_run":"2023-11-14T23:13:20+01:00"}]"#, document, ""),
        (
            r#"[{"Id":1,"CommandLine":"a","StartExecutionTime":"2023-11-14T22:13:20.1234567Z"}]"#,
            document,
            "",
        ),
    ];
    for (content, format, duration) in cases {
        let sample = Sample::new("h", format!("{content}\n"));
        let wanted = (format, format!("a@1700000000{duration}"), String::new());
        assert_eq!((sample.format(), sample.shown(), sample.told()), wanted);
    }
    let pasted = Sample::new(".bash_history", "{\"cmd\":\"a\"}\nls\n");
    assert_eq!(pasted.format(), Format::Bash);
}

#[test]
fn a_time_in_json_that_is_not_read_is_told() {
    for content in [r#"{"command":"a","ran":1700000000}"#, r#"[{"cmd":"a","date":"yesterday"}]"#] {
        assert!(Sample::new("h", content).told().contains("have no time"), "{content}");
    }
    assert_eq!(Sample::new("h", r#"{"command":"a","exit_status":1}"#).told(), "");
}

#[test]
fn json_after_a_remark_is_told() {
    assert!(Sample::new("h", "// exported\n{\"cmd\":\"a\"}\n").told().contains("remove that line"));
}

#[test]
fn a_fish_record_is_read_as_leniently_as_fish_does() {
    let text = "- cmd: a\n  when:     1700000000\n- cmd: - cmd: b\n  when:1700000060\n- cmd:c\n";
    assert_eq!(Sample::new("h", text).shown(), "a@1700000000|b@1700000060|c");
    let like_a_key = crate::written(Format::Fish, &[Event::new("- cmd: d")]).0;
    assert_eq!(Sample::new("h", like_a_key).shown(), "- cmd: d");
}

#[test]
fn ghci_has_the_newest_command_first() {
    let sample = Sample::new(".ghc/ghci_history", "third\nsecond\nfirst\n");
    assert_eq!(sample.shown(), "first|second|third");
    sample.file.append(&[Event::new("fourth")]).unwrap();
    assert_eq!(sample.text(), "fourth\nthird\nsecond\nfirst\n");
}

#[test]
fn only_psql_means_a_newline_by_the_byte_1_in_libedits_file() {
    let text = "_HiStOrY_V2_\nselect\\0401\\^Afrom\\040t;\n";
    assert_eq!(Sample::new(".mysql_history", text).shown(), "select 1\u{1}from t;");
    let (macos, linux) = (
        Sample::new(".psql_history", text),
        Sample::new(".psql_history", "select 1\u{1}from t;\n"),
    );
    let inputs = [macos.file.clone(), linux.file.clone()];
    Transfer::merge(&inputs, None).write(Output::File(&macos.file)).unwrap();
    assert_eq!(macos.shown(), "select 1\nfrom t;");
}

#[test]
fn zsh_gives_an_empty_event_a_number() {
    let stamped = ": 1700000000:0;one\n: 1700000000:0;\n: 1700000000:0;two\n";
    for (text, is_healthy) in [(stamped, true), ("one\n\ntwo\n", false)] {
        let sample = Sample::new(".zsh_history", text);
        let reader = sample.file.open().unwrap();
        assert_eq!(sample.commands(), [&b"one"[..], b"", b"two"]);
        assert_eq!(reader.command(3).unwrap().unwrap(), &b"two"[..]);
        assert_eq!(reader.check().unwrap().is_empty(), is_healthy);
        assert_eq!(sample.json().lines().count(), 2);
    }
}
