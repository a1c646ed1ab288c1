//! bash's words. Its history library splits them, not its parser: quotes do not nest, `${a b}` is
//! two words, and before 5.3 the last parenthesis of `$((1))` stands alone.

use logos::Logos;

use crate::{Span, lexeme::lexeme, rules::ByteSet};

const BLANK: ByteSet = ByteSet::of(" \t\n");
const MATTERS: ByteSet = ByteSet::of(" \t\n;&()|<>$!@?+*\\'\"`");
const BEFORE_GROUP: ByteSet = ByteSet::of("<>$!@?+*");
const ESCAPED_IN_DOUBLE_QUOTES: ByteSet = ByteSet::of("\\`$\"\n");

#[derive(Logos, Clone, Copy, Debug)]
#[logos(utf8 = false)]
enum Start {
    #[regex(br"[()\n]|;;?|&[&>]?|\|\|?")]
    #[regex(br"[0-9]*(<|<<[<-]?|>[>|]?|[<>]&[0-9]*-?)")]
    Operator,
    #[regex(br"[0-9]*[<>]\(")]
    ProcessSubstitution,
}

#[derive(Clone, Copy)]
enum Inside {
    Nothing,
    Quotes(u8),
    Parentheses(usize),
}

/// A comment hides all that follows it, later lines too.
#[inline]
pub(super) fn next_word(
    text: &[u8],
    at: usize,
    comment: Option<u8>,
    skips_group_start: bool,
) -> Option<Span> {
    let mut start = at;
    while BLANK.contains(*text.get(start)?) {
        start += 1;
    }
    if Some(text[start]) == comment {
        return None;
    }
    // Most words have no quote or operator in them or after them.
    let plain_end = start + MATTERS.distance_in(&text[start..]);
    let end = match text.get(plain_end) {
        None | Some(b' ') => plain_end,
        _ => word_end(text, start, skips_group_start).clamp(start + 1, text.len()),
    };
    Some(Span::new(start, end))
}

fn word_end(text: &[u8], start: usize, skips_group_start: bool) -> usize {
    let (mut at, mut inside) = match lexeme(text, start) {
        Some((Start::Operator, end)) => return end,
        Some((Start::ProcessSubstitution, end)) => (end, Inside::Parentheses(1)),
        None => (start, Inside::Nothing),
    };
    loop {
        at += MATTERS.distance_in(text.get(at..).unwrap_or_default());
        let Some(&byte) = text.get(at) else { return text.len() };
        let next = text.get(at + 1).copied();
        match (inside, byte) {
            (Inside::Quotes(b'\''), b'\\') => {}
            (Inside::Quotes(b'"'), b'\\') => {
                at += usize::from(next.is_some_and(|next| ESCAPED_IN_DOUBLE_QUOTES.contains(next)))
            }
            (_, b'\\') => at += 1,
            (Inside::Quotes(quote), _) if byte == quote => inside = Inside::Nothing,
            (Inside::Parentheses(depth), b'(') => inside = Inside::Parentheses(depth + 1),
            (Inside::Parentheses(1), b')') => inside = Inside::Nothing,
            (Inside::Parentheses(depth), b')') => inside = Inside::Parentheses(depth - 1),
            (Inside::Nothing, _) if next == Some(b'(') && BEFORE_GROUP.contains(byte) => {
                (at, inside) = (at + 1 + usize::from(skips_group_start), Inside::Parentheses(1));
            }
            (Inside::Nothing, b'\'' | b'"' | b'`') => inside = Inside::Quotes(byte),
            (Inside::Nothing, _) if ByteSet::METACHARACTERS.contains(byte) => return at,
            _ => {}
        }
        at += 1;
    }
}
