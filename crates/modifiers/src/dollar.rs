//! The pieces of what follows a `$` in the two sides of `:s`.

use crate::{Budget, Environment, Limit};

/// What evaluating an expression costs, in bytes of work.
const ARITHMETIC_COST: usize = 4096;

/// The name of a parameter at the start of `text`, and the rest.
pub(crate) fn split_name(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| is_in_name(byte)).count())
}

pub(crate) fn is_in_name(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}

/// The modifiers of one letter at the start of `text`, and the rest.
pub(crate) fn split_modifiers(text: &[u8]) -> (&[u8], &[u8]) {
    let is_modifier = |pair: &&[u8]| pair[0] == b':' && b"htreluqQ".contains(&pair[1]);
    text.split_at(2 * text.chunks_exact(2).take_while(is_modifier).count())
}

/// The `{...}`, `[...]` or `((...))` at the start of `text`, and the rest. One that is not closed
/// takes all of `text`.
pub(crate) fn split_brackets(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let (opener, closer) = match text {
        [b'{', ..] => (b'{', b'}'),
        [b'[', ..] => (b'[', b']'),
        [b'(', b'(', ..] => (b'(', b')'),
        _ => return None,
    };
    let mut depth = 0_usize;
    let last = text.iter().position(|&byte| {
        depth = depth + usize::from(byte == opener) - usize::from(byte == closer);
        depth == 0
    });
    Some(text.split_at(last.map_or(text.len(), |last| last + 1)))
}

/// The expression in `((...))` or `[...]`.
pub(crate) fn expression_in(brackets: &[u8]) -> Option<&[u8]> {
    match brackets {
        [b'(', b'(', inside @ .., b')', b')'] | [b'[', inside @ .., b']'] => Some(inside),
        _ => None,
    }
}

/// The digits of the result; `None` if `expression` has no integer value.
pub(crate) fn calculate(
    expression: &[u8],
    environment: &Environment,
    budget: &mut Budget,
) -> Result<Option<Vec<u8>>, Limit> {
    budget.spend(ARITHMETIC_COST)?;
    let value = histx_parser::arithmetic(expression, |name| environment.variable(name.as_bytes()));
    Ok(value.map(|value| value.to_string().into_bytes()))
}
