//! The finder, on a pseudo-terminal.

use std::time::UNIX_EPOCH;

use crate::{
    sandbox::{HISTX, Run, Sandbox},
    terminal::Terminal,
};

const UP: &str = "\x1b[A";
const HOSTILE: &[u8] = b"echo \x1b]0;title\x07 \x1b[31m caf\xe9 \xe2\x80\xaeflip";
const LOOP: &str = "for f in *; do\n\techo $f\ndone";

/// Seven commands, of which two shells share one, and an eighth in a REPL.
fn home() -> Sandbox {
    let (sandbox, now) = (Sandbox::new(), UNIX_EPOCH.elapsed().unwrap().as_secs());
    let ago = |minutes: u64| now - minutes * 60 - 1;
    let zsh: [(u64, &[u8]); 6] = [
        (600_000, b"ffmpeg -i Wedding.MOV -vf scale=1280:-2 -c:v libx264 -crf 23 -c:a aac out.mp4"),
        (60_000, b"git push origin main"),
        (3000, &LOOP.replace('\n', "\\\n").into_bytes()),
        (1500, HOSTILE),
        (300, b"git push"),
        (60, b"ssh prod"),
    ];
    let record =
        |(minutes, command)| [format!(": {}:0;", ago(minutes)).as_bytes(), command, b"\n"].concat();
    sandbox.write(".zsh_history", zsh.map(record).concat());
    let fish =
        [(600, "echo 日本語のファイル名 日本語のファイル名 日本語のファイル名"), (120, "git push")];
    let record = |(minutes, command)| format!("- cmd: {command}\n  when: {}\n", ago(minutes));
    sandbox.write(".local/share/fish/fish_history", fish.map(record).concat());
    sandbox.write(".python_history", "import os\n");
    sandbox
}

/// As a key binding calls it: stdin is no terminal, and stdout is captured.
fn start(sandbox: &Sandbox, arguments: &str) -> Terminal {
    let line = format!("exec histx pick {arguments} </dev/null >picked");
    Terminal::start(sandbox, &["sh", "-c", &line], &[])
}

/// The keys come all at once, as soon as the finder has the terminal.
fn picked(sandbox: &Sandbox, arguments: &str, keys: &str) -> (u32, Vec<u8>) {
    let mut finder = start(sandbox, arguments);
    while finder.raw.is_empty() {
        assert!(finder.read(), "{}", finder.screen());
    }
    let status = finder.send(keys).exit_status();
    (status, sandbox.read("picked"))
}

#[test]
fn the_screen() {
    let sandbox = home();
    let mut finder = start(&sandbox, "");
    finder.expect("7/7\n>").resize(12, 60);
    let mut screens = Vec::new();
    // The query is drawn last, so with it all of a frame is there.
    for (keys, ending) in
        [("!zzz", "7/7\n> !zzz"), ("\x15aac out", "1/7\n> aac out"), ("\x15f 'o", "3/7\n> f 'o")]
    {
        screens.push(finder.send(keys).expect(ending).screen());
    }
    insta::assert_snapshot!(screens.join("\n========\n"));
}

#[test]
fn keys_that_are_typed_ahead_choose_from_all_the_matches() {
    let sandbox = home();
    let cases = [
        ("", "\r", "ssh prod"),
        ("", "\x1b[A\x0b\x10\x0e\x1b[B\r", "git push"),
        ("", "\x1b[B\r", "ssh prod"),
        ("", "psh gt\r", "git push"),
        ("-- 'push git'", "\x1b[A\r", "git push origin main"),
        ("push '!push$'", "\r", "git push origin main"),
        ("", "done\r", LOOP),
        ("", "\x1b[200~for\ndone\x1b[201~\r", LOOP),
        ("'ssh no/such '", "\x17\r", "ssh prod"),
        ("", "\x1bP\x1b]prod\r", "ssh prod"),
        ("'ssh | origin'", "\x12\x0c\x1b[A\t\r", "git push origin main"),
        ("nothing", "\x17prodx\x7f\r", "ssh prod"),
        ("'жук 日本'", "\x1bb\x1bf\x17\x1b\x7fprod\r", "ssh prod"),
        ("origin", "\x15git \x19\r", "git push origin main"),
        ("xain", "\x01\x04m\r", "git push origin main"),
        ("'^echo'", "\r", "echo 日本語のファイル名 日本語のファイル名 日本語のファイル名"),
        ("--repls", "imp os\r", "import os"),
        ("--file .python_history", "\r", "import os"),
    ];
    for (arguments, keys, command) in cases {
        let (status, output) = picked(&sandbox, arguments, keys);
        assert_eq!(
            (status, String::from_utf8(output).unwrap()),
            (0, format!("{command}\n")),
            "{keys:?}"
        );
    }
}

