//! The right side of a pattern substitution: a shell word in which the match is known by name.
//!
//! By now the host's variables are in. Other parameters and `$(...)` stay as they are written. A form
//! that names the match cannot stay, since the shell that gets the line knows of no match.

use histx_lexer::{Syntax, rules::QuoteStyle, skip_nested};
use histx_parser::excerpt;

use crate::{
    Budget, Environment, Limit,
    dollar::{calculate, expression_in, split_brackets, split_name},
    error::Cause,
    match_parameter::{MatchParameter, mentions_match},
    pattern::Found,
    unquote::unquote,
};

#[derive(Debug, Default)]
pub(crate) struct Template(Vec<Piece>);

#[derive(Debug)]
enum Piece {
    Text(Vec<u8>),
    Parameter(MatchParameter),
    /// A name with no `$` in an expression. Its value counts as one number.
    Operand(MatchParameter),
    Arithmetic(Template),
}

/// What the pieces are filled in from.
pub(crate) struct Match<'a> {
    pub text: &'a [u8],
    pub found: &'a Found,
    pub environment: &'a Environment,
}

impl Template {
    pub fn new(mut rest: &[u8], budget: &mut Budget) -> Result<Self, Cause> {
        let (mut template, mut quote) = (Self::default(), None);
        while let [byte, after @ ..] = rest {
            let whole = std::mem::replace(&mut rest, after);
            match (quote, *byte, after) {
                (Some(open), byte, _) if open == byte => quote = None,
                (Some(b'\''), byte, _) => template.push_text(&[byte]),
                (None, b'\'' | b'"', _) if after.contains(byte) => quote = Some(*byte),
                (_, b'\\', [next, after @ ..]) if quote.is_none() || b"\\$\"`".contains(next) => {
                    template.push_text(&[*next]);
                    rest = after;
                }
                (None, b'$', [b'\'', ..]) => {
                    let string;
                    (string, rest) = whole.split_at(skip_nested(whole, 0, Syntax::default()));
                    let text = unquote(string, QuoteStyle::ZshHistory, Syntax::default());
                    template.push_text(text.as_deref().unwrap_or(string));
                }
                (_, b'$', _) => rest = template.push_dollar(after, budget)?,
                (_, byte, _) => template.push_text(&[byte]),
            }
        }
        Ok(template)
    }

    fn push_text(&mut self, text: &[u8]) {
        match self.0.last_mut() {
            Some(Piece::Text(last)) => last.extend_from_slice(text),
            _ => self.0.push(Piece::Text(text.to_vec())),
        }
    }

    /// Reads the `text` after a `$`, and gives what it did not use.
    fn push_dollar<'t>(&mut self, text: &'t [u8], budget: &mut Budget) -> Result<&'t [u8], Cause> {
        let (form, after) = split_brackets(text).unwrap_or_else(|| {
            let flags = text.iter().take_while(|byte| b"#+=^~".contains(byte)).count();
            text.split_at(flags + split_name(&text[flags..]).0.len())
        });
        budget.spend(form.len())?;
        if !mentions_match(form) {
            self.push_text(b"$");
            return Ok(text);
        }
        let read = match expression_in(form) {
            Some(expression) => {
                Self::of_expression(expression).map(|it| (Piece::Arithmetic(it), after))
            }
            None => {
                MatchParameter::after_dollar(text).map(|(it, rest)| (Piece::Parameter(it), rest))
            }
        };
        let shown = if split_brackets(text).is_some() { form } else { text };
        let (piece, rest) = read.ok_or_else(|| Cause::NotEvaluated(excerpt(shown)))?;
        self.0.push(piece);
        Ok(rest)
    }

    fn of_expression(mut rest: &[u8]) -> Option<Self> {
        let mut template = Self::default();
        while let [byte, after @ ..] = rest {
            let (name, after_name) = split_name(rest);
            rest = if *byte == b'$'
                && let Some((parameter, after)) = MatchParameter::after_dollar(after)
            {
                template.0.push(Piece::Parameter(parameter));
                after
            } else if mentions_match(name) {
                let (parameter, after) = MatchParameter::bare(rest)?;
                template.0.push(Piece::Operand(parameter));
                after
            } else if name.is_empty() {
                // A backslash here came with the value of a variable, such as the `-` of `-1`.
                template.push_text(if *byte == b'\\' { b"" } else { &rest[..1] });
                after
            } else {
                template.push_text(name);
                after_name
            };
        }
        Some(template)
    }

    pub fn write(
        &self,
        from: &Match<'_>,
        result: &mut Vec<u8>,
        budget: &mut Budget,
    ) -> Result<(), Cause> {
        for piece in &self.0 {
            match piece {
                Piece::Text(literal) => result.extend_from_slice(literal),
                Piece::Parameter(name) => result.extend(name.value(from.text, from.found, budget)?),
                Piece::Operand(name) => match &name.value(from.text, from.found, budget)?[..] {
                    [] => result.extend(b"(0)"),
                    value => result.extend([b"(", value, b")"].concat()),
                },
                Piece::Arithmetic(template) => {
                    let mut expression = Vec::new();
                    template.write(from, &mut expression, budget)?;
                    let value = calculate(&expression, from.environment, budget)?;
                    result.extend(value.ok_or_else(|| Cause::NoValue(excerpt(&expression)))?);
                }
            }
            budget.spend(8)?;
            Limit::Length.check(result.len())?;
        }
        Ok(())
    }
}
