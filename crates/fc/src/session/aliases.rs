//! What the shell's aliases do to a command: they can open a quote, or make it private.

use std::collections::BTreeSet;

use bstr::ByteSlice;
use histx_expand::{BashReader, Command, Dialect, Syntax, Unfinished};
use histx_lexer::{Aliases, words};

/// Has the next `line` of `command` start within the quotes that aliases have left open.
pub(super) fn follow_quotes(command: &mut Command, line: &[u8], syntax: Syntax, aliases: &Aliases) {
    let (mut reader, mut parsed) = (BashReader::new(), Vec::new());
    let mut read = |line: &[u8]| {
        let text = reader.with_aliases(line, aliases);
        (text.split_str("\n").map(|line| reader.read_line(line)).last().flatten(), text)
    };
    let earlier = command.text().split_str("\n").filter(|_| !command.is_empty());
    parsed.extend(earlier.map(|line| read(line).1));
    // bash expands a line before it sees the aliases in it. zsh does both as it reads.
    let start = line.split(|&byte| b"'\"`\\".contains(&byte) || Some(byte) == syntax.bang()).next();
    if let Some(start) = start.filter(|_| syntax.dialect() == Dialect::Zsh)
        && let (Some(Unfinished::Quote), text) = read(start)
        && text != start
    {
        parsed.push(text);
    }
    let parsed = parsed.join(&b'\n');
    if parsed != command.text() {
        command.parse_as(&parsed, syntax);
    }
}

/// Whether `command` calls an alias that starts with a blank, which zsh takes as it would a typed one.
pub(super) fn brings_leading_blank(command: &[u8], aliases: &Aliases) -> bool {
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
