//! histx sees the shell's file and its unsaved commands, and the shell goes on as without the hook.

use super::{FILE, Live, PLAIN, SETUPS, home, saved_echoes};
use crate::sandbox::Sandbox;

#[test]
fn every_command_is_seen_once_and_saved_once() {
    // With two terminals, bash itself doubles commands under these.
    let reading = [
        ("bash", "PROMPT_COMMAND='history -n'"),
        ("bash", "PROMPT_COMMAND='history -a; history -n'"),
    ];
    for &setup in SETUPS.iter().chain(&reading) {
        let sandbox = home("echo word-old\n");
        let mut shell = Live::start(&sandbox, setup);
        shell.run("echo word-new");
        for line in
            ["histx search --regex 'o word-[a-z]'", "histx search --regex 'o word-[a-z]' | cat"]
        {
            let found = shell.run(line);
            let found: Vec<_> = found.lines().filter_map(|line| line.split_once("echo ")).collect();
            assert_eq!(found.iter().map(|it| it.1).collect::<Vec<_>>(), ["word-old", "word-new"]);
        }
        assert_eq!(shell.run("printf '%s\\n' \"$(histx --print r echo)\""), "echo word-new");
        assert_eq!(shell.run("histx r new=newer echo"), "echo word-newer\nword-newer");
        shell.run("echo last");
        shell.run("(histx add 'echo a' | cat; histx add 'echo b' | cat); x=$(histx add 'echo c')");
        shell.run("echo end");
        shell.exit();
        let expected = ["word-old", "word-new", "word-newer", "last", "a", "b", "c", "end"];
        assert_eq!(saved_echoes(&sandbox), expected);
    }
}

#[test]
fn reading_leaves_the_file_alone() {
    for setup in PLAIN {
        let sandbox = home("echo old\n");
        let mut shell = Live::start(&sandbox, setup);
        shell.run_all(&["echo new", "histx search new", "histx stats"]);
        assert!(shell.run("histx fc -l 1").contains("echo new"));
        let plan = shell.run("histx delete --match 'echo n*' --dry-run");
        assert!(plan.contains("2  echo new") && plan.contains("would remove 1 event"), "{plan}");
        assert_eq!(sandbox.read(FILE), b"echo old\n");
    }
}

#[test]
fn the_hooks_descriptor_is_not_taken_for_a_history() {
    for setup in PLAIN {
        let sandbox = home("echo old\n");
        let mut shell = Live::start(&sandbox, setup);
        for line in ["histx search --secrets", "histx delete --secrets --all --yes"] {
            let said = shell.run(line);
            assert!(said.contains("histx: checked commands\n"), "{said}");
        }
    }
}

#[test]
fn the_first_session_has_no_file_yet() {
    for setup in PLAIN {
        let sandbox = Sandbox::new();
        sandbox.write("store/other", "");
        let mut shell = Live::start(&sandbox, setup);
        shell.run("echo first");
        assert_eq!(shell.run("histx r"), "echo first\nfirst");
    }
}

#[test]
fn the_shells_own_expansion_status_and_keys_are_untouched() {
    for (name, settings, key) in [
        ("zsh", "bindkey -e", "bindkey '^R'"),
        ("bash", "PROMPT_COMMAND='seen=$?'", "bind -q reverse-search-history"),
    ] {
        let sandbox = home("echo old\n");
        let mut shell = Live::start(&sandbox, (name, settings));
        shell.run_all(&["echo one two", "histx add true"]);
        assert_eq!(shell.run("echo !-2:$ !1:$"), "echo two old\ntwo old");
        shell.run("histx add false; (exit 75)");
        assert_eq!(shell.run("echo $? ${seen-75}"), "75 75");
        shell.run("echo >>runs; (exit 75)");
        assert!(shell.run("histx r; echo $?").ends_with("\n75"));
        assert_eq!(sandbox.read("runs"), b"\n\n");
        assert_eq!(shell.run("histx search --regex 'no{2}'; echo $?"), "1");
        assert_eq!(shell.run("env | grep -c HIST"), "0");
        let bound = shell.run(key);
        assert!(bound.contains("search-backward") || bound.contains(r#""\C-r""#), "{bound}");
    }
}

#[test]
fn a_job_in_the_background_does_not_save_its_old_list() {
    for setup in PLAIN {
        let sandbox = home("");
        let mut shell = Live::start(&sandbox, setup);
        shell.run_all(&[
            "mkfifo go; echo before",
            "(read -r _ <go; histx add 'echo job') &",
            "echo during",
            "printf '\\n' >go; wait",
            "echo after",
        ]);
        shell.exit();
        assert_eq!(saved_echoes(&sandbox), ["job", "during", "after"]);
        assert_eq!(String::from_utf8_lossy(&sandbox.read(FILE)).matches("before").count(), 1);
    }
}
