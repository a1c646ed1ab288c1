//! `:Q`: takes off one level of quotes.

use bstr::{ByteSlice, ByteVec};
use histx_lexer::{rules::QuoteStyle, skip_nested};
use histx_parser::{Dialect, Switch, Syntax};

/// What a backslash does at some place.
#[derive(Clone, Copy)]
enum Escapes {
    None,
    /// It quotes these bytes, and stays before any other.
    Only(&'static [u8]),
    Any,
    /// `\n`, `\x41` and their kin.
    Codes,
}

/// `None` if a quote or a substitution is not closed.
pub(crate) fn unquote(text: &[u8], style: QuoteStyle, syntax: Syntax) -> Option<Vec<u8>> {
    let (dialect, bare, single, double) = match style {
        QuoteStyle::Fish => {
            (Dialect::Fish, Escapes::Codes, Escapes::Only(b"\\'"), Escapes::Only(b"\\\"$\n"))
        }
        QuoteStyle::Nu => (Dialect::Nu, Escapes::None, Escapes::None, Escapes::Codes),
        _ => (Dialect::Zsh, Escapes::Any, Escapes::None, Escapes::Only(b"\\\"$`\n")),
    };
    let is_zsh = dialect == Dialect::Zsh;
    // A substitution that is not closed runs on into the blank.
    let padded = [text, b" "].concat();
    let (mut result, mut at, mut quote) =
        (Vec::with_capacity(text.len()), 0, None::<(u8, Escapes)>);
    while let Some(&byte) = text.get(at) {
        let substitutes = dialect != Dialect::Nu && quote.is_none_or(|(closer, _)| closer == b'"');
        match (quote, &text[at..]) {
            (Some((b'\'', Escapes::None)), [b'\'', b'\'', ..])
                if syntax.is_on(Switch::RcQuotes) =>
            {
                result.push(byte);
                at += 1;
            }
            (Some((closer, _)), _) if closer == byte => quote = None,
            (_, [b'\\', rest @ ..]) => {
                at += escape(rest, quote.map_or(bare, |(_, escapes)| escapes), &mut result)
            }
            // The quotes in a substitution belong to its command, but backquotes lose a level of backslashes.
            (_, [b'$', b'(' | b'[', ..] | [b'`', ..]) if substitutes => {
                let end = skip_nested(&padded, at, Syntax::new(dialect));
                let escapes = match (byte, quote) {
                    (b'`', None) => Escapes::Only(b"\\$`\n"),
                    (b'`', Some(_)) => double,
                    _ => Escapes::None,
                };
                without_escapes(text.get(at..end)?, escapes, &mut result);
                at = end - 1;
            }
            (None, [b'$', b'\'', ..]) if is_zsh => {
                (quote, at) = (Some((b'\'', Escapes::Codes)), at + 1)
            }
            (None, [b'\'' | b'`', ..]) => quote = Some((byte, single)),
            (None, [b'"', ..]) => quote = Some((byte, double)),
            _ => result.push(byte),
        }
        at += 1;
    }
    quote.is_none().then_some(result)
}

fn without_escapes(mut text: &[u8], escapes: Escapes, result: &mut Vec<u8>) {
    while let Some((before, rest)) = text.split_once_str("\\") {
        result.extend_from_slice(before);
        text = &rest[escape(rest, escapes, result)..];
    }
    result.extend_from_slice(text);
}

/// Appends what a backslash before `rest` stands for; gives how much of `rest` that used.
fn escape(rest: &[u8], escapes: Escapes, result: &mut Vec<u8>) -> usize {
    match (escapes, rest.first()) {
        (Escapes::Any | Escapes::Codes, None) => return 0,
        (Escapes::Codes, Some(_)) => return code(rest, result),
        (Escapes::Any, Some(&next)) => result.extend((next != b'\n').then_some(next)),
        (Escapes::Only(quoted), Some(&next)) if quoted.contains(&next) => {
            result.extend((next != b'\n').then_some(next))
        }
        _ => {
            result.push(b'\\');
            return 0;
        }
    }
    1
}

fn code(rest: &[u8], result: &mut Vec<u8>) -> usize {
    let (skip, most, radix) = match rest[0] {
        b'0'..=b'7' => (0, 3, 8),
        b'x' => (1, 2, 16),
        b'u' => (1, 4, 16),
        b'U' => (1, 8, 16),
        letter => {
            result.push(
                b"abeEfnrtv"
                    .find_byte(letter)
                    .map_or(letter, |index| b"\x07\x08\x1b\x1b\x0c\n\r\t\x0b"[index]),
            );
            return 1;
        }
    };
    let digits = rest[skip..].iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
    let (length, value) =
        digits.fold((0, 0), |(length, value), digit| (length + 1, value * radix + digit));
    match most {
        4 | 8 => result.push_char(char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER)),
        _ => result.push(value.to_le_bytes()[0]),
    }
    skip + length
}
