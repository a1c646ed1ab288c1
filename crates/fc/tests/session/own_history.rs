//! What a host's own history is told, and what happens when it changes or fails.

use histx_fc::{Builtin, Dialect, Event, Expander, HistoryMut, Request, Session, Step};

use crate::hosts::{Lines, Rows, Shell};

fn bash_over<H: HistoryMut>(history: H) -> Shell<H> {
    Shell::around(Session::with_history(Dialect::Bash, history))
}

#[test]
fn options_apply_to_it_and_its_other_events_stay_as_they_are() {
    let mut shell = bash_over(Lines::of(&["a", "b", "c"]));
    shell.session.set("HISTCONTROL=ignoreboth:erasedups").unwrap();
    shell.type_in(&[" secret", "b", "history -s b"]);
    let expected = [("a", 1), ("c", 3), ("b", 4)].map(|(line, serial)| (line.to_owned(), serial));
    assert_eq!(shell.session.history().lines, expected);
}

#[test]
fn a_private_command_can_be_referred_to_but_never_reaches_it() {
    let mut shell = Shell::around(Session::with_history(Dialect::Zsh, Lines::of(&["a"])));
    shell.session.set("histignorespace").unwrap();
    shell.type_in(&[" login secret"]);
    assert_eq!(shell.session.history().commands(), ["a"]);
    shell.type_in(&["!:0"]);
    assert_eq!(shell.session.history().commands(), ["a", "login"]);
}

#[test]
fn clearing_is_not_deleting() {
    let mut shell = bash_over(Rows::default());
    shell.type_in(&["a", "history -d 1-2"]);
    assert_eq!((shell.session.history().rows.len(), shell.session.history().clearings), (0, 0));
    shell.type_in(&["a", "history -c"]);
    assert_eq!((shell.session.history().rows.len(), shell.session.history().clearings), (0, 1));
}

#[test]
fn a_pushed_list_never_reaches_it() {
    let mut shell = Shell::around(Session::with_history(Dialect::Zsh, Lines::of(&["a"])));
    shell.type_in(&["fc -p", "private"]);
    assert_eq!(shell.session.history().commands(), ["a", "fc -p"]);
    shell.type_in(&["fc -P", "b"]);
    assert_eq!(shell.session.history().commands(), ["a", "fc -p", "b"]);
}

#[test]
fn the_session_sees_what_the_host_changes() {
    let mut shell = bash_over(Lines::of(&["a", "token=1", "c", "d"]));
    let history = shell.session.history_mut();
    history.lines[1].0 = "token=*".to_owned();
    history.delete(3..4).unwrap();
    history.add(Event::new("e")).unwrap();
    let listing = "    1  a\n    2  token=*\n    4  d\n    5  e\n    6  history\n";
    assert_eq!(shell.type_in(&["history"]), listing);
}

#[test]
fn a_limit_of_the_hosts_own_does_not_make_the_wrong_event_go() {
    let mut shell = bash_over(Lines { most: Some(3), ..Lines::default() });
    shell.session.set("HISTCONTROL=erasedups").unwrap();
    shell.type_in(&["a", "b", "c", "d", "e", "d"]);
    assert_eq!(shell.session.history().commands(), ["c", "e", "d"]);
    assert_eq!(shell.commands(), ["c", "e", "d"]);
}

#[test]
fn a_failing_history_stops_no_command_and_catches_up_later() {
    let mut shell = bash_over(Lines::of(&["a", "b"]));
    shell.session.set("HISTCONTROL=erasedups").unwrap();
    shell.session.history_mut().is_failing = true;
    assert_eq!(shell.type_in(&["a"]), "(ran a)\nthe store is busy\n");
    assert_eq!(shell.type_in(&["c !!"]), "c a\n(ran c a)\nthe store is busy\n");
    shell.session.history_mut().is_failing = false;
    shell.type_in(&["d"]);
    assert_eq!(shell.session.history().commands(), ["b", "a", "c a", "d"]);
}

/// `Rows` panics on any others.
#[test]
fn a_request_without_a_session_asks_only_for_numbers_that_it_has() {
    let (mut rows, mut terminal) = (Rows::default(), Shell::new(Dialect::Bash).terminal);
    let calls: [(_, _, &[&str]); 8] = [
        (Dialect::Bash, Builtin::History, &[]),
        (Dialect::Bash, Builtin::History, &["1"]),
        (Dialect::Bash, Builtin::History, &["0"]),
        (Dialect::Bash, Builtin::Fc, &["-l"]),
        (Dialect::Bash, Builtin::Fc, &["-l", "1"]),
        (Dialect::Zsh, Builtin::Fc, &["-l", "0", "99"]),
        (Dialect::Zsh, Builtin::History, &[]),
        (Dialect::Tcsh, Builtin::History, &["-h"]),
    ];
    for command in ["a", "b", "c"] {
        for (dialect, builtin, args) in calls {
            let request = Request::parse(dialect, builtin, args).unwrap();
            let step = request.start(&mut rows, &mut Expander::new(dialect), &mut terminal);
            assert!(matches!(step, Ok(Step::Done)), "{args:?}: {step:?}");
        }
        rows.add(Event::new(command)).unwrap();
    }
    assert!(terminal.screen.ends_with(b"    1  a\n    2  b\na\nb\n"));
}
