//! The tokens of one reference: its event, its words, and then its modifiers.

use bstr::ByteSlice;

use super::{
    cursor::{Cursor, Lexeme},
    modifiers,
};
use crate::{
    Quotes, Switch, Syntax, TokenKind,
    rules::{Modifiers, Ranges, References},
};

/// `^old^new^`, and any modifiers after it.
pub(super) fn quick_form(cursor: &mut Cursor<'_>, rules: &Modifiers) {
    let caret = cursor.character();
    cursor.take(TokenKind::Quick, caret.len());
    modifiers::sides(cursor, caret, rules);
    if !rules.only_one && cursor.peek() == Lexeme::Colon {
        modifiers::chain(cursor, rules);
    }
}

/// Reads the reference at the cursor's `!`. Takes nothing if that `!` is plain text.
pub(super) fn after_bang(cursor: &mut Cursor<'_>, syntax: Syntax, quotes: Quotes) {
    let rules = &syntax.rules().references;
    let braced = rules.braces && cursor.rest().get(1) == Some(&b'{');
    if is_text(cursor, rules, braced)
        || (syntax.is_on(Switch::PosixCommands) && is_posix_syntax(cursor))
    {
        return;
    }
    cursor.take(TokenKind::Bang(quotes), 1);
    if braced {
        cursor.take(TokenKind::OpenBrace, 1);
    }
    event(cursor, syntax, quotes);
    words(cursor, rules);
    if cursor.peek() == Lexeme::Colon {
        modifiers::chain(cursor, &syntax.rules().modifiers);
    }
    if braced {
        cursor.take_if(Lexeme::CloseBrace, TokenKind::CloseBrace);
    }
}

fn is_text(cursor: &Cursor<'_>, rules: &References, braced: bool) -> bool {
    let after = 1 + usize::from(braced);
    let ends_prefix =
        |byte: Option<&u8>| byte.is_none_or(|&byte| rules.prefix_ends_at.contains(byte));
    match &cursor.rest()[after..] {
        // zsh reports a missing brace here, so the reference has begun.
        [] | [b' ' | b'\t' | b'\n', ..] if braced && rules.zsh_prefixes => false,
        [] => true,
        [next, ..] if *next == cursor.rest()[0] => false,
        [b'\\', b'0'..=b'9', ..] if rules.backslash_number => false,
        [b'-', rest @ ..] if rules.lone_dash_is_text => ends_prefix(rest.first()),
        [next, ..] if rules.literal_before.contains(*next) => true,
        [next, ..] => {
            rules.literal_in_cell_paths && *next != b'$' && ends_cell_path(cursor.before())
        }
    }
}

/// `"hi!"`, `$!`, `${!name}`, `[!a]`
fn is_posix_syntax(cursor: &Cursor<'_>) -> bool {
    match cursor.rest().get(1) {
        Some(b'"') => true,
        Some(b'!' | b'$') => false,
        _ => matches!(cursor.before(), [.., b'$' | b'['] | [.., b'$', b'{']),
    }
}

fn ends_cell_path(before: &[u8]) -> bool {
    before.last().is_some_and(|&byte| {
        byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"_?'\"`[".contains(&byte)
    })
}

fn event(cursor: &mut Cursor<'_>, syntax: Syntax, quotes: Quotes) {
    if cursor.rest().first().copied() == syntax.bang() {
        return cursor.take(TokenKind::Previous, 1);
    }
    match cursor.peek() {
        Lexeme::Colon | Lexeme::Caret | Lexeme::Dollar | Lexeme::Star | Lexeme::Percent => {}
        Lexeme::Hash => cursor.take(TokenKind::CurrentLine, 1),
        Lexeme::Question => search(cursor),
        Lexeme::Backslash if syntax.rules().references.backslash_number => {
            let escaped = cursor.digits_past(1).max(1).min(cursor.rest().len() - 1);
            cursor.take(TokenKind::EventNumber, 1 + escaped)
        }
        _ => name(cursor, syntax, quotes),
    }
}

fn search(cursor: &mut Cursor<'_>) {
    cursor.take(TokenKind::Question, 1);
    cursor.take(
        TokenKind::Substring,
        cursor.rest().find_byteset(b"?\n").unwrap_or(cursor.rest().len()),
    );
    cursor.take_if(Lexeme::Question, TokenKind::Question);
}

