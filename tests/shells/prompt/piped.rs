//! Lines piped into `histx shell`, over each shell. What is expected is what that shell prints itself.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::sandbox::{HISTX, Run, Sandbox};

const ALL: [&str; 6] = ["dash", "busybox", "bash", "zsh", "ksh", "mksh"];

pub fn typed(sandbox: &Sandbox, shell: &str, arguments: &[&str], input: &str) -> String {
    let done =
        Run::of(sandbox.command(HISTX).arg("shell").args(arguments).env("SHELL", shell), input);
    String::from_utf8_lossy(&done.stdout).into_owned()
}

#[track_caller]
pub fn check(shells: &[&str], input: &str, expected: &str) {
    for shell in shells {
        assert_eq!(typed(&Sandbox::new(), shell, &[], input), expected, "{shell}: {input}");
    }
}

/// Each line of `cases` has what was typed at a real shell, and what that printed and left in files.
pub fn replay(cases: &str) {
    #[derive(Deserialize)]
    struct Case {
        dialect: String,
        options: Vec<String>,
        #[serde(default)]
        files: BTreeMap<String, String>,
        stdin: String,
        stdout: String,
        #[serde(default)]
        after: BTreeMap<String, String>,
    }
    for line in cases.lines() {
        let (case, sandbox): (Case, _) = (serde_json::from_str(line).unwrap(), Sandbox::new());
        case.files.iter().for_each(|(name, content)| _ = sandbox.write(name, content));
        let mut arguments = vec!["--dialect", &case.dialect];
        arguments.extend(case.options.iter().flat_map(|option| ["-o", option]));
        assert_eq!(typed(&sandbox, &case.dialect, &arguments, &case.stdin), case.stdout, "{line}");
        for (name, content) in &case.after {
            assert_eq!(String::from_utf8_lossy(&sandbox.read(name)), *content, "{line}");
        }
    }
}

#[test]
fn commands_of_several_lines_do_as_the_shells_were_recorded_doing() {
    replay(include_str!("typed.jsonl"));
}

#[test]
fn the_shell_itself_says_where_a_command_ends() {
    check(&ALL, "printf '[%s]' \"$(cat <<'NOTE'\necho RAN\nNOTE\n)\"\n", "[echo RAN]");
    check(&ALL, "if false; then cat <<NOTE\necho RAN\nNOTE\nfi\n", "");
    check(&ALL, "false &&\necho RAN\nwhile false\ndo\necho RAN\ndone\n", "");
    check(&ALL, "for pet in cat dog\ndo echo $pet\ndone\n", "cat\ndog\n");
    check(&["bash", "zsh"], "cat <(cat <<NOTE\necho RAN\nNOTE\n)\n", "echo RAN\n");
    check(
        &["dash", "busybox", "bash", "zsh"],
        "alias begin='{'\nfalse && begin\necho RAN\n}\n",
        "",
    );
    check(&["zsh"], "alias -g QQ=\\\"\necho QQ kiwi \"\nfc -ln -1\n", " kiwi \necho QQ kiwi \"\n");
}

#[test]
fn a_command_that_an_alias_opens_is_one_event_folded_as_by_bash() {
    let aliases =
        r#"alias loop='while false; do' end=done again=loop q=': "' s=": '" c='command '"#;
    for (lines, event) in [
        ("loop echo x\ndone", "loop echo x; done"),
        (": && again\n:\nend", ": && again :; end"),
        ("q\n\n# a\nb\"", "q\n\n# a\nb\""),
        ("{\nc s\nb'\n: q\n}", "{ c s\nb'; : q; }"),
        ("{ : '\nq\n'\n\\: q\n}", "{ : '\nq\n'; \\: q; }"),
    ] {
        for shell in &ALL[..4] {
            let input = format!("{aliases}\n{lines}\nfc -ln -1\n");
            let listed = typed(&Sandbox::new(), shell, &["--dialect", "bash"], &input);
            assert_eq!(listed, format!("\t {event}\n"), "{shell}");
        }
    }
    let settings = "alias loop='while false; do'; shopt -s lithist; HISTCONTROL=ignorespace";
    check(
        &["bash"],
        &format!("{settings}\nloop :\ndone\n loop :\ndone\nfc -ln -1\n"),
        "\t loop :\ndone\n",
    );
    // histx does not follow a global alias, but the shell has read one command.
    let input = "alias -g Q='|'\n: Q\n:\nfc -ln -1\n";
    assert_eq!(typed(&Sandbox::new(), "zsh", &["--dialect", "bash"], input), "\t : Q\n:\n");
}

