//! `:q` and `:x`: text that the shell reads back as it was.

use std::{borrow::Cow, io::Write};

use bstr::ByteSlice;
use histx_lexer::{rules::QuoteStyle, skip_nested};
use histx_parser::{Action, Quotes, Syntax};

const SPECIAL_IN_ZSH: &[u8] = b" !\"#$&'()*;<>?[\\]^`{|}";
const PLAIN_IN_TCSH: &[u8] = b"+,-./:@_";

/// What one pair of quotes goes around.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    /// `:q`
    Whole,
    /// `:x`
    EachWord,
}

impl Extent {
    pub fn of(action: Action<'_>) -> Self {
        if action == Action::QuoteWords { Self::EachWord } else { Self::Whole }
    }
}

pub(crate) fn quoted(text: &[u8], extent: Extent, style: QuoteStyle, syntax: Syntax) -> Vec<u8> {
    let quote: fn(&[u8], Syntax) -> Vec<u8> = match style {
        QuoteStyle::Backslashes => return backslashes(text),
        QuoteStyle::Posix if text == b"'" && extent == Extent::Whole => return b"\\'".to_vec(),
        QuoteStyle::Posix | QuoteStyle::ZshHistory => return posix(text, extent, style),
        QuoteStyle::Tcsh => tcsh,
        QuoteStyle::Fish => {
            |text, _| [b"'", &*text.replace("\\", "\\\\").replace("'", "\\'"), b"'"].concat()
        }
        QuoteStyle::Nu => |text, _| nu(text),
    };
    match extent {
        Extent::Whole => quote(text, syntax),
        Extent::EachWord => {
            let words = text.split(|byte| b" \t\n".contains(byte)).filter(|word| !word.is_empty());
            bstr::join(" ", words.map(|word| quote(word, syntax)))
        }
    }
}

/// Quotes the finished text of a reference that stands inside `quotes`.
pub(crate) fn deferred(
    words: &[Cow<'_, [u8]>],
    extent: Extent,
    syntax: Syntax,
    quotes: Quotes,
    line: &mut Vec<u8>,
) {
    let style = syntax.rules().modifiers.quote_style;
    let around = match quotes {
        Quotes::Single => b"'",
        Quotes::Double => b"\"",
        _ => {
            return line.extend(bstr::join(
                " ",
                words.iter().map(|word| quoted(word, extent, style, syntax)),
            ));
        }
    };
    let text = words.join(&b' ');
    match (style, tcsh(&text, syntax)) {
        // tcsh adds no quote marks to the string, so close the user's quotes around ours.
        (QuoteStyle::Tcsh, safe) if safe != text => {
            line.extend([around, &safe[..], around].concat())
        }
        _ => line.extend(quoted(&text, extent, style, syntax)),
    }
}

fn posix(text: &[u8], extent: Extent, style: QuoteStyle) -> Vec<u8> {
    // zsh counts single quotes from the end, which shows when one has no partner.
    let (mut quoted, mut inside_quotes) = (vec![b'\''], text.find_iter("'").count() % 2 == 1);
    let mut nested_end = 0;
    for (index, &byte) in text.iter().enumerate() {
        if index >= nested_end && matches!(byte, b'\\' | b'\'' | b'"' | b'`' | b'$') {
            nested_end = skip_nested(text, index, Syntax::default());
        }
        let between_zsh_words =
            style == QuoteStyle::ZshHistory && !inside_quotes && !text[..index].ends_with(b"\\");
        match (byte, extent) {
            (b'\'', _) => {
                inside_quotes = !inside_quotes;
                quoted.extend(b"'\\''");
            }
            (b' ' | b'\t', Extent::Whole) if between_zsh_words => {
                quoted.extend([b'\'', byte, b'\''])
            }
            // zsh also unquotes a newline inside a string, and so runs the rest of it. We do not.
            (b'\n', Extent::Whole) if between_zsh_words && index >= nested_end => {
                quoted.extend(b"'\n'")
            }
            (b'\t', Extent::EachWord) => quoted.extend(b"'\t'"),
            // The shells leave a newline bare, and so run what follows it as a command.
            (b' ' | b'\n', Extent::EachWord) => quoted.extend(b"' '"),
            _ => quoted.push(byte),
        }
    }
    quoted.push(b'\'');
    quoted
}

fn backslashes(text: &[u8]) -> Vec<u8> {
    let mut quoted = Vec::with_capacity(text.len());
    for (start, end, _) in text.char_indices() {
        let bytes = &text[start..end];
        match bstr::decode_utf8(bytes).0 {
            Some(character) if !character.is_control() => {
                if SPECIAL_IN_ZSH.contains(&bytes[0])
                    || (start == 0 && matches!(character, '=' | '~'))
                {
                    quoted.push(b'\\');
                }
                quoted.extend_from_slice(bytes);
            }
            _ => {
                for &byte in bytes {
                    _ = match b"\x07\x08\t\n\x0b\x0c\r".find_byte(byte) {
                        Some(index) => write!(quoted, "$'\\{}'", char::from(b"abtnvfr"[index])),
                        None => write!(quoted, "$'\\{byte:03o}'"),
                    };
                }
            }
        }
    }
    quoted
}

fn tcsh(text: &[u8], syntax: Syntax) -> Vec<u8> {
    let is_plain = |&byte: &u8| {
        byte.is_ascii_alphanumeric() || !byte.is_ascii() || PLAIN_IN_TCSH.contains(&byte)
    };
    if text.iter().all(|byte| is_plain(byte) && Some(*byte) != syntax.bang()) {
        return text.to_vec();
    }
    let mut quoted = vec![b'\''];
    for &byte in text {
        match byte {
            // Outside the quotes, a backslash means the same whether or not `backslash_quote` is set.
            b'\'' | b'\\' => quoted.extend([b'\'', b'\\', byte, b'\'']),
            _ if byte == b'\n' || Some(byte) == syntax.bang() => quoted.extend([b'\\', byte]),
            _ => quoted.push(byte),
        }
    }
    quoted.push(b'\'');
    quoted
}

fn nu(text: &[u8]) -> Vec<u8> {
    if text.contains(&b'\'') {
        [b"\"", &*text.replace("\\", "\\\\").replace("\"", "\\\""), b"\""].concat()
    } else {
        [b"'", text, b"'"].concat()
    }
}
