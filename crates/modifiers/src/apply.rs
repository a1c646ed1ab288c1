//! One modifier on its subject, with its prefixes: how often, and on which parts.

use std::{borrow::Cow, ops::Range};

use bstr::ByteSlice;
use histx_lexer::rules::{self, PrefixUse, Target};
use histx_parser::{Action, Modifier, Split, Syntax, Times};

use crate::{
    Budget, Environment, Error, Limit, Subject,
    case::{self, Case},
    error::Cause,
    file_system::LONGEST_PATH,
    path::{self, Cut},
    quote,
    replace::{Reach, Replacer},
    unquote::unquote,
};

/// What one application costs, in bytes of work, on top of its text.
const OVERHEAD: usize = 32;
/// What a byte of a path costs when the file system is asked about each component.
const FILE_SYSTEM_COST: usize = 256;

pub(crate) struct Operation<'a> {
    pub modifier: &'a Modifier<'a>,
    /// Set for `:s` and `:&`.
    pub replacer: Option<Replacer<'a>>,
    pub rules: &'a rules::Modifiers,
    pub syntax: Syntax,
    pub environment: &'a Environment,
}

impl Operation<'_> {
    /// False if the modifier was to work once, and found nothing to work on.
    pub fn run(&self, subject: &mut Subject<'_>, budget: &mut Budget) -> Result<bool, Error> {
        let failed = |cause: Cause| cause.at(self.modifier.span());
        let first_only = self.rules.target == Target::FirstWord && self.modifier.split().is_none();
        let (mut succeeded, mut growth) = (subject.pieces.is_empty(), 0);
        for piece in &mut subject.pieces {
            let before = piece.len();
            succeeded |= self.apply(piece, budget).map_err(failed)?;
            growth += piece.len().saturating_sub(before);
            Limit::Length.check(growth).map_err(|limit| failed(limit.into()))?;
            if succeeded && first_only {
                break;
            }
        }
        Ok(succeeded || self.modifier.times() != Times::Exactly(1))
    }

    /// Whether the modifier found something to work on.
    fn apply(&self, text: &mut Cow<'_, [u8]>, budget: &mut Budget) -> Result<bool, Cause> {
        let repeats_in_word = self.rules.target == Target::FirstWord
            && self.modifier.is_global()
            && self.replacer.is_none();
        match self.modifier.times() {
            Times::Exactly(1) if !repeats_in_word => self.once(text, budget),
            Times::Exactly(rounds) if !repeats_in_word => self.repeat(rounds, text, budget),
            _ => self.repeat(u64::MAX, text, budget),
        }
    }

    fn repeat(
        &self,
        rounds: u64,
        text: &mut Cow<'_, [u8]>,
        budget: &mut Budget,
    ) -> Result<bool, Cause> {
        let mut succeeded = false;
        for _ in 0..rounds {
            let before = text.to_vec();
            succeeded |= self.once(text, budget)?;
            if **text == *before {
                break;
            }
        }
        Ok(succeeded)
    }

    #[inline]
    fn once(&self, text: &mut Cow<'_, [u8]>, budget: &mut Budget) -> Result<bool, Cause> {
        let splits_text =
            self.rules.target == Target::Text && self.rules.prefix_use == PrefixUse::Any;
        match self.modifier.split().filter(|_| splits_text) {
            Some(split) => self.each_part(split, text, budget),
            None => self.whole(text, budget),
        }
    }

    fn each_part(
        &self,
        split: Split<'_>,
        text: &mut Cow<'_, [u8]>,
        budget: &mut Budget,
    ) -> Result<bool, Cause> {
        let (mut result, mut copied) = (Vec::with_capacity(text.len()), 0);
        for part in parts(text, split) {
            let mut word = Cow::Borrowed(&text[part.clone()]);
            self.whole(&mut word, budget)?;
            if word.is_empty() && self.modifier.action() == Action::Quote {
                word = Cow::Borrowed(b"''");
            }
            result.extend_from_slice(&text[copied..part.start]);
            result.extend_from_slice(&word);
            Limit::Length.check(result.len())?;
            copied = part.end;
        }
        result.extend_from_slice(&text[copied..]);
        *text = Cow::Owned(result);
        Ok(true)
    }

    fn whole(&self, text: &mut Cow<'_, [u8]>, budget: &mut Budget) -> Result<bool, Cause> {
        budget.spend(OVERHEAD + text.len())?;
        let action = self.modifier.action();
        let one_letter = self.rules.target == Target::FirstWord && !self.modifier.is_global();
        let changed = match (action, &self.replacer) {
            (_, Some(replacer)) => replacer.replace(text, self.reach(), budget)?,
            (Action::Lower, _) => Some(case::convert(text, Case::Lower, one_letter)),
            (Action::Upper, _) => Some(case::convert(text, Case::Upper, one_letter)),
            (Action::Quote | Action::QuoteWords, _) => Some(quote::quoted(
                text,
                quote::Extent::of(action),
                self.rules.quote_style,
                self.syntax,
            )),
            (Action::Unquote, _) => Some(
                unquote(text, self.rules.quote_style, self.syntax).unwrap_or_else(|| text.to_vec()),
            ),
            (Action::Absolute, _) => Some(self.environment.absolute(text)?),
            (Action::AbsoluteResolved | Action::RealPath | Action::Command, _) => {
                budget.spend(FILE_SYSTEM_COST * (OVERHEAD + text.len().min(LONGEST_PATH)))?;
                match action {
                    Action::Command => self.environment.command(text),
                    Action::RealPath => Some(self.environment.real_path(text)?),
                    _ if text.is_empty() => Some(Vec::new()),
                    _ => Some(self.environment.real_path(&self.environment.absolute(text)?)?),
                }
            }
            _ => return Ok(self.cut(text)),
        };
        let Some(changed) = changed else { return Ok(false) };
        Limit::Length.check(changed.len())?;
        *text = Cow::Owned(changed);
        Ok(true)
    }

    fn reach(&self) -> Reach {
        match self.modifier.split() {
            _ if self.modifier.is_global() => Reach::Every,
            Some(_) if self.rules.prefix_use == PrefixUse::OneThatLingers => Reach::FirstInEachWord,
            _ => Reach::First,
        }
    }

    fn cut(&self, text: &mut Cow<'_, [u8]>) -> bool {
        match path::cut(text, self.modifier.action(), self.rules.paths) {
            Cut::Keep(range) => {
                match text {
                    Cow::Borrowed(borrowed) => *borrowed = &borrowed[range],
                    Cow::Owned(owned) => *owned = owned[range].to_vec(),
                }
                true
            }
            // Where failure is an error, the message shows the text as it was.
            Cut::Failed(Some(fallback)) if !self.rules.path_failure_is_error => {
                *text = Cow::Owned(fallback.to_vec());
                false
            }
            Cut::Failed(_) => false,
        }
    }
}

/// The parts that zsh's `w` and `W` act on. Empty ones are skipped, except after a last separator.
fn parts<'t>(text: &'t [u8], split: Split<'t>) -> impl Iterator<Item = Range<usize>> + 't {
    let mut next = (!text.is_empty()).then_some(0);
    let all = std::iter::from_fn(move || {
        let start = next?;
        let rest = &text[start..];
        let separator = match split {
            Split::Words => rest.find_byteset(b" \t\n\0").map(|length| (length, 1)),
            Split::Fields([]) => {
                Some((bstr::decode_utf8(rest).1, 0)).filter(|&(length, _)| length < rest.len())
            }
            Split::Fields(separator) => {
                rest.find(separator).map(|length| (length, separator.len()))
            }
        };
        next = separator.map(|(length, width)| start + length + width);
        Some(start..separator.map_or(text.len(), |(length, _)| start + length))
    });
    all.filter(|part| !part.is_empty() || part.end == text.len())
}
