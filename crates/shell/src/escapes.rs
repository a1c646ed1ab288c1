//! What zsh and tcsh do to `\!` as they expand history, which the shell beneath does not.

use bstr::ByteSlice;
use histx_lexer::{Dialect, Syntax, without_bang_escapes};

use crate::process::Family;

/// An expanded `text` as the shell's parser is to get it, after the lines in `open`.
pub fn for_parser(text: &[u8], open: &[u8], syntax: Syntax, family: Family) -> Vec<u8> {
    let has_escape = syntax.bang().is_some_and(|bang| text.contains_str([b'\\', bang]));
    let is_csh = matches!(syntax.dialect(), Dialect::Tcsh | Dialect::Csh);
    if !has_escape || !(is_csh || family == Family::Zsh) {
        return text.to_vec();
    }
    let command = [open, text].concat();
    let parsed = match is_csh {
        true => without_quoted_escapes(&command, syntax.bang()).into(),
        false => without_bang_escapes(&command, as_zsh(syntax)),
    };
    parsed.splitn_str(open.lines().count() + 1, "\n").last().unwrap_or(text).to_vec()
}

/// tcsh takes the backslash off in both kinds of quotes. Outside them, any shell does.
fn without_quoted_escapes(command: &[u8], bang: Option<u8>) -> Vec<u8> {
    let (mut parsed, mut quote) = (Vec::new(), None);
    let mut bytes = command.iter().copied().peekable();
    while let Some(byte) = bytes.next() {
        match (quote, byte) {
            (Some(_), b'\\') if bytes.peek().copied() == bang => continue,
            (None, b'\'' | b'"') => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
        parsed.push(byte);
        // The shell beneath takes a quote after a backslash for text.
        if byte == b'\\' && quote != Some(b'\'') {
            parsed.extend(bytes.next_if(|&next| quote.is_none() || next == b'"'));
        }
    }
    parsed
}

/// The quotes are zsh's, whichever dialect the references are in.
fn as_zsh(syntax: Syntax) -> Syntax {
    if syntax.dialect() == Dialect::Zsh {
        return syntax;
    }
    let (zsh, characters) =
        (Syntax::new(Dialect::Zsh), [syntax.bang(), syntax.caret(), syntax.comment()]);
    let histchars: String = characters.into_iter().flatten().map(char::from).collect();
    zsh.with_histchars(&histchars).unwrap_or(zsh)
}