/// A number, an offset or a prefix.
fn name(cursor: &mut Cursor<'_>, syntax: Syntax, quotes: Quotes) {
    let (rules, rest) = (&syntax.rules().references, cursor.rest());
    let sign = usize::from(cursor.peek() == Lexeme::Dash);
    let digits = cursor.digits_past(sign);
    let ends = |byte: u8| {
        rules.prefix_ends_at.contains(byte) || (byte == b'"' && quotes == Quotes::Double)
    };
    let is_number = digits > 0
        && (rules.number_ends_at_letter || rest.get(sign + digits).is_none_or(|&byte| ends(byte)));
    let is_zero = || rest[sign..sign + digits].iter().all(|&digit| digit == b'0');
    if rules.zsh_prefixes && sign + digits > 0 && is_zero() {
        cursor.take(TokenKind::Prefix, sign + digits);
    } else if is_number {
        cursor.take(
            if sign == 0 { TokenKind::EventNumber } else { TokenKind::EventOffset },
            sign + digits,
        );
    } else {
        let is_last =
            |byte: u8| rules.zsh_prefixes && (byte == b'#' || Some(byte) == syntax.bang());
        let stop = (sign..rest.len()).find(|&index| ends(rest[index]) || is_last(rest[index]));
        cursor.take(
            TokenKind::Prefix,
            stop.map_or(rest.len(), |index| index + usize::from(!ends(rest[index]))),
        );
    }
}

fn words(cursor: &mut Cursor<'_>, rules: &References) {
    let colon = cursor.peek() == Lexeme::Colon;
    let first = cursor.peek_past(usize::from(colon));
    let selects = match first {
        Lexeme::Caret | Lexeme::Dollar | Lexeme::Percent | Lexeme::Star | Lexeme::Dash => true,
        Lexeme::Digit => colon || rules.word_number_without_colon,
        _ => false,
    };
    if colon
        && (selects
            || (rules.bare_colon_selects_all && !starts_with_letter(first, &cursor.rest()[1..])))
    {
        cursor.take(TokenKind::WordColon, 1);
    }
    if !selects {
        return;
    }
    let opens_range = match (first, rules.ranges) {
        (Lexeme::Star, ranges) => ranges == Ranges::AnyWordOrStar,
        (Lexeme::Dollar | Lexeme::Percent, ranges) => ranges != Ranges::FromNumber,
        _ => true,
    };
    if first != Lexeme::Dash {
        bound(cursor, first, rules);
    }
    if opens_range {
        range_end(cursor, rules);
    }
}

fn starts_with_letter(first: Lexeme, text: &[u8]) -> bool {
    first == Lexeme::Letter || bstr::decode_utf8(text).0.is_some_and(char::is_alphabetic)
}

fn range_end(cursor: &mut Cursor<'_>, rules: &References) {
    let ranges = rules.ranges;
    let dash = cursor.take_if(Lexeme::Dash, TokenKind::Dash);
    let last = cursor.peek();
    let ends_range = match last {
        Lexeme::Star => !dash || ranges == Ranges::AnyWordOrStar,
        Lexeme::Caret => dash || ranges == Ranges::FromNumber,
        Lexeme::Percent => dash && ranges != Ranges::FromNumber,
        Lexeme::Digit | Lexeme::Dollar => dash,
        _ => false,
    };
    if ends_range {
        bound(cursor, last, rules);
    }
}

#[inline]
fn bound(cursor: &mut Cursor<'_>, lexeme: Lexeme, rules: &References) {
    let kind = match lexeme {
        Lexeme::Caret => TokenKind::FirstArgument,
        Lexeme::Dollar => TokenKind::LastWord,
        Lexeme::Percent => TokenKind::MatchedWord,
        Lexeme::Star => TokenKind::Star,
        _ => TokenKind::Number,
    };
    let may_go_on =
        lexeme == Lexeme::Digit && !(rules.zsh_prefixes && cursor.rest().starts_with(b"0"));
    cursor.take(kind, 1 + if may_go_on { cursor.digits_past(1) } else { 0 });
}
