//! The aliases of the shell beneath.

use std::io;

use bstr::ByteSlice;
use histx_lexer::Aliases;

use crate::session::{Family, Session};

/// Those that the stopped shell has read its command with.
pub fn of(session: &mut Session) -> io::Result<Aliases> {
    let words = match session.program().family {
        Family::Bash | Family::Zsh => session.ask(b"__histx_aliases")?,
        Family::Ash => unquoted(&session.ask(b"command alias")?),
        // Its twin, which says where a command ends, has none.
        Family::Other => Vec::new(),
    };
    let pairs = words.split_str("\0").filter_map(|word| word.split_once_str("="));
    Ok(pairs.map(|(name, value)| (name.to_vec(), value.to_vec())).collect())
}

/// Lines of `name='value'`, as words with a NUL after each.
fn unquoted(listing: &[u8]) -> Vec<u8> {
    let (mut words, mut quote) = (Vec::new(), None);
    for &byte in listing {
        match (quote, byte) {
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'\n') => words.push(0),
            _ if quote == Some(byte) => quote = None,
            _ => words.push(byte),
        }
    }
    words
}
