//! What a shell puts in its history for a command.

mod bash;
mod zsh;

use std::borrow::Cow;

pub use self::zsh::defines_function;
use crate::{Aliases, Syntax, rebuilt_from_words, rules::Recording};

/// The events that the shell records for a whole `command`, given as it is after expansion, with a
/// newline between its lines.
///
/// - bash folds the lines into one event: see [`CmdHist`](crate::Switch::CmdHist) and
///   [`LitHist`](crate::Switch::LitHist). Only there, without `cmdhist`, can it be several events.
/// - zsh applies [`HistReduceBlanks`](crate::Switch::HistReduceBlanks) and
///   [`HistAllowClobber`](crate::Switch::HistAllowClobber). The first drops leading blanks, so ask
///   the `command` itself whether it starts with one.
/// - tcsh joins a line that ends in a backslash to the next.
///
/// ```
/// use histx_lexer::{Dialect, as_recorded};
///
/// let events = as_recorded(b"for pet in cat\n# and dogs?\ndo feed \\\n$pet\ndone", Dialect::Bash);
/// assert_eq!(events, [&b"for pet in cat\ndo feed $pet; done"[..]]);
/// ```
pub fn as_recorded(command: &[u8], syntax: impl Into<Syntax>) -> Vec<Cow<'_, [u8]>> {
    as_recorded_with_aliases(command, syntax, &Aliases::new())
}

/// As [`as_recorded`], in a shell that has `aliases`. bash records their names, but folds the lines
/// by what they stand for.
///
/// ```
/// use histx_lexer::{Aliases, Dialect, as_recorded_with_aliases};
///
/// let aliases = Aliases::from([(b"forever".into(), b"while :; do".into())]);
/// let events = as_recorded_with_aliases(b"forever\nfeed\ndone", Dialect::Bash, &aliases);
/// assert_eq!(events, [&b"forever feed; done"[..]]);
/// ```
pub fn as_recorded_with_aliases<'a>(
    command: &'a [u8],
    syntax: impl Into<Syntax>,
    aliases: &Aliases,
) -> Vec<Cow<'a, [u8]>> {
    let syntax = syntax.into();
    let has_lines = memchr::memchr(b'\n', command).is_some();
    match syntax.rules().recording {
        Recording::Folded if has_lines => bash::events(command, syntax, aliases),
        Recording::FromWords if has_lines => vec![rebuilt_from_words(command, syntax).into()],
        Recording::AsTyped => vec![zsh::tidied(command, syntax)],
        _ => vec![command.into()],
    }
}
