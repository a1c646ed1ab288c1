//! What the gate refuses, and what it keeps.

use std::{fs, os::unix::fs::PermissionsExt};

use super::{histx, names};
use crate::sandbox::{HISTX, Run, Sandbox};

const ZSH: &str = ": 1700000000:0;ls\n: 1700000060:0;make\n";
const FISH: &str = "- cmd: fishy\n  when: 1600000000\n";

fn sh(sandbox: &Sandbox, line: &str) -> Run {
    Run::of(sandbox.command("/bin/sh").args(["-c", line]).env("histx", HISTX), "")
}

#[test]
fn a_secret_takes_only_its_own_command_from_a_session_with_no_stamps() {
    let cases = [
        ("a\nb\nexport T=s3cret\n", "a\nb\n"),
        ("export T=s3cret\na\n#1 todo\nb\n", "a\n#1 todo\nb\n"),
        ("a\ncat <<E\nuser\ns3cret\nE\n\nb\n", "a\nb\n"),
        ("a\nif x; then\n  y s3cret\nfi\nlogin \\\n s3cret\nb\n", "a\nb\n"),
        ("echo it's\nlogin s3cret\nb\n", "echo it's\nb\n"),
    ];
    for (session, left) in cases {
        let (sandbox, file) =
            (Sandbox::new(), |lines| format!("#1700000000\n{lines}#1700000900\nz\n"));
        sandbox.write(".bash_history", file(session));
        histx(&sandbox, &[("SHELL", "bash")], "delete --contains s3cret").text();
        assert_eq!(String::from_utf8(sandbox.read(".bash_history")).unwrap(), file(left));
        // Several lines that go may have been several commands.
        let takes_lines =
            session.lines().filter(|line| !line.is_empty()).count() > left.lines().count() + 1;
        let backup = std::fs::read_to_string(sandbox.path(".bash_history.bak")).ok();
        assert_eq!(
            backup.map(|it| it.contains("s3cret")),
            takes_lines.then_some(false),
            "{session}"
        );
    }
}

#[test]
fn commands_that_only_seem_to_be_one_with_a_secret_are_kept_in_a_backup() {
    let (sandbox, between) = (Sandbox::new(), "make\n".repeat(4));
    let session = format!("a\necho it's\n{between}login s3cret\necho don't\nb");
    sandbox.write(".bash_history", format!("#1700000000\n{session}\n#1700000900\nz\n"));
    let done = histx(&sandbox, &[("SHELL", "bash")], "delete --contains s3cret");
    assert!(done.status == Some(0) && done.stderr.contains(".bash_history.bak"), "{done:?}");
    assert_eq!(sandbox.read(".bash_history"), b"#1700000000\na\nb\n#1700000900\nz\n");
    let saved = histx(&sandbox, &[], "export .bash_history.bak --to bash").text();
    assert!(saved.contains(&session.replace("s3cret", "***")), "{saved}");
}

#[test]
fn deleting_such_a_session_by_its_number_keeps_a_backup() {
    let sandbox = Sandbox::new();
    sandbox.write(".bash_history", "#1700000000\na\nb\n#1700000900\nz\n");
    assert!(
        histx(&sandbox, &[("SHELL", "bash")], "history -d 1").stderr.contains(".bash_history.bak")
    );
}

#[test]
fn a_backup_beside_a_secret_does_not_have_it() {
    let sandbox = Sandbox::new();
    // tcsh's format cannot hold the command of the part that was joined on.
    sandbox.write("h", "#+1700000000\nlogin s3cret\n: 1700000001:0;a\\\nb\n: 1700000002:0;c\n");
    let done = histx(&sandbox, &[], "delete h --contains s3cret");
    assert!(done.status == Some(0) && done.stderr.contains("backup: h.bak"), "{done:?}");
    assert_eq!(
        histx(&sandbox, &[], "export h.bak --to zsh").text(),
        ": 1700000001:0;a\\\nb\n: 1700000002:0;c\n"
    );
}

#[test]
fn on_a_guess_no_byte_changes_that_was_not_selected() {
    let old = "\u{feff}import os\r\n\r\nlogin(\"日本\", \"s3cret\")\r\n: x\n\\: y\ncd C:\\\nend";
    let cases = [
        ("delete @ --mask --contains s3cret", old.replace("s3cret", "***")),
        ("delete @ --contains os", old.replace("import os\r\n", "")),
        ("merge @ other --output @", format!("{old}\nprint('語')\n")),
        ("--file @ add 語", format!("{old}\n語\n")),
    ];
    for (shell, name) in
        [("zsh", "notes"), ("bash", "notes"), ("nu", "notes"), ("zsh", ".sqlite_history")]
    {
        for (line, expected) in &cases {
            let sandbox = Sandbox::new();
            sandbox.write(name, old);
            sandbox.write("other", "print('語')\n");
            histx(&sandbox, &[("SHELL", shell)], &line.replace('@', name)).text();
            assert_eq!(&String::from_utf8_lossy(&sandbox.read(name)), expected, "{shell}");
        }
    }
}

