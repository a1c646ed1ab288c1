//! The aliases of the shell beneath.

use std::io;

use bstr::ByteSlice;
use histx_lexer::{Aliases, BashReader};

use crate::{
    link::Link,
    process::{Family, Process},
};

/// Tells the session those that the stopped shell reads its command with.
pub fn update(link: &mut Link) -> io::Result<()> {
    let aliases = of(&mut link.shell)?;
    link.shared.lock().session.set_aliases(aliases);
    Ok(())
}

pub fn of(shell: &mut Process) -> io::Result<Aliases> {
    let words = match shell.program().family {
        Family::Bash | Family::Zsh => shell.ask(b"__histx_aliases")?,
        Family::Ash => unquoted(&shell.ask(b"command alias")?),
        // Its twin, which says where a command ends, has none.
        Family::Other => Vec::new(),
    };
    let pairs = words.split_str("\0").filter_map(|word| word.split_once_str("="));
    Ok(pairs.map(|(name, value)| (name.to_vec(), value.to_vec())).collect())
}

/// How many newlines the aliases in `command` bring, if they also end it. dash and busybox sh show
/// their second prompt at such a newline, though they want no more input.
pub fn inner_newlines(command: &[u8], aliases: &Aliases) -> usize {
    let (mut reader, mut count) = (BashReader::new(), 0);
    for line in command.split_str("\n") {
        let text = reader.with_aliases(line, aliases);
        text.split_str("\n").for_each(|line| _ = reader.read_line(line));
        count = text.find_iter("\n").count();
    }
    if reader.unfinished().is_none() { count } else { 0 }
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
