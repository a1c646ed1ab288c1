#![allow(clippy::unwrap_used, missing_docs, reason = "a test fails by panicking")]

use std::fs;

use histx_fc::{
    Concern, Dialect, Event, Flag, List, OptionErrorKind, Options, Saving, Session, Size, Variable,
};

fn after(dialect: Dialect, settings: &[&str]) -> Options {
    let mut options = Options::new(dialect);
    settings.iter().for_each(|setting| options.set(setting).unwrap());
    options
}

#[test]
fn each_shell_turns_options_on_and_off_in_its_own_words() {
    let cases = [
        (Flag::HistIgnoreAllDups, "setopt histignorealldups", "unsetopt HIST_IGNORE_ALL_DUPS"),
        (Flag::HistBeep, "unsetopt NO_HIST_BEEP", "setopt nohistbeep"),
        (Flag::HistReedit, "shopt -s histverify histreedit # both", "shopt -u histreedit"),
        (Flag::BangHist, "set -H", "set +H"),
        (Flag::History, "set -o history", "set +H +o history"),
        (Flag::HistLit, "set history=5 histlit", "unset histlit"),
        (Flag::Vi, "vi", "set -o emacs"),
    ];
    for (flag, on, off) in cases {
        assert!(after(Dialect::Zsh, &[off, on]).is_on(flag), "{on}");
        assert!(!after(Dialect::Zsh, &[on, off]).is_on(flag), "{off}");
    }
}

#[test]
fn values_lose_their_quotes_only_in_a_command_or_a_list() {
    let cases = [
        (Variable::HistTimeFormat, "HISTTIMEFORMAT='%F' ", "'%F' "),
        (Variable::HistTimeFormat, "export HISTTIMEFORMAT='%F $ '", "%F $ "),
        (Variable::TcshHistory, r#"history=(5 "%h '%R'\n")"#, r"5 %h '%R'\n"),
        (Variable::TcshSaveHist, "set savehist = ( 9 merge )", "9 merge"),
        (Variable::TcshSaveHist, "set savehist=(9 merge) histlit", "9 merge"),
        (Variable::HistDup, "histdup=", ""),
    ];
    for (variable, setting, value) in cases {
        let options = after(Dialect::Tcsh, &[setting]);
        assert_eq!(options.value(variable), Some(value.as_bytes()), "{setting}");
    }
    let options = after(Dialect::Tcsh, &["savehist=(9 merge lock)"]);
    assert_eq!((options.saving(), options.file_size()), (Saving::Merge, Some(Size::Events(9))));
}

#[test]
fn a_refusal_names_the_cause_and_changes_nothing() {
    use OptionErrorKind::*;
    let cases = [
        ("autocd", Unknown, "unknown option autocd"),
        ("nohistverfy", Unknown, "unknown option nohistverfy: did you mean HIST_VERIFY?"),
        ("extglob", OtherDialect, "zsh has no option extglob"),
        ("HISTSIZE=many", BadValue, "HISTSIZE must be a number, not \"many\""),
        ("HISTSIZE", BadValue, "HISTSIZE needs a value: HISTSIZE=VALUE"),
        ("export A=~/h", BadValue, "only a shell can evaluate A=~/h: write the value itself"),
    ];
    for (setting, kind, message) in cases {
        let mut options = after(Dialect::Zsh, &["HISTSIZE=3"]);
        let error = options.set(setting).unwrap_err();
        assert_eq!((error.kind(), &error.to_string()[..]), (kind, message));
        assert_eq!((options.policy().size(), options.outside(&[])), (Some(3), vec!["HISTSIZE"]));
    }
}

#[test]
fn one_unknown_name_does_not_stop_the_others() {
    let mut options = Options::new(Dialect::Bash);
    options.set("shopt -s autocd histappend histverify").unwrap_err();
    assert_eq!(options.outside(&[Concern::Verifying]), ["histappend"]);
}

#[test]
fn a_running_shell_follows_histfile() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] = ["first", "second"].map(|name| folder.path().join(name));
    fs::write(&first, "a\n").unwrap();
    fs::write(&second, "x\n").unwrap();
    let mut session = Session::new(Dialect::Bash);
    session.set_variable("HISTFILE", first.to_str()).unwrap();
    session.load().unwrap();
    let mut type_and_save = |setting: &str| {
        _ = session.enter("b");
        session.set(setting).unwrap();
        session.save().unwrap();
        [&first, &second].map(|path| fs::read_to_string(path).unwrap())
    };
    assert_eq!(type_and_save("unset HISTFILE"), ["a\n", "x\n"]);
    assert_eq!(type_and_save(&format!("HISTFILE={}", second.display())), ["a\n", "x\nb\nb\n"]);
    assert_eq!(type_and_save("SAVEHIST=0"), ["a\n", "x\nb\nb\n"]);
    assert_eq!(session.list().len(), 4);
}

#[test]
fn bash_judges_a_command_by_its_first_line_even_when_each_is_an_event() {
    let options = after(Dialect::Bash, &["nocmdhist", "HISTIGNORE=if*:b"]);
    let mut list = List::with_policy(options.policy().clone());
    _ = ["if a\nthen c\nfi", "{\nb\n}"].map(|command| list.record(Event::new(command)));
    let commands: Vec<_> = list.iter().map(|(_, event)| event.command().to_vec()).collect();
    assert_eq!(commands, [b"{", b"b", b"}"]);
}

#[test]
fn any_text_is_taken_or_refused_and_the_list_goes_on() {
    const PIECES: &str = r#"set |setopt |unset |shopt -s |export |-o |+H|=|(|)| |'|"|\|*|[|&|:|é|0|3|-1|merge|no|
|{|history|savehist|HISTSIZE=|SAVEHIST=|HISTIGNORE=|HISTORY_IGNORE=|histchars=|BASH_VERSION=|%"#;
    let pieces: Vec<_> = PIECES.split('|').collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let mut options = Options::new(*random.choice(Dialect::ALL).unwrap());
        let mut list = List::new();
        for _ in 0..12 {
            let text: String =
                (0..random.u8(1..6)).map(|_| *random.choice(&pieces).unwrap()).collect();
            _ = options.set_flag(*random.choice(Flag::ALL).unwrap(), random.bool());
            if let Err(error) = options.set(&text) {
                assert!(!error.to_string().is_empty());
            }
            list.set_policy(options.policy().clone());
            list.record(Event::new(&text));
            let numbers: Vec<_> = list.iter().map(|(number, _)| number).collect();
            assert!(numbers.is_sorted_by(|older, newer| older < newer), "{text:?}");
            assert!(numbers.iter().all(|number| (1..list.next_number()).contains(number)));
        }
    }
}