#[test]
fn what_is_plainly_something_else_is_refused() {
    let cases = [
        (".zshrc.pre-oh-my-zsh", "export EDITOR=vi\n", "start-up file"),
        (".bashrc~", "ls\n", "start-up file"),
        (".zsh_aliases", "alias g=git\n", "start-up file"),
        ("deploy.sh", "make\n", "a script"),
        ("deploy", "#!/bin/sh\nmake\n", "a script"),
        ("runnable", "make\n", "a script"),
        ("history.py", "print(1)\n", "a script"),
        ("prompt.zsh", "# mine\nsetopt x\nls\n", "a script"),
        ("functions/history.fish", "function history\n  builtin history\nend\n", "a script"),
        (".bashrc.d/history", "# mine\nHISTSIZE=9\n", "a script"),
        ("HISTORY.md", "Fixed a bug\n", "a document"),
        (".z", "/srv|4|1700000000\n", "another program"),
        (".zcompdump-host-5.9", "#files: 9\n", "another program"),
        ("Makefile", "all:\n", "a script"),
        (".ssh/known", "host key\n", "settings"),
        (".npmrc", "a=b\n", "settings"),
        ("tool", "# mine\n[core]\nname\n", "settings"),
        ("values", "a: 1\nb: 2\n", "settings"),
        ("package.json", "{\"name\":\"app\"}\n", "not in the json format"),
        ("tasks.json", "{\"command\":\"make\",\"label\":\"build\"}\n", "settings"),
        ("server.log", "{\"level\":\"info\"}\n", "another program"),
        (".lesshst", ".less-history-file:\n.search\n", "another program"),
    ];
    for (name, content, cause) in cases {
        let sandbox = Sandbox::new();
        sandbox.write(".zsh_history", ZSH);
        let mode = if name == "runnable" { 0o755 } else { 0o644 };
        fs::set_permissions(sandbox.write(name, content), fs::Permissions::from_mode(mode))
            .unwrap();
        for line in
            ["--file @ add ls", "merge .zsh_history @ --output @", "fc -W @", "delete @ --match *"]
        {
            histx(&sandbox, &[], &line.replace('@', name)).assert_fails(1, cause);
            assert_eq!((sandbox.read(name), names(&sandbox).len()), (content.into(), 2), "{line}");
        }
    }
}

#[test]
fn a_history_with_an_odd_name_or_start_stays_writable() {
    let cases = [
        ("notes.txt", "buy milk\n"),
        ("laptop.zsh", "ls\nmake\n"),
        ("saved.sh", ZSH),
        (".bash_history", "#!/bin/sh\nls\n"),
        (".bash_history", "<?xml?>\nls\n"),
        (".bash_history.host.pl", "ls\n"),
        (".python_history", "10  * 3\n11  * 3\n"),
        (".python_history", "a = 1\nb = 2\n"),
    ];
    for (name, content) in cases {
        let sandbox = Sandbox::new();
        sandbox.write(name, content);
        histx(&sandbox, &[], &format!("--file {name} add pwd")).text();
        assert!(
            sandbox.read(name).starts_with(content.as_bytes())
                && sandbox.read(name).ends_with(b"pwd\n")
        );
    }
}

#[test]
fn a_file_gets_no_format_that_is_not_its_own() {
    let cases = [
        (
            "merge .zsh_history fish_history --format zsh --output fish_history",
            "in the fish format, not zsh",
        ),
        (
            "merge .zsh_history fish_history --format zsh --output .zsh_history",
            "in the fish format, not zsh",
        ),
        ("--format bash add ls --file .zsh_history", "in the zsh format, not bash"),
        ("--format fish add ls --file .bash_history", "not in the fish format"),
        ("--format zsh add ls --file .bash_history", "format, not zsh"),
        ("export .zsh_history --to fish --output .zsh_history", "format, not fish"),
        ("export .zsh_history --to json --output .histfile", "format, not json"),
        ("merge mine --to fish --output mine", "format, not fish"),
    ];
    let files =
        [(".bash_history", "ls\n"), (".zsh_history", ZSH), ("fish_history", FISH), ("mine", ZSH)];
    for (line, cause) in cases {
        let sandbox = Sandbox::new();
        files.iter().for_each(|(name, content)| _ = sandbox.write(name, content));
        histx(&sandbox, &[("HISTFILE", "mine")], line).assert_fails(1, cause);
        assert_eq!(names(&sandbox), files.map(|(name, _)| name));
        assert!(
            files.iter().all(|(name, content)| sandbox.read(name) == content.as_bytes()),
            "{line}"
        );
    }
}

#[test]
fn the_file_that_the_users_shell_will_read_is_made_in_its_format() {
    let (sandbox, tcsh) = (Sandbox::new(), [("SHELL", "tcsh")]);
    sandbox.write("z", ": 1700000000:0;ls\n");
    histx(&sandbox, &tcsh, "export z --to fish --output .history").assert_fails(1, "not fish");
    histx(&sandbox, &tcsh, "merge z .history --output .history").text();
    assert_eq!(sandbox.read(".history"), b"#+1700000000\nls\n");
}

