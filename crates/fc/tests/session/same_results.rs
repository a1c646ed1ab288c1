//! Random lines give the same results over our list and over a host's own type.

use histx_fc::{Dialect, HistoryMut, Session, Variable};

use crate::hosts::{Lines, Rows, Shell};

#[rustfmt::skip]
const COMMON: &[&str] = &[
    "a", "a", "b", "b x", "b  x", "c y z", " secret", " a", "", "!!", "d !$", "!b:p", "!-3", "!2",
    "!?y? w", "^a^b", "!nope", "history", "history 3", "setting HISTSIZE=2", "setting HISTSIZE=6",
    "setting unset HISTSIZE", "setting histverify", "setting nohistverify", "setting histreedit",
];
#[rustfmt::skip]
const BASH: &[&str] = &[
    "setting HISTCONTROL=ignoreboth", "setting HISTCONTROL=erasedups", "setting HISTCONTROL=",
    "setting HISTIGNORE=c*:&", "setting nocmdhist", "{\na\n}", "history -s a", "history -s b; history -s b",
    "history -c", "history -d 2", "history -d -3--2", "history -p '!!'", "history -a", "history -n",
    "history -a; history -n", "history -w", "history -r", "history -w other", "fc -s b", "fc -l -4", "fc -2",
];
#[rustfmt::skip]
const ZSH: &[&str] = &[
    "setting histignorespace", "setting histignoredups", "setting histignorealldups",
    "setting nohistignorealldups", "setting histexpiredupsfirst", "setting histnostore",
    "setting sharehistory", "setting incappendhistory", "setting histreduceblanks", "r b", "r x=y",
    "fc b", "fc -lI", "fc -p", "fc -P", "fc -P", "fc -AI", "fc -W other", "fc -R other", "fc -RI",
];
#[rustfmt::skip]
const TCSH: &[&str] = &[
    "setting histdup=erase", "setting histdup=all", "setting histdup=prev", "setting histlit",
    "history -c", "history -S", "history -M", "history -L", "history -h",
];

/// The shell, with a history file if there can be one.
fn started<H: HistoryMut>(session: Session<H>) -> Shell<H> {
    let mut shell = Shell::around(session);
    let file = shell.path("history");
    shell.session.set_variable("HISTFILE", file.to_str()).unwrap();
    shell
}

fn file<H: HistoryMut>(shell: &Shell<H>) -> Vec<u8> {
    std::fs::read(shell.path("history")).unwrap_or_default()
}

#[test]
fn over_our_list_and_two_types_of_hosts() {
    let mut compared = 0;
    for seed in 0..36 {
        let mut random = fastrand::Rng::with_seed(seed);
        let dialects = [(Dialect::Bash, BASH), (Dialect::Zsh, ZSH), (Dialect::Tcsh, TCSH)];
        let (dialect, own_lines) = dialects[seed as usize % 3];
        let mut ours = started(Session::new(dialect));
        let mut lines = started(Session::with_history(dialect, Lines::default()));
        let mut rows = started(Session::with_history(dialect, Rows::default()));
        let mut typed = Vec::new();
        for _ in 0..60 {
            let choices = if random.bool() { COMMON } else { own_lines };
            let line = *random.choice(choices).unwrap();
            typed.push(line);
            // Lending it out makes the session read it again, which must change nothing.
            if random.u8(..4) == 0 {
                _ = (lines.session.history_mut(), rows.session.history_mut());
            }
            let seen = ours.type_in(&[line]);
            assert_eq!(lines.type_in(&[line]), seen, "{typed:?}");
            assert_eq!(rows.type_in(&[line]), seen, "{typed:?}");
            assert_eq!([file(&lines), file(&rows)], [file(&ours), file(&ours)], "{typed:?}");
            assert!(lines.session.list().iter().eq(ours.session.list().iter()), "{typed:?}");

            // `fc -p` unsets it, and leaves the host's history alone.
            if ours.session.options().value(Variable::HistFile).is_some() {
                let list = ours.session.list();
                let public = list.iter().take_while(|&(number, _)| !list.is_lingering(number));
                let commands = &ours.commands()[..public.count()];
                assert_eq!(lines.session.history().commands(), commands, "{typed:?}");
                assert_eq!(rows.session.history().commands(), commands, "{typed:?}");
                compared += ours.commands().len();
            }
        }
    }
    assert!(compared > 5_000, "{compared}");
}
