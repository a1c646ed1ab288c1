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
    // Each of these is flipped for one value of the dialect byte's upper bits.
    let rarer = [
        Switch::KshGlob,
        Switch::RcQuotes,
        Switch::HistLexWords,
        Switch::HistReduceBlanks,
        Switch::HistAllowClobber,
        Switch::Posix,
        Switch::CmdHist,
        Switch::LitHist,
        Switch::BackslashQuote,
        Switch::PosixCommands,
        Switch::BangAtWordStart,
        Switch::BangInDoubleQuotes,
    ];
    let flipped = rarer.get(usize::from(dialect >> 3 & 15));
    let syntax = flipped.map_or(syntax, |&switch| syntax.with(switch, !syntax.is_on(switch)));
    let syntax = syntax.with_version(if dialect >> 7 == 1 { "5.10" } else { "5.2" }).unwrap();
    // Among them, characters that mean something else to the shell.
    let histchars =
        ["!^#", "!^#", "!^#", "@,%", "\\'\"", "$:(", "1-?", "{"][usize::from(options >> 5)];
    syntax.with_histchars(histchars).unwrap()
}
