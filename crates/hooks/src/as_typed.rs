//! Signs that a `!` was meant as text.

use std::io;

use bstr::ByteSlice;
use histx_expand::Modifiers;
use histx_lexer::{Span, Syntax, TokenKind, tokens, words};
use histx_store::{History, Query};

/// Whether `line` is an event as it stands, but for blanks at its ends. Then it was probably
/// recalled, and any `!` in it was text when it ran.
///
/// # Errors
///
/// If the history cannot be read.
pub fn has_line(history: &(impl History + ?Sized), line: &[u8]) -> io::Result<bool> {
    let line = line.trim_ascii();
    let found = history.search(Query::Substring(line), &mut |event| event.trim_ascii() == line)?;
    Ok(found.is_some())
}

/// The `!` of each reference that is part of the name of a file, for [`Line::sparing`](histx_expand::Line::sparing).
/// Completion has probably put it there. `exists` is asked about words without their quotes.
pub fn in_file_names(
    line: &[u8],
    syntax: impl Into<Syntax>,
    exists: impl Fn(&[u8]) -> bool,
) -> Vec<Span> {
    let syntax = syntax.into();
    let starts = tokens(line, syntax)
        .into_iter()
        .filter(|token| matches!(token.kind(), TokenKind::Bang(_) | TokenKind::Quick))
        .map(|token| token.span());
    let is_in_name =
        |start: &Span| names_around(line, start.start(), syntax).iter().any(|name| exists(name));
    starts.filter(is_in_name).collect()
}

/// The word at this place, and what follows its `=`. Each ends at the next `/`, for what comes
/// after the name of a folder may be a pattern or a new file.
fn names_around(line: &[u8], at: usize, syntax: Syntax) -> Vec<Vec<u8>> {
    let (before, after) = line.split_at(at);
    // A substitution, a list or a block is one word, with more words inside.
    let innermost = before.rfind_byteset(b"([{").map_or(0, |opener| opener + 1)
        ..after.find_byteset(b")]}").map_or(line.len(), |closer| at + closer);

    let mut names = Vec::new();
    for part in [0..line.len(), innermost] {
        let (at, text) = (at - part.start, &line[part]);
        let Some(word) = words(text, syntax).find(|word| word.range().contains(&at)) else {
            continue;
        };
        let value = text[word.start()..at].find_byte(b'=').map(|equals| word.start() + equals + 1);
        let end = text[at..word.end()].find_byte(b'/').map_or(word.end(), |slash| at + slash);
        for start in [word.start()].into_iter().chain(value) {
            let unquoted = Modifiers::new(syntax).apply_bytes(b":Q", [&text[start..end]]);
            names.extend(unquoted.unwrap_or_default());
        }
    }
    names.dedup();
    names
}
