//! Follows quotes, substitutions, comments and here-documents as the shell's own reader does.
//!
//! It keeps a stack rather than recursing, so that depth costs memory and never the call stack.

mod mark;
mod stack;

pub(crate) use self::stack::Nesting;
use self::stack::closer_of;
use crate::Syntax;

/// The end of the string, substitution or bracket that opens at `at`: the end of the text if it
/// is never closed, and just past `at` if nothing opens there.
pub fn skip_nested(text: &[u8], at: usize, syntax: Syntax) -> usize {
    let mut nesting = Nesting::new(syntax);
    let mut at = match *text.get(at..).unwrap_or_default() {
        [opener @ (b'[' | b'{'), ..] => {
            nesting.open_group(closer_of(opener));
            at + 1
        }
        [b'\\' | b'\'' | b'"' | b'`' | b'$' | b'(', ..] => nesting.step(text, at, text.len()),
        _ => return at.saturating_add(1).min(text.len()),
    };
    while at < text.len() && nesting.depth() > 0 {
        at = nesting.step(text, at, text.len());
    }
    at
}

/// As [`skip_nested`] at a `"`, but no further than the end of the physical line.
pub(crate) fn skip_string_in_line(text: &[u8], at: usize, syntax: Syntax) -> usize {
    let mut nesting = Nesting::new(syntax);
    let mut at = nesting.step(text, at, text.len());
    while text.get(at).is_some_and(|&byte| byte != b'\n')
        && text[at - 1] != b'\n'
        && nesting.depth() > 0
    {
        at = nesting.step(text, at, text.len());
    }
    at
}

/// How deep the quotes and substitutions in `text` go, for a caller that sets a limit on that.
pub fn nesting_depth(text: &[u8], syntax: Syntax) -> usize {
    let (mut nesting, mut at, mut deepest) = (Nesting::new(syntax), 0, 0);
    while at < text.len() {
        at = nesting.step(text, at, text.len());
        deepest = deepest.max(nesting.depth());
    }
    deepest
}
