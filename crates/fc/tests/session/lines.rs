//! What becomes of the lines that are entered.

use histx_fc::{Builtin, Dialect, ErrorKind, Event, Keep, Reply, Session};

use crate::hosts::{NOW, Shell};

#[test]
fn a_line_is_run_printed_or_refused() {
    let mut shell = Shell::new(Dialect::Zsh);
    let seen = shell.type_in(&["a b", "c !$", "!a:p", "!nope"]);
    assert_eq!(seen, "(ran a b)\nc b\n(ran c b)\na b\nevent not found: nope\n");
    assert_eq!(shell.commands(), ["a b", "c b", "a b"]);
    assert_eq!(shell.session.list().get(2).unwrap().literal(), b"c !$");
}

#[test]
fn a_line_that_was_handed_back_is_expanded_only_where_it_changed() {
    let mut shell = Shell::new(Dialect::Bash);
    shell.session.stack_mut().add(Event::new("a b!c")).unwrap();
    shell.session.set("shopt -s histverify histreedit").unwrap();
    assert_eq!(shell.type_in(&["!!"]), "(edit a b!c)\n");
    assert_eq!(shell.type_in(&["a b!c !x"]), "!x: event not found\n(edit a b!c !x)\n");
    assert_eq!(shell.type_in(&["a b!c !:0", "a b!c a"]), "(edit a b!c a)\n(ran a b!c a)\n");
    assert_eq!(shell.commands(), ["a b!c", "a b!c a"]);

    shell.session.set_has_editor(false);
    assert_eq!(shell.type_in(&["!:0", "!x"]), "a\n(ran a)\n!x: event not found\n");
}

#[test]
fn a_verified_line_keeps_what_was_typed_as_its_literal_form() {
    let mut session = Session::new(Dialect::Zsh);
    session.set("histverify").unwrap();
    _ = ["a b", "!!", "a b"].map(|line| session.enter(line));
    _ = ["!a", "a b"].map(|line| session.add_line(line));
    assert_eq!(session.end_command().unwrap(), "a b");
    let literals: Vec<_> = session.list().iter().map(|(_, it)| it.literal().to_vec()).collect();
    assert_eq!(literals, [&b"a b"[..], b"!!", b"!a"]);
}

/// The command to run, and the events after the first.
fn several(dialect: Dialect, lines: &[&str]) -> (Option<String>, Vec<String>) {
    let mut shell = Shell::new(dialect);
    shell.type_in(&["ls cat"]);
    for line in lines {
        assert_eq!(shell.session.add_line(line).to_run(), None);
    }
    (shell.session.end_command(), shell.commands().split_off(1))
}

#[test]
fn a_mishap_on_a_later_line_drops_what_the_shell_drops() {
    let expected = |run: Option<&str>, event: &str| (run.map(String::from), vec![event.to_owned()]);
    assert_eq!(
        several(Dialect::Bash, &["{ a !$", "b !x", "}"]),
        expected(Some("{ a cat\n}"), "{ a cat; }")
    );
    assert_eq!(several(Dialect::Zsh, &["{ a !$", "b !x"]), expected(None, "{ a cat\nb "));
    assert_eq!(several(Dialect::Zsh, &["{ a", "!!:p", "}"]), expected(None, "{ a\nls cat\n}"));
    assert_eq!(several(Dialect::Bash, &["!!:p"]), expected(None, "ls cat"));
    assert_eq!(several(Dialect::Bash, &["a '", "!!'"]), expected(Some("a '\n!!'"), "a '\n!!'"));
}

/// As bash 5.2 took the same paste.
#[test]
fn each_command_of_a_paste_is_an_event_for_the_next() {
    let mut shell = Shell::new(Dialect::Bash);
    shell.session.set("HISTCONTROL=ignorespace").unwrap();
    let entered = shell.session.enter("a b\n secret\nif true\nthen c !$; fi\n^true^false");
    let last = "if false; then c b; fi";
    assert_eq!(entered.to_run().unwrap(), format!("a b\n secret\nif true\nthen c b; fi\n{last}"));
    assert_eq!(shell.commands(), ["a b", "if true; then c b; fi", last]);

    let entered = shell.session.enter("d !!\ne !x");
    assert_eq!((entered.to_run(), entered.error().unwrap().span().range()), (None, 7..9));
    assert_eq!(shell.session.enter("d\n!!:p").to_run(), None);
    assert_eq!(shell.commands()[3..], ["d", "d"]);
}

