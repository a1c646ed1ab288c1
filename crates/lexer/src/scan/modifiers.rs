//! The tokens of a chain of modifiers. A chain stops at its first mistake, which the parser words.

use super::cursor::{Cursor, Lexeme, Tokens};
use crate::{
    Syntax, Token, TokenKind,
    rules::{Backslash, Modifiers, Prefix, PrefixUse},
};

/// The tokens of the [modifiers of a variable](Syntax::variable_modifiers), which stand alone, such
/// as `:h:t`. What is left over is one [`TokenKind::Text`].
pub fn modifier_tokens(text: &[u8], syntax: Syntax) -> Vec<Token> {
    let mut tokens = Tokens::default();
    let mut cursor = Cursor::new(text, 0, &mut tokens);
    chain(&mut cursor, syntax.variable_modifiers());
    if !cursor.rest().is_empty() {
        cursor.take(TokenKind::Text, cursor.rest().len());
    }
    tokens.into_vec()
}

pub(super) fn chain(cursor: &mut Cursor<'_>, rules: &Modifiers) {
    while (!rules.bare_colon_is_text || cursor.peek_past(1) == Lexeme::Letter)
        && cursor.take_if(Lexeme::Colon, TokenKind::Colon)
        && modifier(cursor, rules)
        && !rules.only_one
    {}
}

/// False if the modifier is broken, so that the reference ends here.
fn modifier(cursor: &mut Cursor<'_>, rules: &Modifiers) -> bool {
    if !prefixes(cursor, rules) || cursor.peek() == Lexeme::End {
        return false;
    }
    let character = cursor.character();
    let letter = character[0];
    cursor.take(TokenKind::Modifier(letter), character.len());
    match letter {
        _ if !rules.letters.contains(&letter) => return false,
        b's' | b'S' => return substitution(cursor, rules),
        b'h' | b't' if rules.counts && cursor.peek() == Lexeme::Digit => {
            cursor.take(TokenKind::Number, cursor.digits_past(0))
        }
        _ => {}
    }
    true
}

fn prefixes(cursor: &mut Cursor<'_>, rules: &Modifiers) -> bool {
    while let Some(&(letter, prefix)) =
        rules.prefixes.iter().find(|(letter, _)| cursor.rest().first() == Some(letter))
    {
        cursor.take(TokenKind::ModifierPrefix(letter), 1);
        if matches!(prefix, Prefix::Times | Prefix::EachField) && !delimited(cursor) {
            return false;
        }
        if rules.prefix_use != PrefixUse::Any {
            break;
        }
    }
    true
}

/// The argument of `F` or `W`: between two of any character, or in a pair of brackets.
fn delimited(cursor: &mut Cursor<'_>) -> bool {
    let opener = cursor.character();
    let closer: &[u8] = match opener {
        b"" => return false,
        b"(" => b")",
        b"[" => b"]",
        b"{" => b"}",
        b"<" => b">",
        same => same,
    };
    cursor.take(TokenKind::Delimiter, opener.len());
    let (rest, mut depth) = (cursor.rest(), 0_usize);
    let length = (0..rest.len()).find(|&index| {
        let closes = rest[index..].starts_with(closer);
        let last = closes && depth == 0;
        depth = (depth + usize::from(rest[index..].starts_with(opener)))
            .saturating_sub(usize::from(closes));
        last
    });
    argument(cursor, length.unwrap_or(rest.len()), closer)
}

fn substitution(cursor: &mut Cursor<'_>, rules: &Modifiers) -> bool {
    let delimiter = cursor.character();
    let is_wordy = |c: char| c.is_alphanumeric() || matches!(c, '_' | ' ' | '\t');
    if cursor.peek() == Lexeme::End
        || (rules.substitution.punctuation_delimiter
            && bstr::decode_utf8(delimiter).0.is_some_and(is_wordy))
    {
        return false;
    }
    cursor.take(TokenKind::Delimiter, delimiter.len());
    sides(cursor, delimiter, rules);
    true
}

/// `old/new/`, with the last one or two parts perhaps left off.
#[inline]
pub(super) fn sides(cursor: &mut Cursor<'_>, delimiter: &[u8], rules: &Modifiers) {
    let side = |cursor: &mut Cursor<'_>| {
        argument(cursor, side_length(cursor.rest(), delimiter, rules), delimiter)
    };
    if side(cursor) && side(cursor) && rules.global_suffix && cursor.rest().starts_with(b":G") {
        cursor.take(TokenKind::GlobalSuffix, 2);
    }
}

#[inline]
fn side_length(rest: &[u8], delimiter: &[u8], rules: &Modifiers) -> usize {
    let rules = &rules.substitution;
    let mut length = 0;
    while length < rest.len() && !rest[length..].starts_with(delimiter) {
        length += match &rest[length..] {
            [b'\n', ..] if !rules.needs_middle_delimiter => break,
            [b'\\', after @ ..] if after.starts_with(delimiter) => 1 + delimiter.len(),
            [b'\\', _, ..] if rules.backslash != Backslash::Delimiter => 2,
            _ => 1,
        };
    }
    length
}

/// Takes `length` bytes, and then the `closer` if it is there.
#[inline]
fn argument(cursor: &mut Cursor<'_>, length: usize, closer: &[u8]) -> bool {
    cursor.take(TokenKind::Argument, length);
    let closed = cursor.rest().starts_with(closer);
    if closed {
        cursor.take(TokenKind::Delimiter, closer.len());
    }
    closed
}