#[test]
fn a_failure_or_a_print_drops_what_the_dialect_drops() {
    check(&["bash"], "if false; then\n: !absent\necho RAN\nfi\n", "");
    check(&["bash"], ": kiwi\n{\n: !$:p\necho after\n}\n", "after\n");
    check(&["dash", "zsh", "mksh"], "(exit 3)\n{ echo RAN\n: !absent\necho $?\n", "3\n");
    check(&ALL[..2], ": kiwi\nif : !$:p\nthen echo RAN\nfi\necho $? !$\n", "0 fi\n");
    check(&["zsh", "ksh"], "trap : INT\ncat <<NOTE !$:p\nRAN\nNOTE\necho end\n", "end\n");
    check(&["zsh"], ": kiwi\n{ : !\"\necho !$\n}\n", "!$\n");
    check(&["zsh"], ": kiwi\n: plum\n{ : !1:0\necho !$\n}\n", "kiwi\n");
}

#[test]
fn the_shell_beneath_expands_nothing_again() {
    let input =
        ": x a@@ @a@b\necho !:2:s/@@/!!/\n{ :\necho !-2:2:s/@@/!!/\n}\n!-3:3:gs/@/^/\necho $?\n";
    let settings = |shell| match shell {
        "zsh" => &["setopt banghist", "emulate -R zsh", "emulate sh", "unset histchars"][..],
        "bash" => &["set -H; :", "unset histchars"],
        "ksh" => &["set -H; :"],
        _ => &[],
    };
    for shell in ALL {
        for setting in [":"].iter().chain(settings(shell)) {
            check(&[shell], &format!("{setting}\n{input}"), "a!!\na!!\n127\n");
        }
    }
    for (shell, name) in [("bash", ".bashrc"), ("zsh", ".zshrc")] {
        let sandbox = Sandbox::new();
        sandbox.write(name, settings(shell)[0]);
        assert_eq!(typed(&sandbox, shell, &["--rc"], input), "a!!\na!!\n127\n", "{shell}");
    }
    check(&["bash"], ": a@@; PROMPT_COMMAND+=('set -H')\necho !:1:s/@@/!!/\n", "a!!\n");
    check(&["zsh"], "histchars=@^#\necho @@\necho $histchars\n", "histchars=@^#\n@^#\n");
    check(&["zsh"], "setopt interactivecomments\nhistchars='!^%'\necho a # b % c\n", "a # b\n");
}