#[test]
fn a_later_line_can_be_verified_and_a_command_cancelled() {
    let mut session = Session::new(Dialect::Zsh);
    session.set("histverify").unwrap();
    _ = (session.enter("a"), session.add_line("{"));
    assert_eq!(session.add_line("b !!").to_edit(), Some("b a"));
    assert_eq!(session.command_text(), "{");
    _ = session.add_line("b a");
    assert_eq!(session.clone().enter("}").to_run(), Some("{\nb a\n}"));
    session.cancel_command();
    assert_eq!((session.end_command(), session.list().len()), (None, 1));
}

#[test]
fn tcsh_keeps_an_event_that_was_referred_to() {
    let mut shell = Shell::new(Dialect::Tcsh);
    shell.session.set("history=2").unwrap();
    shell.type_in(&["a", "b", "c !a"]);
    assert_eq!(shell.commands(), ["a", "b", "c a"]);
}

#[test]
fn a_bash_that_keeps_no_history_expands_nothing() {
    let seen = Shell::new(Dialect::Bash).type_in(&["setting set +o history", "a !!"]);
    assert_eq!(seen, "(ran a !!)\n");
}

#[test]
fn settings_that_are_not_about_history_can_be_told_apart() {
    let mut session = Session::new(Dialect::Zsh);
    let kind = |result: Result<(), histx_fc::Error>| result.unwrap_err().kind();
    assert_eq!(kind(session.set("setopt autocd nobanghist")), ErrorKind::UnknownOption);
    assert_eq!(session.enter("a!!").to_run(), Some("a!!"));
    assert_eq!(kind(session.set_variable("HISTSIZE", Some("many"))), ErrorKind::Usage);
    session.set_variable("PATH", Some("/bin")).unwrap();
}

#[test]
fn bytes_that_are_not_text_are_neither_run_nor_recorded_unless_asked_for() {
    let mut shell = Shell::new(Dialect::Bash);
    shell.session.stack_mut().add(Event::new(b"rm caf\xe9")).unwrap();
    for entered in [shell.session.enter("!!"), shell.session.add_line("!!")] {
        assert_eq!(entered.error().unwrap().kind().name(), "not-utf8");
    }
    let failure = shell.session.builtin(Builtin::Fc, &["-s"], &mut shell.terminal).unwrap_err();
    assert_eq!(failure.error().kind(), ErrorKind::NotUtf8);
    assert_eq!((shell.session.end_command(), shell.session.list().len()), (None, 1));
    assert_eq!(shell.session.for_bytes().enter(b"!!").to_run(), Some(&b"rm caf\xe9"[..]));
}

#[test]
fn a_command_that_reruns_itself_is_stopped() {
    let mut shell = Shell::new(Dialect::Bash);
    shell.session.stack_mut().add(Event::new("fc -s")).unwrap();
    let expected = "bash: fc: the command only reruns itself, so it was stopped\n(status 1)\n";
    assert_eq!(shell.type_in(&["fc -s"]), expected);
    assert_eq!(shell.type_in(&["a", "fc -s"]), "(ran a)\n(ran a)\n");
}

/// The results are those of bash 5.2 and zsh 5.9.
#[test]
fn references_in_edited_text_are_expanded() {
    let edited = |dialect, text| {
        let mut shell = Shell::new(dialect);
        _ = (shell.session.enter("a b"), shell.session.enter("fc a"));
        _ = shell.session.builtin(Builtin::Fc, &["a"], &mut shell.terminal).unwrap();
        let command = shell.session.finish_edit(text, &mut shell.terminal);
        command.unwrap_or_else(|failure| failure.to_string())
    };
    assert_eq!(edited(Dialect::Bash, "c !$ d\ne !$\n^e^f\n"), "c b d\ne d\nf d");
    assert_eq!(edited(Dialect::Bash, "{ c d\ne !$ '\n!!'; }\n"), "{ c d\ne b '\n!!'; }");
    assert_eq!(edited(Dialect::Zsh, "c !$ d\ne !$\n^e^f\n"), "c a d\ne a\n^e^f");
    assert_eq!(edited(Dialect::Bash, "c\n!x\n"), "!x: event not found");
    assert_eq!(edited(Dialect::Zsh, "!a:p\n"), "fc: not run, because of `:p`: a b");
    assert_eq!(edited(Dialect::Plain, "c !!\n"), "c !!");
}

