//! Tells a `$` that is part of a password from one that starts a variable.
//!
//! No variable is read in single quotes or after a backslash. But such text often goes to another
//! shell, as in `sh -c 'mysql -p$pw'`, so there a name that reads like a variable's still is one.

use std::borrow::Cow;

use bstr::ByteSlice;

use crate::{
    name,
    value::{is_password_hash, is_words},
};

/// The command with `!`, which means nothing to the rules, for each `$` that starts no variable.
pub fn with_variables_only(command: &[u8]) -> Cow<'_, [u8]> {
    let mut result = Cow::Borrowed(command);
    if !command.contains(&b'$') {
        return result;
    }
    let (mut at, mut is_in_double_quotes) = (0, false);
    while let Some(&byte) = command.get(at) {
        at += 1;
        let quoted = match byte {
            b'\\' => at..command.len().min(at + 1),
            b'\'' if !is_in_double_quotes => {
                let Some(length) = command[at..].find_byte(b'\'') else { break };
                at..at + length
            }
            _ => {
                is_in_double_quotes ^= byte == b'"';
                continue;
            }
        };
        for dollar in quoted.clone().filter(|&it| command[it] == b'$') {
            if is_password_hash(&command[dollar..]) {
                break;
            }
            if !is_variable(&command[dollar + 1..], byte == b'\'' && dollar == quoted.start) {
                result.to_mut()[dollar] = b'!';
            }
        }
        at = quoted.end + usize::from(byte == b'\'');
    }
    result
}

/// Straight after its opening quote, a name counts only if it is in capitals.
fn is_variable(after_dollar: &[u8], opens_quotes: bool) -> bool {
    let length = after_dollar.iter().take_while(|it| it.is_ascii_alphanumeric() || **it == b'_');
    let name = &after_dollar[..length.count()];
    let is_capitals = !name.iter().any(u8::is_ascii_lowercase)
        && (name.contains(&b'_') || !name.iter().any(u8::is_ascii_digit));
    let reads_like_name = || is_words(name) || name::demand(name).is_some();
    is_capitals || name == b"env" || (!opens_quotes && reads_like_name())
}