#[test]
fn giving_up_prints_nothing_and_fails() {
    let sandbox = home();
    // Neither a row's source nor a REPL's command is matched.
    for keys in ["\x1b", "\x03", "\x07", "\x04", "\x11", "zsh\r", "import\r", "WEDDING\r"] {
        assert_eq!(picked(&sandbox, "", keys), (1, Vec::new()), "{keys:?}");
    }
}

#[test]
fn a_command_comes_back_exactly_and_never_reaches_the_terminal() {
    let sandbox = home();
    let mut finder = start(&sandbox, "-0 -- \"$(printf 'title\\033')\"");
    assert_eq!(finder.expect("1/7\n> title").send("\r").exit_status(), 0);
    assert_eq!(sandbox.read("picked"), [HOSTILE, b"\0"].concat());
    let written = String::from_utf8(finder.raw.clone()).unwrap();
    assert!(["\x1b]", "\x07", "\x1b[31m", "\u{202e}"].iter().all(|it| !written.contains(it)));

    // The matcher has its own form of these.
    for command in ["cat cafe\u{301}", "echo 👍🏽", "cat café", "a\r\nb "] {
        sandbox.write("h", format!("{}\n", serde_json::json!({"command": command})));
        assert_eq!(picked(&sandbox, "-0 --file h", "\r"), (0, format!("{command}\0").into()));
    }
}

#[test]
fn the_best_match_is_first_until_ctrl_r_asks_for_the_newest() {
    let sandbox = Sandbox::new();
    let newer = (0..30_000).map(|index| format!("mv a{index} key\n"));
    sandbox
        .write(".bash_history", "make clean\nmake all\n".to_owned() + &newer.collect::<String>());
    assert_eq!(picked(&sandbox, "make", "\r").1, b"make all\n");
    assert_eq!(picked(&sandbox, "make", "\x12\r").1, b"mv a29999 key\n");
    // Even before it has started.
    assert_eq!(start(&sandbox, "").send("make\r").exit_status(), 0);
    assert_eq!(sandbox.read("picked"), b"make all\n");
}

#[test]
fn a_command_is_shown_whole_when_selected_and_scrolls_if_it_is_too_tall() {
    let sandbox = Sandbox::new();
    sandbox.write(".zsh_history", "a\\\nb\\\nc\\\nd\nls\n");
    let mut finder = start(&sandbox, "");
    finder.expect("- zsh   a↵b↵c↵d\n>    - zsh   ls\n  2/2\n>").resize(8, 40).send(UP);
    let list = "─".repeat(40) + "\n>    - zsh   a↵b↵c↵d\n  2/2";
    finder.expect(&format!("a\nb\nc\nd\n{list}\n>"));
    let rest = list + "  Shift-Down scrolls\n>";
    finder.resize(7, 40).expect(&format!("a\nb\nc\n{rest}"));
    finder.send(&"\x1b[1;2B".repeat(5)).expect(&format!("c\nd\n{rest}"));
    for (rows, columns) in [(1, 30), (3, 3), (2, 2)] {
        finder.resize(rows, columns).send(UP);
    }
    assert_eq!(finder.resize(24, 80).send("\r").exit_status(), 0);
    assert_eq!(sandbox.read("picked"), b"a\nb\nc\nd\n");
}

