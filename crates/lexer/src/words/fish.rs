//! fish's words: a command substitution, a brace list and an index are parts of a word.

use logos::Logos;

use super::gap;
use crate::{Span, Syntax, lexeme::lexeme, nesting::skip_nested};

#[derive(Logos, Clone, Copy, Debug)]
#[logos(utf8 = false)]
enum Operator {
    #[regex(br";|&[&|]?|\|\|?|&>>?\??|[0-9]*(<[&?]?|>>?[&?|]?)")]
    Any,
}

pub(super) fn next_word(text: &[u8], at: usize, syntax: Syntax) -> Option<Span> {
    let start = gap::skip_lines(text, at, syntax)?;
    Some(Span::new(start, word_end(text, start, syntax)))
}

fn word_end(text: &[u8], start: usize, syntax: Syntax) -> usize {
    if let Some((Operator::Any, end)) = lexeme(text, start) {
        return end;
    }
    let mut at = start;
    loop {
        at = match text[at..] {
            [] | [b' ' | b'\t' | b'\n' | b';' | b'|' | b'<' | b'>', ..] => return at,
            // Inside a word, as in a URL, `&` is an ordinary character.
            [b'&'] | [b'&', b' ' | b'\t' | b'\n' | b';' | b'|' | b'<' | b'>' | b'&', ..] => {
                return at;
            }
            // The `test` command.
            [b'[', ..] if at == start => at + 1,
            _ => skip_nested(text, at, syntax),
        };
    }
}