#[test]
fn over_zsh_a_backslash_before_a_bang_goes_where_zsh_takes_it_off() {
    for (input, expected) in [
        (r#"print -r "a\!" 'b\!' \\!c "\\!d" `print -r "e\!"`"#, r"a! b\! !c \!d e!"),
        (r#"print -r "$(print -r "a\!")" "b\!" $(cat <(print -r "c\!"))"#, r"a\! b! c\!"),
        (r#"print -r "a\!" !" "b\!" "c!""#, r"a! b\! c!"),
        ("print -r \"a\n\\!\" '\n\\!' \"\\!\"", "a\n! \n\\! !"),
        ("cat <<END; print -r \"\\!\"\n\\!\nEND", "\\!\n!"),
        ("histchars=@^#\nprint -r \"\\@ \\!\"", r"@ \!"),
        ("print -r \"a\\!\"\nr", "a!\na!"),
        ("unsetopt banghist\nprint -r \"\\!\"", r"\!"),
    ] {
        check(&["zsh"], &format!("{input}\n"), &format!("{expected}\n"));
    }
}

#[test]
fn one_command_leaves_for_the_next_what_it_would_in_the_shell() {
    let native = ["dash", "busybox", "bash", "zsh"];
    let last = ": last\necho $_\n(exit 3)\n\necho $?\n";
    check(&[&native[..], &["mksh"]].concat(), last, "last\n3\n");
    check(&["ksh"], last, "/dev/null/unknown\n3\n");
    check(&native, "set -eu\nfalse && :\necho $?\nfalse\necho RAN\n", "1\n");
    check(&native, "exec 7>seven 2>log\necho a >&7; echo b >&2\ncat seven log\n", "a\nb\n");
    check(&["bash"], "false | true\necho ${PIPESTATUS[*]}\n", "1 0\n");
    check(&["zsh"], "false | true\necho $pipestatus\n", "1 0\n");
}

#[test]
fn the_end_of_input_gives_the_last_status() {
    let sandbox = Sandbox::new();
    for shell in ALL {
        let done = Run::of(sandbox.command(HISTX).arg("shell").env("SHELL", shell), "(exit 5)\n");
        assert_eq!(done.status, Some(5), "{shell}");
    }
}

#[test]
fn the_prompt_outlives_the_loss_of_its_hook() {
    check(&["bash"], "PROMPT_COMMAND=:\necho a\nunset PROMPT_COMMAND\necho !-2:1\n", "a\na\n");
    check(&["zsh"], "precmd_functions=() preexec_functions=()\necho a\necho !$\n", "a\na\n");
}

#[test]
fn the_editor_of_the_bash_beneath_stays_out() {
    for setting in ["set -o vi", "set -o emacs", "shopt -so vi", "set -eu -o vi"] {
        let input = format!("{setting}; ! : last\necho $? $_ 'a\tb'\n");
        check(&["bash"], &input, "1 last a\tb\n");
    }
    let sandbox = Sandbox::new();
    sandbox.write(".bashrc", "set -o vi\n");
    assert_eq!(typed(&sandbox, "bash", &["--rc"], "echo 'a\tb'\n"), "a\tb\n");
    let sourced = typed(&sandbox, "bash", &[], ". ./.bashrc; ! : last\necho $? 'a\tb'\n");
    assert_eq!(sourced, "1 a\tb\n");
}

#[test]
fn bash_outlives_a_syntax_error_in_a_substitution() {
    for faulty in ["echo $(fi)", "cat <(\n: ||\n)", "echo \"$(\nfi", "set -o posix\necho $(fi)"] {
        check(&["bash"], &format!("{faulty}\necho \"a\"\necho 'b'\n"), "a\nb\n");
    }
}

#[test]
fn zsh_still_asks_for_more_under_local_options() {
    for setting in ["setopt localoptions", "emulate ksh"] {
        let command = "{\necho ${options[localoptions]} ${options[promptsubst]}\n}\n";
        check(&["zsh"], &format!("{setting}\n{command}"), "on off\n");
    }
}

#[test]
fn settings_typed_at_the_prompt_take_effect() {
    let secret = "set +o history\n: secret\nset -o history\nhistory | grep -c 'secre[t]'\n";
    check(&["bash", "dash"], secret, "0\n");
    check(&["bash", "dash"], "set +H\necho kiwi!!\nset -H\necho !$\n", "kiwi!!\n-H\n");
    check(&["zsh", "dash"], "unsetopt banghist\necho kiwi!!\n", "kiwi!!\n");
    check(
        &["bash", "zsh", "dash"],
        "histchars='@^#'\necho a!! @@:0:s/=/-/:s/h/H/\n",
        "a!! Histchars-@^#\n",
    );
    check(&["bash"], ": a\n: b\nHISTSIZE=1\nhistory\n", "    3  history\n");
    check(&["bash"], "shopt -s lithist\n{ :\n}\nhistory 2\n", "    2  { :\n}\n    3  history 2\n");
    check(
        &["bash"],
        "echo ferret >pets\nHISTFILE=pets history -r\nhistory | grep -cx '.* ferret'\n",
        "1\n",
    );
    check(
        &["bash", "zsh", "dash"],
        ": a\necho $HISTCMD\nfc -p 2>/dev/null || history -c\necho $HISTCMD\n",
        "2\n1\n",
    );
    let tcsh = typed(
        &Sandbox::new(),
        "dash",
        &["--dialect", "tcsh"],
        "set histlit\n: !!:0\nhistory -h 2\n",
    );
    assert_eq!(tcsh, ": !!:0\nhistory -h 2\n");
}

#[test]
fn histfile_says_where_commands_go() {
    for shell in ALL {
        for input in ["unset HISTFILE\n: secret\n", ": secret\nunset HISTFILE; exit\n"] {
            let sandbox = Sandbox::new();
            sandbox.write("h", "old\n");
            typed(&sandbox, shell, &["--file", "h"], input);
            assert_eq!(sandbox.read("h"), b"old\n", "{shell}: {input}");
        }
    }
    for shell in &ALL[..4] {
        let sandbox = Sandbox::new();
        typed(&sandbox, shell, &["--file", "h"], "mkdir d; cd d\nHISTFILE=new\n: kiwi\n");
        let saved = sandbox.histx(&["--dialect", "zsh", "--file", "d/new", "fc", "-ln"]).text();
        assert_eq!(saved, "mkdir d; cd d\nHISTFILE=new\n: kiwi\n", "{shell}");
    }
}

#[test]
fn the_shell_beneath_never_writes_or_cuts_the_file() {
    let old = "old\n".repeat(600);
    for (shell, input) in [
        ("bash", "set +o history\nset -o history\n: a\n"),
        ("zsh", "setopt incappendhistorytime\n: a\n: b\n"),
        ("zsh", "setopt sharehistory\n: a\n: b\n"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("h", &old);
        typed(&sandbox, shell, &["--file", "h"], input);
        let saved = sandbox.histx(&["--dialect", "zsh", "--file", "h", "fc", "-ln", "1"]).text();
        assert_eq!(saved, old.clone() + &input.replace("set -o history\n", ""), "{shell}");
    }
}

#[test]
fn zsh_has_print_s_and_the_variables_of_a_pushed_list() {
    check(&["zsh"], "print -s feed ferret\nfc -ln -1\nprint -rl -- -s\n", "feed ferret\n-s\n");
    check(
        &["zsh", "dash"],
        "fc -p pets 40 20; echo $HISTFILE $HISTSIZE $SAVEHIST\n",
        "pets 40 20\n",
    );
    let scoped =
        "f() { fc -p -a pets; echo ${HISTFILE##*/}; }\nf; echo ${HISTFILE##*/}\nfc -ln 1 1\n";
    check(&["zsh"], scoped, "pets\n.zsh_history\nf() { fc -p -a pets; echo ${HISTFILE##*/}; }\n");
}

#[test]
fn start_up_files_are_read_when_asked_for_and_options_win() {
    for (shell, name, setting) in [
        ("bash", ".bashrc", "HISTCONTROL=ignorespace"),
        ("zsh", ".zshrc", "setopt histignorespace"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("own", "echo mine\n");
        sandbox.write(name, format!("typeset pet=cat\nHISTFILE=~/own HISTSIZE=1\n{setting}\n"));
        let input = "echo $pet !1:1\n : secret\n";
        assert_eq!(typed(&sandbox, shell, &["--rc", "-o", "HISTSIZE=9"], input), "cat mine\n");
        assert_eq!(
            sandbox.histx(&["--dialect", "zsh", "--file", "own", "fc", "-ln"]).text(),
            "echo mine\necho $pet mine\n"
        );
        assert_eq!(typed(&sandbox, shell, &[], "echo x$pet\n"), "x\n");
    }
}

#[test]
fn the_users_functions_do_not_run_for_our_own_commands() {
    let input = ":() { echo mine; }; true() { echo mine; }\necho a\nfc -ln -1 >/dev/null\nr echo\n";
    for shell in ["bash", "zsh"] {
        let printed = typed(&Sandbox::new(), shell, &[], input);
        assert!(printed.starts_with("a\n") && !printed.contains("mine"), "{shell}: {printed}");
    }
}

#[test]
fn a_quote_that_an_alias_opens_protects_a_bang() {
    let input = "alias q=\"echo '\"\n: a\nq x\n!! b' !$\n";
    check(&["dash", "busybox", "bash", "zsh"], input, " x\n!! b a\n");
}

#[test]
fn no_line_is_lost_to_a_newline_in_an_alias() {
    let shells = ["dash", "busybox", "bash", "zsh"];
    check(&shells, "alias m='{ echo a\necho b\n}'\nm\necho c\n", "a\nb\nc\n");
    check(&shells, "alias m='{ echo a\necho b'\nm\necho c\n}\necho d\n", "a\nb\nc\nd\n");
}

#[test]
fn the_user_of_a_shell_that_is_no_sh_gets_the_quoting_of_sh_and_keeps_their_own_file() {
    for shell in ["/usr/bin/fish", "/usr/bin/nu", "/usr/bin/tcsh"] {
        let sandbox = Sandbox::new();
        let input = "printf '%s\\n' 'a\\' \"it's\"\nprintf '%s\\n' !:2 '!!' !$:q\n : private\n";
        let printed = typed(&sandbox, shell, &[], input);
        assert_eq!(printed, "a\\\nit's\na\\\n!!\n\"it's\"\n", "{shell}");
        let files = sandbox.histx(&["files"]).text();
        assert!(files.contains(".zsh_history") && files.matches("history").count() == 1, "{files}");
        let saved = String::from_utf8(sandbox.read(".zsh_history")).unwrap();
        assert_eq!(saved.contains("private"), shell.ends_with("tcsh"), "{saved}");
    }
}

#[test]
fn the_file_of_a_shell_that_cannot_run_the_lines_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write(".history", "#+1700000000\nls\n");
    let run = Run::of(sandbox.command(HISTX).args(["--file", ".history", "shell"]), "x=1\n");
    assert!(run.stderr.contains("tcsh cannot run the lines of sh"), "{}", run.stderr);
    assert_eq!(sandbox.read(".history"), b"#+1700000000\nls\n");
    sandbox.write("work", "- cmd: ls\n  when: 1700000000\n");
    let run = Run::of(sandbox.command(HISTX).args(["--file", "work", "shell"]), "x=1\n");
    assert!(run.stderr.contains("fish cannot run the lines of sh"), "{}", run.stderr);
}

#[test]
fn such_a_file_is_also_refused_when_histfile_is_set_later() {
    let files = [("work", "- cmd: ls\n  when: 1700000000\n"), (".history", "#+1700000000\nls\n")];
    for shell in ["fish", "dash", "bash", "zsh"] {
        for (name, content) in files {
            let sandbox = Sandbox::new();
            sandbox.write(name, content);
            let input = format!("HISTFILE=~/{name}\nx=1\nexit\n");
            let run = Run::of(sandbox.command(HISTX).arg("shell").env("SHELL", shell), &input);
            assert!(run.stderr.contains("lines of sh, so nothing is saved"), "{shell}: {run:?}");
            assert_eq!(sandbox.read(name), content.as_bytes(), "{shell}");
        }
    }
}
