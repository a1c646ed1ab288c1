//! The aliases of the shell beneath.

use std::{collections::BTreeSet, io};

use bstr::ByteSlice;
use histx_lexer::{Aliases, Dialect, words};

use crate::process::{Family, Process};

/// Those that the stopped shell has read its command with.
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

/// Whether `command` calls an alias that starts with a blank, which zsh takes as it would a typed one.
pub fn brings_leading_blank(command: &[u8], aliases: &Aliases) -> bool {
    let (mut texts, mut used) = (vec![command], BTreeSet::new());
    while let Some(text) = texts.pop() {
        let (mut is_command, mut words) = (true, words(text, Dialect::Zsh));
        while let Some(word) = words.next().map(|span| &text[span.range()]) {
            // A redirection and its target may come before the command's name.
            if word.iter().all(|byte| b"0123456789<>&|!".contains(byte))
                && word.find_byteset("<>").is_some()
            {
                words.next();
                continue;
            }
            let alias = aliases.get(word).filter(|_| is_command);
            if alias.is_some_and(|value| value.starts_with(b" ")) {
                return true;
            }
            texts.extend(alias.filter(|_| used.insert(word)).map(Vec::as_slice));
            is_command = alias.is_some_and(|value| value.ends_with(b" "))
                || word.last().is_some_and(|last| b";&|(){\n".contains(last))
                || (is_command && (word.contains(&b'=') || is_reserved(word)));
        }
    }
    false
}

/// Whether a command follows this word.
fn is_reserved(word: &[u8]) -> bool {
    let reserved = "! coproc do elif else if nocorrect then time until while";
    reserved.split(' ').any(|reserved| reserved.as_bytes() == word)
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