#[test]
fn only_zsh_expands_what_it_reruns_unedited() {
    let rerun = |dialect| {
        let mut shell = Shell::new(dialect);
        _ = ["a", "b !1"].map(|command| shell.session.stack_mut().add(Event::new(command)));
        shell.type_in(&["r b"])
    };
    assert_eq!(rerun(Dialect::Zsh), "(ran b a)\n");
    assert_eq!([rerun(Dialect::Bash), rerun(Dialect::Plain)], ["(ran b !1)\n"; 2]);
}

#[test]
fn at_the_prompt_the_last_command_is_an_event_like_any_other() {
    let mut shell = Shell::new(Dialect::Zsh);
    _ = (shell.session.enter("a"), shell.session.enter("sleep 65"));
    shell.session.set_clock(|| Some(NOW + 65));
    shell.session.before_prompt().unwrap();
    _ = shell.session.builtin(Builtin::Fc, &["-lnD", "-1"], &mut shell.terminal).unwrap();
    assert_eq!(shell.terminal.screen, b"1:05  sleep 65\n");
}

#[test]
fn a_hook_can_keep_a_command_out_of_the_file() {
    let mut shell = Shell::new(Dialect::Zsh);
    for (line, keep) in [("a", Keep::NeverSaved), ("b", Keep::Lingering), ("c", Keep::Usual)] {
        _ = shell.session.add_line(line);
        assert_eq!(shell.session.end_command_as(keep).unwrap(), line);
    }
    assert_eq!(shell.commands(), ["a", "c"]);
    assert!(shell.session.list().savable().map(|event| event.command().to_vec()).eq([b"c"]));
}

#[test]
fn a_session_can_go_to_another_thread() {
    let mut session = Session::new(Dialect::Plain);
    _ = session.enter("select * from pets;");
    let shared = std::sync::Arc::new(session);
    let entered =
        std::thread::spawn(move || (*shared).clone().enter("describe !$")).join().unwrap();
    assert_eq!(entered.to_run(), Some("describe pets"));
}

#[test]
fn bash_echoes_only_the_lines_that_changed() {
    let message = |dialect| {
        let mut session = Session::new(dialect);
        _ = session.enter("a b");
        session.enter("{ c\nd !$\ne\nf !:0; }").message()
    };
    assert_eq!(message(Dialect::Bash), "d b\nf a; }\n");
    assert_eq!(message(Dialect::Zsh), "{ c\nd b\ne\nf a; }\n");
}

#[test]
fn bash_reruns_a_here_document_with_its_last_newline_and_records_it_without() {
    let mut shell = Shell::new(Dialect::Bash);
    _ = (shell.session.enter("cat <<E\nx\nE"), shell.session.enter("fc -s"));
    let reply = shell.session.builtin(Builtin::Fc, &["-s"], &mut shell.terminal).unwrap();
    assert_eq!(reply, Reply::Run("cat <<E\nx\nE\n".to_owned()));
    assert_eq!(shell.commands(), ["cat <<E\nx\nE\n", "cat <<E\nx\nE"]);
}

#[test]
fn bash_records_each_edited_command_by_itself() {
    let mut shell = Shell::new(Dialect::Bash);
    shell.session.finish_edit("a\nif b\nthen c\nfi\n", &mut shell.terminal).unwrap();
    assert_eq!(shell.commands(), ["a", "if b; then c; fi"]);
}

#[test]
fn a_quote_that_an_alias_opens_counts_where_it_does_in_the_shell() {
    let run = |dialect, lines: &[&str]| {
        let mut session = Session::new(dialect);
        session.set_aliases([(b"q".to_vec(), b"echo '".to_vec())].into());
        _ = session.enter("a");
        lines.iter().for_each(|line| _ = session.add_line(line));
        session.end_command().unwrap()
    };
    for dialect in [Dialect::Bash, Dialect::Zsh] {
        assert_eq!(run(dialect, &["q x", "!! b' !!"]), "q x\n!! b' a");
    }
    assert_eq!(run(Dialect::Bash, &["q !! '"]), "q a '");
    assert_eq!(run(Dialect::Zsh, &["q !! ' !!"]), "q !! ' a");
}

#[test]
fn a_host_with_a_hook_records_what_was_rerun_or_cut_short_itself() {
    let mut shell = Shell::new(Dialect::Zsh);
    shell.session.set_has_hook(true);
    assert_eq!(shell.type_in(&["a", "r"]), "(ran a)\n(ran a)\n");
    _ = shell.session.add_line("{ b");
    assert_eq!(shell.session.add_line("c !x").cut_short(), Some("{ b\nc "));
    shell.session.record(Event::new("d"), Keep::Usual);
    assert_eq!(shell.commands(), ["a", "r", "d"]);
}