#[test]
fn a_command_that_just_fills_its_row_keeps_its_start() {
    let (sandbox, command) = (Sandbox::new(), "cp a-long-name-here and.end");
    sandbox.write(".zsh_history", format!("{command}\n"));
    let mut finder = start(&sandbox, "end");
    finder.expect("1/1\n> end").resize(4, 40).send("$");
    finder.expect(&format!(">    - zsh   {command}\n  1/1\n> end$"));
}

#[test]
fn the_terminal_is_left_as_it_was_even_after_a_signal() {
    let sandbox = home();
    let script =
        "stty -g >before; echo above; sh -c 'echo $$ >pid; exec histx pick'; stty -g >after";
    let mut finder = Terminal::start(&sandbox, &["sh", "-c", script], &[]);
    finder.expect("7/7\n>");
    Run::of(sandbox.command("sh").args(["-c", "kill $(cat pid)"]), "").text();
    finder.exit_status();
    assert!(finder.screen().starts_with("above") && !finder.screen().contains("7/7"));
    assert_eq!(sandbox.read("before"), sandbox.read("after"));
}

#[test]
fn any_keys_on_any_text_end_in_one_of_the_commands() {
    let pieces =
        ["a", " ", "é", "e\u{301}", "日本", "👍🏽", "İ", "ß", "\u{200b}", "|", "'", "!", "^", "$"];
    let keys = [
        UP, "\x1b[D", "\x1b[5~", "\x1b[3~", "\x1bb", "\x1bf", "\x1bd", "\x1bl", "\x1b\x7f", "\x01",
        "\x12", "\x17", "\x19", "\x7f",
    ];
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(1));
    let mut text = |from: &[&str], length| -> String {
        (0..length).map(|_| *random.choice(from).unwrap()).collect()
    };
    for _ in 0..20 {
        let commands: Vec<_> = (0..30).map(|_| format!("x{}x\n", text(&pieces, 20))).collect();
        sandbox.write(".bash_history", commands.concat());
        let typed: String = (0..20).map(|_| text(&pieces, 2) + &text(&keys, 2)).collect();
        let (status, output) = picked(&sandbox, "", &format!("{typed}\x05\x15\r"));
        assert_eq!(status, 0, "{typed:?}");
        assert!(commands.contains(&String::from_utf8(output).unwrap()), "{typed:?}");
    }
}

#[test]
fn it_needs_neither_stderr_nor_a_size() {
    let sandbox = home();
    let line = "stty rows 0 cols 0; exec histx pick prod >picked 2>errors";
    let mut finder = Terminal::start(&sandbox, &["sh", "-c", line], &[]);
    assert_eq!(finder.expect("1/7\n> prod").send("\r").exit_status(), 0);
    assert_eq!([sandbox.read("picked"), sandbox.read("errors")], [&b"ssh prod\n"[..], b""]);
}

#[test]
fn a_huge_command_or_query_does_no_harm() {
    let (sandbox, long) = (Sandbox::new(), "xé".repeat(40_000));
    sandbox.write(".bash_history", format!("echo {long} end\nls\n"));
    for query in ["'echo end'", &long[..600], &long] {
        assert_eq!(picked(&sandbox, query, "\r").1, format!("echo {long} end\n").as_bytes());
    }
    sandbox.write(".bash_history", "ls\n");
    let keys = format!("\x1b[200~{long}\x1b[201~\x01\x05\x15\r");
    assert_eq!(picked(&sandbox, "", &keys), (0, b"ls\n".into()));
}

#[test]
fn it_says_why_it_cannot_start() {
    let sandbox = home();
    let detached = |arguments: &[&str]| {
        Run::of(sandbox.command("setsid").args(["--wait", HISTX, "pick"]).args(arguments), "")
    };
    detached(&[]).assert_fails(1, "needs a terminal");
    detached(&["--file", "missing"]).assert_fails(1, "missing: No such file");
    detached(&["--file", "-"]).assert_fails(1, "no command to pick");
}
