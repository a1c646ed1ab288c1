//! zsh's `\!`, whose backslash is taken off by the history mechanism and not by the parser.

use std::borrow::Cow;

use bstr::ByteSlice;

use crate::{Quotes, Syntax, nesting::Nesting};

/// An expanded `command` as zsh's parser gets it, for running it where no history is expanded.
///
/// One backslash goes before each `!`, but not in single quotes, here-documents or `$(...)`.
///
/// ```
/// use histx_lexer::{Dialect, without_bang_escapes};
///
/// let parsed = without_bang_escapes(br#"echo "hi\!" 'hi\!' $(echo "hi\!")"#, Dialect::Zsh);
/// assert_eq!(*parsed, *br#"echo "hi!" 'hi\!' $(echo "hi\!")"#);
/// ```
pub fn without_bang_escapes(command: &[u8], syntax: impl Into<Syntax>) -> Cow<'_, [u8]> {
    let syntax = syntax.into();
    let Some(bang) = syntax.bang().filter(|&bang| command.contains_str([b'\\', bang])) else {
        return command.into();
    };
    let (mut nesting, mut parsed, mut at) = (Nesting::new(syntax), Vec::new(), 0);
    // The depth around the outermost substitution, whose text zsh keeps as it was typed.
    let mut substitution = None;
    while at < command.len() {
        let (rest, depth) = (&command[at..], nesting.depth());
        let is_escape = (rest.starts_with(&[b'\\', bang])
            || rest.starts_with(&[b'\\', b'\\', bang]))
            && substitution.is_none()
            && nesting.quotes() != Quotes::Single;
        let end = nesting.step(command, at, command.len());
        parsed.extend_from_slice(&command[at + usize::from(is_escape)..end]);
        let opens = nesting.is_among_commands()
            && matches!(command[..end], [.., b'$' | b'<' | b'>', b'('] | [.., b' ', b'=', b'(']);
        substitution =
            substitution.or(opens.then_some(depth)).filter(|&outer| nesting.depth() > outer);
        at = end;
    }
    parsed.into()
}
