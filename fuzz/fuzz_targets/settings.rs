//! A dialect, its version and its options, from the first bytes of an input.

use histx_lexer::{Dialect, Switch, Syntax};

const SWITCHES: [Switch; 18] = [
    Switch::InteractiveComments,
    Switch::CshJunkieHistory,
    Switch::HistSubstPattern,
    Switch::ExtendedGlob,
    Switch::ExtGlob,
    Switch::PosixCommands,
    Switch::BangAtWordStart,
    Switch::BangInDoubleQuotes,
    Switch::Posix,
    Switch::CmdHist,
    Switch::LitHist,
    Switch::RcQuotes,
    Switch::KshGlob,
    Switch::HistLexWords,
    Switch::HistReduceBlanks,
    Switch::HistAllowClobber,
    Switch::BackslashQuote,
    Switch::BangHist,
];
/// Either side of where the rules change: at bash 5.3, and at zsh 5.10.
const VERSIONS: [&str; 4] = ["5.2", "5.3", "5.9", "5.10"];
/// Among them, characters that mean something else to the shell.
const HISTCHARS: [&str; 8] = ["!^#", "!^#", "!^#", "@,%", "\\'\"", "$:(", "1-?", "{"];

/// The syntax, and the rest of the input. Zeros give zsh's defaults.
pub fn split(data: &[u8]) -> Option<(Syntax, &[u8])> {
    let (&[dialect, low, middle, high], rest) = data.split_first_chunk()?;
    let flips = u32::from_le_bytes([low, middle, high, 0]);
    let syntax = Syntax::new(Dialect::ALL[usize::from(dialect & 63) % Dialect::ALL.len()]);
    let syntax = syntax.with_version(VERSIONS[usize::from(dialect >> 6)]).unwrap();
    let syntax = SWITCHES.into_iter().zip(0..).fold(syntax, |syntax, (switch, bit)| {
        syntax.with(switch, syntax.is_on(switch) != (flips >> bit & 1 == 1))
    });
    Some((syntax.with_histchars(HISTCHARS[usize::from(high >> 5)]).unwrap(), rest))
}
