//! Gives modifiers their meaning in a dialect, and stops at the first that has none.

use std::num::NonZeroUsize;

use histx_lexer::{
    Span, Token, TokenKind,
    rules::{Prefix, PrefixUse, ZSH_PARAMETERS},
};

use crate::{
    Action, Modifier, Split, Substitution, SyntaxError, SyntaxErrorKind as Mistake, Times,
    context::Context, digits::index, few::Few,
};

/// A modifier as it was written, right or wrong.
#[derive(Clone, Copy)]
pub(crate) struct Written<'t> {
    pub span: Span,
    pub prefixes: &'t [Token],
    pub letter: Option<Span>,
    pub count: Option<Span>,
    pub sides: Option<Sides>,
}

#[derive(Clone, Copy)]
pub(crate) struct Sides {
    pub span: Span,
    pub delimiter: Span,
    pub left: Span,
    pub right: Option<Span>,
    pub global: bool,
}

pub(crate) struct Chain<'a, 'e> {
    /// Gives the value of the `expr` in `:F:expr:`.
    evaluate: &'e dyn Fn(&[u8]) -> Option<i64>,
    line: &'a [u8],
    context: Context,
    modifiers: &'e mut Few<Modifier<'a>>,
    pub error: Option<Box<SyntaxError>>,
}

impl<'a, 'e> Chain<'a, 'e> {
    pub fn new(
        line: &'a [u8],
        context: Context,
        evaluate: &'e dyn Fn(&[u8]) -> Option<i64>,
        modifiers: &'e mut Few<Modifier<'a>>,
    ) -> Self {
        Self { evaluate, line, context, modifiers, error: None }
    }

    pub fn push_quick(&mut self, sides: Sides) {
        let action = Action::Substitute(self.substitution(sides));
        self.modifiers.push(Modifier {
            span: sides.span,
            action,
            global: sides.global,
            split: None,
            times: Times::Exactly(1),
        });
    }

    #[inline]
    pub fn push(&mut self, written: Written<'_>) {
        if self.error.is_none() {
            match self.meaning(written) {
                Ok(Some(modifier)) => self.modifiers.push(modifier),
                Ok(None) => {}
                Err((kind, span)) => {
                    self.error =
                        Some(Box::new(SyntaxError::new(kind, span, self.line, self.context)))
                }
            }
        }
    }

    #[inline]
    fn meaning(&self, written: Written<'_>) -> Result<Option<Modifier<'a>>, (Mistake, Span)> {
        let rules = self.context.rules();
        let mut modifier = self.prefixed(written)?;
        let letter = written.letter.ok_or((Mistake::MissingModifier, written.span))?;
        let count =
            written.count.and_then(|count| NonZeroUsize::new(index(&self.line[count.range()])));
        modifier.action = match (self.line[letter.start()], written.sides) {
            (byte, _) if !rules.letters.contains(&byte) => {
                return Err((self.why_unknown(byte), letter));
            }
            (b's', None) if rules.substitution.bare_s_is_ignored => return Ok(None),
            (b's' | b'S', None) => return Err((Mistake::BadDelimiter, written.span)),
            (b's' | b'S', Some(sides))
                if sides.right.is_none() && rules.substitution.needs_middle_delimiter =>
            {
                return Err((Mistake::MissingDelimiter, sides.span));
            }
            (letter @ (b's' | b'S'), Some(sides)) => {
                modifier.global |= sides.global;
                Action::Substitute(Substitution {
                    is_pattern: letter == b'S',
                    ..self.substitution(sides)
                })
            }
            (b'&', _) => Action::Repeat,
            _ if rules.prefix_use == PrefixUse::OneBeforeSubstitution
                && !written.prefixes.is_empty() =>
            {
                return Err((Mistake::PrefixNeedsSubstitution, written.span));
            }
            (byte, _) => plain_action(byte, count).ok_or((Mistake::UnknownModifier, letter))?,
        };
        Ok(Some(modifier))
    }

    /// A modifier with its prefixes applied, and its action yet to be set.
    #[inline]
    fn prefixed(&self, written: Written<'_>) -> Result<Modifier<'a>, (Mistake, Span)> {
        let mut modifier = Modifier {
            span: written.span,
            action: Action::Repeat,
            global: false,
            split: None,
            times: Times::Exactly(1),
        };
        if let (PrefixUse::OneThatLingers, Some(last)) =
            (self.context.rules().prefix_use, self.modifiers.last())
        {
            modifier.global =
                last.global && !matches!(last.action, Action::Substitute(_) | Action::Repeat);
            modifier.split = last.split;
        }
        for (place, token) in written.prefixes.iter().enumerate() {
            let named =
                |(letter, _): &&(u8, Prefix)| token.kind() == TokenKind::ModifierPrefix(*letter);
            let argument = || match written.prefixes[place + 1..] {
                [_, argument, close, ..] if close.kind() == TokenKind::Delimiter => {
                    Ok(argument.span())
                }
                _ => Err((Mistake::MissingDelimiter, token.span().to(written.span))),
            };
            match self.context.rules().prefixes.iter().find(named).map(|&(_, prefix)| prefix) {
                None => {}
                Some(Prefix::Global) => modifier.global = true,
                Some(Prefix::EachWord) => modifier.split = modifier.split.or(Some(Split::Words)),
                Some(Prefix::EachField) => {
                    modifier.split = Some(Split::Fields(&self.line[argument()?.range()]))
                }
                Some(Prefix::UntilStable) => modifier.times = Times::UntilStable,
                Some(Prefix::Times) => {
                    let span = argument()?;
                    let times = (self.evaluate)(&self.line[span.range()])
                        .ok_or((Mistake::BadExpression, span))?;
                    modifier.times = Times::Exactly(times.unsigned_abs());
                }
            }
        }
        Ok(modifier)
    }

    fn why_unknown(&self, letter: u8) -> Mistake {
        let elsewhere = match self.context {
            Context::History(syntax) => {
                syntax.rules().modifiers.counts
                    && ZSH_PARAMETERS
                        .prefixes
                        .iter()
                        .any(|&(known, _)| known == letter && letter != b'g')
            }
            Context::Variable(syntax) => syntax.rules().modifiers.letters.contains(&letter),
        };
        if elsewhere { Mistake::WrongContext } else { Mistake::UnknownModifier }
    }

    fn substitution(&self, sides: Sides) -> Substitution<'a> {
        let text = |span: Span| &self.line[span.range()];
        let right = sides.right.map(text).unwrap_or_default();
        Substitution {
            delimiter: text(sides.delimiter),
            left: text(sides.left),
            left_start: sides.left.start(),
            right,
            is_pattern: false,
        }
    }
}

fn plain_action(letter: u8, count: Option<NonZeroUsize>) -> Option<Action<'static>> {
    Some(match letter {
        b'h' => Action::Head(count),
        b't' => Action::Tail(count),
        b'r' => Action::Root,
        b'e' => Action::Extension,
        b'l' => Action::Lower,
        b'u' => Action::Upper,
        b'q' => Action::Quote,
        b'x' => Action::QuoteWords,
        b'Q' => Action::Unquote,
        b'p' => Action::Print,
        b'a' => Action::Absolute,
        b'A' => Action::AbsoluteResolved,
        b'P' => Action::RealPath,
        b'c' => Action::Command,
        _ => return None,
    })
}
