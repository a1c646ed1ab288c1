//! The result of `:q`, read by the real shell, is the original text.

use crate::sandbox::{Run, Sandbox};

/// Each is one word in every dialect, once it is in double quotes.
const INSIDES: [&str; 12] = [
    "plain",
    "it's",
    "a  b",
    "$(touch pwned)",
    "`touch pwned`",
    "a!b !! !$",
    "*.[ch] ~ {a,b} =x",
    r"a\\b\\",
    "a\tb;c|d&e<f>g#h",
    "é語 $HOME %",
    "a\\\ntouch pwned",
    r"\\!'\\'",
];

/// What the interactive shell passes to `show` for this line, with a blank between arguments.
fn read_by(shell: &str, sandbox: &Sandbox, line: &[u8]) -> String {
    sandbox.write("show", r#"printf %s "$*" >shown"#);
    sandbox.write("shown", "");
    let args: &[&str] = match shell {
        "zsh" => &["-fi"],
        "bash" => &["--norc", "--noediting", "-i"],
        "tcsh" => &["-fi"],
        "nu" => &["-n", "-c", str::from_utf8(line).unwrap()],
        _ => &["--no-config"],
    };
    Run::of(sandbox.command("setsid").args(["-w", shell]).args(args), line);
    assert!(!sandbox.path("pwned").exists(), "{shell} ran a part of {}", line.escape_ascii());
    String::from_utf8(sandbox.read("shown")).unwrap()
}

#[test]
fn in_history() {
    let sandbox = Sandbox::new();
    for shell in ["zsh", "bash", "tcsh", "fish", "nu"] {
        for word in INSIDES.map(|inside| format!("\"{inside}\"")) {
            let line = sandbox
                .histx(&[
                    "--dialect",
                    shell,
                    "expand",
                    "--event",
                    &format!("x {word}"),
                    "sh show !$:q",
                ])
                .stdout;
            // zsh's `:q` starts a new argument at a tab, as it does at a blank.
            let word = if shell == "zsh" { word.replace('\t', " ") } else { word };
            assert_eq!(read_by(shell, &sandbox, &line), word, "{shell}: {}", line.escape_ascii());
        }
    }
}

#[test]
fn inside_tcshs_own_quotes() {
    let sandbox = Sandbox::new();
    for line in ["sh show \"<!$:q>\"", "sh show '<!$:q>'"] {
        let line = sandbox
            .histx(&["--dialect", "tcsh", "expand", "--event", "x \"it's $a !\"", line])
            .stdout;
        assert_eq!(read_by("tcsh", &sandbox, &line), "<\"it's $a !\">");
    }
}

#[test]
fn on_parameters() {
    let sandbox = Sandbox::new();
    for word in
        INSIDES.into_iter().chain(["'", "\"", "\\", "\x01\x7f\u{85}", "~root", "=ls", "^a", "\n"])
    {
        let quoted = sandbox.histx(&["modify", "--", ":q", word]).stdout;
        assert_eq!(read_by("zsh", &sandbox, &[b"sh show ", &quoted[..]].concat()), word);
    }
}
