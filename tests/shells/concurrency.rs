//! Several histx writers append and delete while shells keep starting, rewriting the file and exiting.

use std::{
    sync::atomic::{AtomicUsize, Ordering},
    thread,
};

use crate::{
    read_back::file_of,
    sandbox::{Run, Sandbox},
};

const SHELLS: usize = 25;
const WRITERS: usize = 3;

/// `run_shell` records `echo shell-N` and rewrites the file.
fn no_event_is_lost(shell: &str, rc: (&str, &str), run_shell: impl Fn(&Sandbox, usize) + Sync) {
    let (sandbox, finished) = (Sandbox::new(), AtomicUsize::new(0));
    sandbox.write(rc.0, rc.1);
    sandbox.write(file_of(shell), "");
    let run = |args: &[&str]| {
        sandbox.histx(&[&["--dialect", shell, "--file", file_of(shell)], args].concat())
    };
    let histx = |args: &[&str]| run(args).text();
    let write = |writer| {
        let commands = (0..)
            .map(|index| format!("echo histx-{writer}-{index}"))
            .take_while(|_| finished.load(Ordering::SeqCst) == 0);
        let add = |command: &String| {
            histx(&["add", command]);
            if writer == 0 {
                histx(&["add", "secret"]);
                // A shell that exits just afterwards may save the secret again.
                let done = run(&["delete", "--contains", "secret"]);
                assert!(
                    done.status == Some(0) || done.stderr.contains("still has the text"),
                    "{done:?}"
                );
            }
        };
        commands.inspect(add).collect::<Vec<_>>()
    };
    let added: Vec<_> = thread::scope(|scope| {
        let writers: Vec<_> =
            (0..WRITERS).map(|writer| scope.spawn(move || write(writer))).collect();
        let shells =
            scope.spawn(|| (0..SHELLS).for_each(|index| run_shell(&sandbox, index))).join();
        finished.store(1, Ordering::SeqCst);
        shells.unwrap();
        writers.into_iter().flat_map(|writer| writer.join().unwrap()).collect()
    });
    let saved = histx(&["export", "--to", "nu"]);
    let saved: std::collections::HashSet<_> = saved.lines().collect();
    let from_shells = (0..SHELLS).map(|index| format!("echo shell-{index}"));
    let lost: Vec<_> = added
        .iter()
        .cloned()
        .chain(from_shells)
        .filter(|command| !saved.contains(&command[..]))
        .collect();
    assert!(lost.is_empty() && added.len() >= SHELLS, "{shell} lost {lost:?} of {}", added.len());
    histx(&["check"]);
}

/// With no controlling terminal, so that it does not take the one the tests run on.
fn interactive(sandbox: &Sandbox, words: &[&str], input: &str) {
    Run::of(sandbox.command("setsid").arg("-w").args(words), input).text();
}

#[test]
fn zsh() {
    let rc = "HISTFILE=~/h HISTSIZE=100000 SAVEHIST=100000; setopt appendhistory extendedhistory";
    no_event_is_lost("zsh", (".zshrc", rc), |sandbox, index| {
        interactive(sandbox, &["zsh", "-di"], &format!("echo shell-{index}\nexit\n"))
    });
}

#[test]
fn tcsh_with_merge_and_lock() {
    let rc = "set histfile=~/h history=100000 savehist=(100000 merge lock)\n";
    no_event_is_lost("tcsh", (".tcshrc", rc), |sandbox, index| {
        interactive(sandbox, &["tcsh", "-i"], &format!("echo shell-{index}\nexit\n"))
    });
}

#[test]
fn fish() {
    no_event_is_lost(
        "fish",
        (".config/fish/config.fish", "set fish_greeting; function fish_prompt; echo -n '>'; end"),
        |sandbox, index| {
            for folder in
                [".local/share/fish/generated_completions", ".cache/fish/generated_completions"]
            {
                std::fs::create_dir_all(sandbox.path(folder)).unwrap();
            }
            let mut terminal = crate::terminal::Terminal::start(sandbox, &["fish"], &[]);
            terminal
                .expect(">")
                .enter(&format!("echo shell-{index}"), &format!("\nshell-{index}\n>"))
                .enter("echo gone", "\ngone\n>");
            terminal
                .send("history delete --exact --case-sensitive 'echo gone'; history save; exit\r");
            assert_eq!(terminal.exit_status(), 0);
        },
    );
}