#[test]
fn trimming_an_archive_that_is_appended_to_keeps_a_backup() {
    let sandbox = Sandbox::new();
    sandbox.write("h", "a\nb\n");
    sandbox.write("archive", "old\n");
    for file in ["archive", "new"] {
        histx(&sandbox, &[], &format!("--file h -o SAVEHIST=1 fc -A {file}")).text();
    }
    assert_eq!(names(&sandbox), ["archive", "archive.bak", "h", "new"]);
    assert!(sandbox.read("archive.bak").starts_with(b"old\n"));
}

#[test]
fn writing_the_list_over_other_commands_keeps_a_backup() {
    for (shell, line) in [("zsh", "fc -W"), ("bash", "history -w")] {
        for (old, is_lost) in [
            (": 1500000000:0;archived\n", true),
            ("a note\n", true),
            (": 1700000000:0;ls\n", false),
        ] {
            let sandbox = Sandbox::new();
            sandbox.write("h", ZSH);
            sandbox.write("other", old);
            let done = histx(&sandbox, &[("SHELL", shell)], &format!("--file h {line} other"));
            assert_eq!(
                (done.status, done.stderr.contains("backup: other.bak")),
                (Some(0), is_lost)
            );
            assert_eq!(fs::read(sandbox.path("other.bak")).ok(), is_lost.then(|| old.into()));
        }
    }
}

#[test]
fn stdout_must_not_be_an_input() {
    for line in [
        "merge h other",
        "merge - other <h",
        "export h --to zsh",
        "--file h fc -l 1",
        "merge h --output /dev/fd/3 3",
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("h", ZSH);
        sandbox.write("other", FISH);
        let line = if line.ends_with('3') { line.to_owned() } else { format!("{line} ") };
        sh(&sandbox, &format!("$histx {line}>>h")).assert_fails(1, "also an input");
        assert_eq!(sandbox.read("h"), ZSH.as_bytes());
        sh(&sandbox, &format!("$histx {line}>h")).assert_fails(1, "type in that shell: fc -W");
    }
}

#[test]
fn a_dry_run_prints_the_plan() {
    let sandbox = Sandbox::new();
    sandbox.write("h", ZSH);
    sandbox.write("notes", "a\nb\n");
    let plans = [
        "merge h notes --output h",
        "--file h fc -W notes",
        "--file notes add c",
        "delete h --contains ma --mask",
    ]
    .map(|line| format!("$ {line}\n{}", histx(&sandbox, &[], &format!("--dry-run {line}")).stderr));
    insta::assert_snapshot!(plans.join("\n"));
}

#[test]
fn times_that_are_finer_than_seconds_are_kept_in_a_backup() {
    let cases = [
        ("{\"command\":\"a\",\"time\":1700000001.25}\n", true),
        ("{\"command\":\"a\",\"time\":\"2023-11-14T23:13:21+01:00\"}\n", true),
        ("#1700000001250\na\n", true),
        ("\n# 2023-11-14 22:13:21.250000\n+a\n", true),
        ("\n# 2023-11-14 22:13:21.000000\n+a\n", false),
        ("{\"time\": 1700000001, \"command\": \"a\"}\n", false),
        ("#+0900000001\na\n", false),
    ];
    for (content, has_backup) in cases {
        let sandbox = Sandbox::new();
        sandbox.write("h", content);
        sandbox.write("other", ZSH);
        histx(&sandbox, &[], "merge h other --output h").text();
        assert_eq!(names(&sandbox).len(), 2 + usize::from(has_backup), "{content}");
    }
}

#[test]
fn a_size_far_below_that_of_the_file_keeps_a_backup() {
    for line in ["add pwd", "fc -W"] {
        for (size, has_backup) in [(2, true), (10, false)] {
            let sandbox = Sandbox::new();
            sandbox.write("h", ZSH.repeat(6));
            let done = histx(&sandbox, &[], &format!("--file h -o SAVEHIST={size} {line}"));
            assert_eq!(sandbox.read("h").split(|&byte| byte == b'\n').count(), size + 1);
            assert_eq!(done.stderr.contains("backup: h.bak"), has_backup, "{line} {size}");
        }
    }
}

#[test]
fn lines_that_only_a_guess_joins_to_a_secret_are_kept_in_a_backup() {
    let sandbox = Sandbox::new();
    sandbox.write("old", "ls\ncd C:\\\nlogin s3cret\npwd\n");
    let done = histx(&sandbox, &[("SHELL", "zsh")], "delete old --contains s3cret");
    assert!(done.status == Some(0) && done.stderr.contains("backup: old.bak"), "{done:?}");
    assert_eq!(sandbox.read("old"), b"ls\npwd\n");
    let saved = histx(&sandbox, &[], "export old.bak --to nu").text();
    assert_eq!(saved, "ls\ncd C:<\\n>login ***\npwd\n");
}
