//! zsh's options that look at the words of a command before it is recorded.

use std::borrow::Cow;

use crate::{Span, Switch, Syntax, nesting::skip_nested, words};

/// Substitutions are read by recursion, and each level reads its text once more.
const DEEPEST: usize = 16;

pub(super) fn tidied(command: &[u8], syntax: Syntax) -> Cow<'_, [u8]> {
    let mut command = Cow::Borrowed(command);
    if syntax.is_on(Switch::HistAllowClobber) {
        let mut marked = Vec::with_capacity(command.len());
        allow_clobber(&command, syntax, 0, &mut marked);
        command = marked.into();
    }
    if syntax.is_on(Switch::HistReduceBlanks) && !ends_in_here_document(&command, syntax) {
        command = with_reduced_blanks(&command, syntax).into();
    }
    command
}

fn ends_in_here_document(command: &[u8], syntax: Syntax) -> bool {
    let mut words = words(command, syntax);
    std::iter::from_fn(|| words.next().map(|_| words.gave_here_document())).last() == Some(true)
}

/// Of the text between two words, only the first blank stays. A last comment stays whole.
fn with_reduced_blanks(command: &[u8], syntax: Syntax) -> Vec<u8> {
    let (mut reduced, mut copied) = (Vec::with_capacity(command.len()), 0);
    for word in words(command, syntax) {
        if let (Some(&first), 1..) = (command[copied..word.start()].first(), copied) {
            reduced.push(if first == b'\t' { first } else { b' ' });
        }
        reduced.extend_from_slice(&command[word.range()]);
        copied = word.end();
    }
    if !command[copied..].trim_ascii().is_empty() {
        reduced.extend_from_slice(&command[copied..]);
    }
    reduced
}

fn allow_clobber(command: &[u8], syntax: Syntax, depth: usize, marked: &mut Vec<u8>) {
    let (mut words, mut copied) = (words(command, syntax), 0);
    while let Some(span) = words.next() {
        marked.extend_from_slice(&command[copied..span.start()]);
        copied = span.end();
        let word = &command[span.range()];
        if words.gave_here_document() || depth == DEEPEST {
            marked.extend_from_slice(word);
            continue;
        }
        let mut done = 0;
        for inside in substitutions(word, syntax) {
            marked.extend_from_slice(&word[done..inside.start()]);
            allow_clobber(&word[inside.range()], syntax, depth + 1, marked);
            done = inside.end();
        }
        marked.extend_from_slice(&word[done..]);
        let operator = &word[usize::from(word[0].is_ascii_digit())..];
        if matches!(operator, b">" | b">>") && !words.is_in_condition() {
            marked.push(b'|');
        }
    }
    marked.extend_from_slice(&command[copied..]);
}

/// The commands of each `$(...)`, `<(...)` and `>(...)` in `word`.
fn substitutions(word: &[u8], syntax: Syntax) -> Vec<Span> {
    let (mut found, mut at, mut in_double_quotes) = (Vec::new(), 0, false);
    loop {
        at = match word[at..] {
            [] => return found,
            [b'"', ..] => {
                in_double_quotes = !in_double_quotes;
                at + 1
            }
            [b'\'' | b'(' | b'[' | b'{' | b'<' | b'>', ..] | [b'$', b'\'', ..]
                if in_double_quotes =>
            {
                at + 1
            }
            [b'$' | b'<' | b'>', b'(', next, ..] if next != b'(' => {
                let end = skip_nested(word, at + 1, syntax);
                found.push(Span::new(at + 2, end));
                end
            }
            _ => skip_nested(word, at, syntax),
        };
    }
}

/// Whether zsh's `HIST_NO_FUNCTIONS` keeps `command` out of the history: its first pipeline only
/// defines a function.
///
/// ```
/// use histx_lexer::{Dialect, defines_function};
///
/// assert!(defines_function(b"up() { cd .. }", Dialect::Zsh));
/// assert!(!defines_function(b"up() { cd .. } && up", Dialect::Zsh));
/// ```
pub fn defines_function(command: &[u8], syntax: impl Into<Syntax>) -> bool {
    let (mut defines, mut depth) = (false, 0_usize);
    for (index, word) in words(command, syntax).enumerate() {
        match (&command[word.range()], defines) {
            (b"function", false) if index == 0 => defines = true,
            (b"()", false) => defines = true,
            ([b'{' | b'(' | b';' | b'&' | b'|' | b'\n', ..], false) => return false,
            (b"if" | b"for" | b"while" | b"until" | b"case", false) if index == 0 => return false,
            (b"{" | b"(", true) => depth += 1,
            (b"}" | b")", true) => depth = depth.saturating_sub(1),
            (b"&&" | b"||" | b"|" | b"|&" | b"&", true) if depth == 0 => return false,
            (b";", true) if depth == 0 => break,
            _ => {}
        }
    }
    defines
}
