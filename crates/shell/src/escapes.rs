//! What the zsh beneath would have done to `\!`, if it expanded history.

use bstr::ByteSlice;
use histx_lexer::{Dialect, Syntax, without_bang_escapes};

use crate::session::Family;

/// An expanded `text` as the shell's parser is to get it, after the lines in `open`.
pub fn for_parser(text: &[u8], open: &[u8], syntax: Syntax, family: Family) -> Vec<u8> {
    let has_escape = syntax.bang().is_some_and(|bang| text.contains_str([b'\\', bang]));
    if family != Family::Zsh || !has_escape {
        return text.to_vec();
    }
    let command = [open, text].concat();
    let parsed = without_bang_escapes(&command, as_zsh(syntax));
    parsed.splitn_str(open.lines().count() + 1, "\n").last().unwrap_or(text).to_vec()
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
