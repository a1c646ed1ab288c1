//! A dialect and its options, from one byte each.

use histx_lexer::{Dialect, Switch, Syntax};

pub fn syntax(dialect: u8, options: u8) -> Syntax {
    let switches = [
        Switch::InteractiveComments,
        Switch::CshJunkieHistory,
        Switch::HistSubstPattern,
        Switch::ExtendedGlob,
        Switch::ExtGlob,
    ];
    let syntax = Syntax::new(Dialect::ALL[usize::from(dialect) % Dialect::ALL.len()]);
    let syntax = switches
        .into_iter()
        .zip(0..)
        .fold(syntax, |syntax, (switch, bit)| syntax.with(switch, options >> bit & 1 == 1));
    // Among them, characters that mean something else to the shell.
    let histchars =
        ["!^#", "!^#", "!^#", "@,%", "\\'\"", "$:(", "1-?", "{"][usize::from(options >> 5)];
    syntax.with_histchars(histchars).unwrap()
}
