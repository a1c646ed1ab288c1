//! Puts the host's variables, and arithmetic on them, into the two sides of `:s`.
//!
//! When `:&` repeats a substitution, each `$name` keeps the value that it had the first time. In
//! `:F`, an unset variable is an error.

use std::borrow::Cow;

use crate::{Budget, Environment, Limit, Modifiers, dollar, match_parameter::mentions_match};

/// How a side is read after the variables are in.
#[derive(Clone, Copy)]
pub(crate) struct Reading {
    /// How many times a backslash is taken off before the side is used.
    pub unquotings: u32,
    /// It is a shell word, where quotes count and backslashes are taken off once more.
    pub is_word: bool,
    /// `$((...))` is replaced by its value.
    pub calculates: bool,
}

/// `typed`, with each `$name` and `${name}` that the host knows replaced by text that reads as its
/// value. That of `$~name` is left to be read as a pattern.
pub(crate) fn put_in<'a>(
    typed: &'a [u8],
    environment: &Environment,
    reading: Reading,
    budget: &mut Budget,
) -> Result<Cow<'a, [u8]>, Limit> {
    if !typed.contains(&b'$') {
        return Ok(typed.into());
    }
    let (mut result, mut rest, mut quote) = (Vec::new(), typed, None);
    while let [byte, after @ ..] = rest {
        rest = after;
        let expands = *byte == b'$' && quote != Some(b'\'');
        if expands
            && reading.calculates
            && let Some((value, after)) = arithmetic(after, environment, budget)?
        {
            result.extend(value);
            rest = after;
            continue;
        }
        if expands && let Some((value, is_pattern, after)) = variable(after, environment) {
            // Inside double quotes most backslashes would stay.
            result.extend(quote);
            let layers = reading.unquotings + u32::from(reading.is_word && !is_pattern);
            for byte in value {
                let backslashes = if byte.is_ascii_punctuation() { (1 << layers) - 1 } else { 0 };
                result.extend(std::iter::repeat_n(b'\\', backslashes).chain([byte]));
            }
            result.extend(quote);
            Limit::Length.check(result.len())?;
            rest = after;
            continue;
        }
        result.push(*byte);
        match (byte, after) {
            (b'\\', [next, after @ ..]) => {
                result.push(*next);
                rest = after;
            }
            (b'\'' | b'"', _) if quote == Some(*byte) => quote = None,
            (b'\'' | b'"', _) if reading.is_word && after.contains(byte) => {
                quote.get_or_insert(*byte);
            }
            _ => {}
        }
    }
    Ok(result.into())
}

/// A value, and the text after what stood for it.
type Calculated<'a> = (Vec<u8>, &'a [u8]);

/// Reads `((1+n))` after a `$`. An expression that names the match has to wait for one.
fn arithmetic<'a>(
    text: &'a [u8],
    environment: &Environment,
    budget: &mut Budget,
) -> Result<Option<Calculated<'a>>, Limit> {
    let Some((brackets, rest)) = dollar::split_brackets(text) else { return Ok(None) };
    budget.spend(brackets.len())?;
    let Some(expression) = dollar::expression_in(brackets).filter(|text| !mentions_match(text))
    else {
        return Ok(None);
    };
    Ok(dollar::calculate(expression, environment, budget)?.map(|value| (value, rest)))
}

/// Reads `name`, `{name:h}` or `~name` after a `$`: its value, whether it had the `~`, and the rest.
fn variable<'a>(text: &'a [u8], environment: &Environment) -> Option<(Vec<u8>, bool, &'a [u8])> {
    let braced = text.strip_prefix(b"{");
    let inside = braced.unwrap_or(text);
    let pattern = inside.strip_prefix(b"~");
    let (name, rest) = dollar::split_name(pattern.unwrap_or(inside));
    let value = environment.variable(name).filter(|_| !mentions_match(name))?;
    let (modifiers, rest) = dollar::split_modifiers(rest);
    let rest = if braced.is_some() { rest.strip_prefix(b"}")? } else { rest };
    let value = Modifiers::default().apply_bytes(modifiers, [value]).ok()?.pop()?;
    // A subscript would be evaluated by zsh, so the variable stays as it is written.
    (braced.is_some() || !rest.starts_with(b"[")).then_some((value, pattern.is_some(), rest))
}
