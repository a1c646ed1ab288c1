//! `add`, `export`, `merge`, `check` and `repair`.

use std::{
    fs::{self, File},
    os::unix::process::ExitStatusExt,
    process::Stdio,
    thread,
    time::Duration,
};

use crate::sandbox::{HISTX, Run, Sandbox};

fn names(sandbox: &Sandbox) -> Vec<String> {
    let mut names: Vec<_> = fs::read_dir(sandbox.root())
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn add_follows_the_options_and_no_exported_size() {
    let sandbox = Sandbox::new();
    sandbox.write("h", "a\nb\n");
    let add = |options: &[&str], command| {
        let options = options.iter().flat_map(|option| ["-o", option]);
        Run::of(
            sandbox
                .command(HISTX)
                .args(options)
                .args(["--dialect", "bash", "--file", "h", "add", "--", command])
                .env("HISTFILESIZE", "1"),
            "",
        )
    };
    for (option, command) in [
        ("HISTCONTROL=ignoreboth", "b"),
        ("HISTCONTROL=ignoreboth", " x"),
        ("HISTIGNORE=l?:cd *", "ls"),
        ("HISTSIZE=1", "-c"),
    ] {
        add(&[option], command).text();
    }
    assert_eq!(sandbox.read("h"), b"a\nb\n-c\n");
    assert!(add(&["HISTFILESIZE=3"], "d\ne").stderr.contains("1 multi-line command"));
    assert_eq!(sandbox.read("h"), b"-c\nd\ne\n");
}

#[test]
fn export_counts_what_is_lost_and_replaces_no_other_history() {
    let sandbox = Sandbox::new();
    sandbox.write("h", ": 1700000000:5;a\n: 1700000001:7;b\n");
    sandbox.write("other", "precious\n");
    let export =
        |output| sandbox.histx(&["--file", "h", "export", "--to", "bash", "--output", output]);
    export("other").assert_fails(1, "other: the file exists");
    assert!(export("new").stderr.contains("2 durations dropped"));
    assert_eq!(
        (sandbox.read("new"), sandbox.read("other")),
        (b"#1700000000\na\n#1700000001\nb\n".to_vec(), b"precious\n".to_vec())
    );
    assert!(export("h").stderr.contains("backup: h.bak"));
    assert_eq!(sandbox.read("h"), sandbox.read("new"));
}

#[test]
fn merge_takes_any_formats_and_a_pipe() {
    let sandbox = Sandbox::new();
    sandbox.write("z", ": 1700000003:0;c\n: 1700000001:0;a\n");
    let fish = "- cmd: a\n  when: 1700000001\n- cmd: b\n  when: 1700000002\n";
    let merged =
        Run::of(sandbox.command(HISTX).args(["merge", "z", "/dev/stdin", "z", "--to", "nu"]), fish);
    assert_eq!(merged.text(), "a\nb\nc\n");
    sandbox.write("f", fish);
    sandbox.histx(&["merge", "z", "f", "--output", "f"]).text();
    assert_eq!(sandbox.read("f"), format!("{fish}- cmd: c\n  when: 1700000003\n").as_bytes());
    sandbox.histx(&["merge", "z", "missing", "--output", "out"]).assert_fails(1, "missing");
    assert_eq!(names(&sandbox), ["f", "z"]);
}

#[test]
fn check_finds_what_repair_mends() {
    let sandbox = Sandbox::new();
    sandbox.write("h", ": 1:0;a\n\0\0: 2:0;b\n");
    sandbox.write("h.bak", "an older backup");
    let histx = |command| sandbox.histx(&["--file", "h", command]);
    let checked = histx("check");
    assert!(checked.status == Some(1) && checked.stdout.starts_with(b"h: line 2: NUL"));
    histx("repair").text();
    assert_eq!([histx("check").text(), histx("repair").text()], ["h: no damage\n"; 2]);
    assert_eq!(names(&sandbox), ["h", "h.bak", "h.bak.1"]);
    assert_eq!(
        (sandbox.read("h"), sandbox.read("h.bak.1").len()),
        (b": 1:0;a\n: 2:0;b\n".to_vec(), 18)
    );
}

#[test]
fn a_full_disk_leaves_the_old_file() {
    let sandbox = Sandbox::new();
    let (old, long) = (": 1:0;a\n".repeat(60), "x".repeat(5_000));
    sandbox.write("h", &old);
    for args in [&["add", &long][..], &["export", "--to", "json", "--output", "h"]] {
        let limited = Run::of(
            sandbox
                .command("sh")
                .args(["-c", r#"ulimit -f 2; exec "$@""#, "sh", HISTX, "--file", "h"])
                .args(args),
            "",
        );
        limited.assert_fails(1, "h: ");
        assert_eq!(
            (sandbox.read("h"), names(&sandbox)),
            (old.clone().into(), vec!["h".to_owned()])
        );
    }
}

#[test]
fn a_signal_leaves_no_lock_behind() {
    let sandbox = Sandbox::new();
    // While this is held, histx sits with tcsh's lock file taken.
    let held = File::open(sandbox.write("h", "#+1700000000\na\n")).unwrap();
    held.lock().unwrap();
    let mut child = sandbox
        .command(HISTX)
        .args(["--file", "h", "add", "b"])
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while !sandbox.path("h.lock").is_symlink() {
        assert!(child.try_wait().unwrap().is_none());
        thread::yield_now();
    }
    rustix::process::kill_process(
        rustix::process::Pid::from_child(&child),
        rustix::process::Signal::TERM,
    )
    .unwrap();
    assert_eq!((child.wait().unwrap().signal(), names(&sandbox)), (Some(15), vec!["h".to_owned()]));
}

#[test]
fn writers_killed_at_random_points_never_damage_the_file() {
    let mut random = fastrand::Rng::with_seed(1);
    for format in ["zsh", "bash", "tcsh", "fish", "json"] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "seed",
            (0..3_000)
                .map(|index| format!(": {}:0;echo {index}\n", 1_700_000_000 + index))
                .collect::<String>(),
        );
        sandbox.histx(&["--file", "seed", "export", "--to", format, "--output", "h"]).text();
        let mut before = sandbox.read("h");
        for _ in 0..12 {
            let adds = random.bool();
            let args: &[&str] = if adds {
                &["add", "echo new"]
            } else {
                &["export", "--to", format, "--output", "h"]
            };
            let mut child =
                sandbox.command(HISTX).args(["--file", "h"]).args(args).spawn().unwrap();
            thread::sleep(Duration::from_micros(random.u64(..if adds { 12_000 } else { 60_000 })));
            child.kill().unwrap();
            child.wait().unwrap();
            let after = sandbox.read("h");
            assert!(after.starts_with(&before), "{format}");
            sandbox.histx(&["--file", "h", "check"]).text();
            before = after;
        }
        // The lock of a killed histx holds nobody up.
        sandbox.histx(&["--file", "h", "add", "echo last"]).text();
    }
}
