//! The value that a shell keeps from one line to the next.

use std::ops::Range;

use histx_lexer::Syntax;
use histx_modifiers::{Budget, Environment, Modifiers};
use histx_store::History;

use crate::{Error, Explanation, Outcome, error::Cause, evaluate::Evaluator, lookup::Matched};

/// Expands lines, and remembers the last substitution and search.
///
/// To try a line without changing what is remembered, as a preview does, expand it with a clone.
#[derive(Clone, Debug, Default)]
pub struct Expander {
    pub(crate) modifiers: Modifiers,
    pub(crate) matched: Option<Matched>,
    /// That of the latest line.
    pub(crate) budget: Budget,
}

impl Expander {
    /// For a [`Dialect`](crate::Dialect), or a [`Syntax`] with options.
    pub fn new(syntax: impl Into<Syntax>) -> Self {
        Self { modifiers: Modifiers::new(syntax), ..Self::default() }
    }

    /// Hands in the working directory and `PATH`, for `:a`, `:A`, `:P` and `:c`.
    #[must_use]
    pub fn with_environment(mut self, environment: Environment) -> Self {
        self.modifiers.set_environment(environment);
        self
    }

    /// The dialect and options in use.
    pub fn syntax(&self) -> Syntax {
        self.modifiers.syntax()
    }

    /// Where options and the environment are changed, and where parameters and file names are
    /// modified so that they share the last substitution with history.
    pub fn modifiers(&mut self) -> &mut Modifiers {
        &mut self.modifiers
    }

    /// The bytes of work that the latest line took, for a caller that bounds the sum of many.
    #[doc(hidden)]
    pub fn last_work(&self) -> usize {
        self.budget.spent()
    }

    /// Expands a line. One with nothing to expand comes back borrowed, with no look at the history.
    pub fn expand<'a>(
        &mut self,
        line: &'a str,
        history: &(impl History + ?Sized),
    ) -> Result<Outcome<'a>, Error> {
        let as_text = |expansion: crate::Expansion<Vec<u8>>| {
            expansion.into_utf8().map_err(|span| Cause::NotUtf8.at(span))
        };
        Ok(match self.expand_bytes(line.as_bytes(), history)? {
            Outcome::Unchanged(_) => Outcome::Unchanged(line),
            Outcome::Expanded(expansion) => Outcome::Expanded(as_text(expansion)?),
            Outcome::Print(expansion) => Outcome::Print(as_text(expansion)?),
        })
    }

    /// As [`expand`](Self::expand), for lines and events that need not be UTF-8.
    pub fn expand_bytes<'a>(
        &mut self,
        line: &'a [u8],
        history: &(impl History + ?Sized),
    ) -> Result<Outcome<'a, [u8]>, Error> {
        self.expand_part(line, 0..line.len(), history)
    }

    /// Expands only what was typed since the line read `settled`, which is the result of an earlier
    /// expansion. A prompt uses it for an unfinished command, or a line that was put back for
    /// checking, so that a `!` which came from the history is not expanded in its turn.
    pub fn expand_changes<'a>(
        &mut self,
        line: &'a [u8],
        settled: &[u8],
        history: &(impl History + ?Sized),
    ) -> Result<Outcome<'a, [u8]>, Error> {
        let start = line.iter().zip(settled).take_while(|(new, old)| new == old).count();
        let same_at_end = line[start..]
            .iter()
            .rev()
            .zip(settled[start..].iter().rev())
            .take_while(|(new, old)| new == old)
            .count();
        self.expand_part(line, start..line.len() - same_at_end, history)
    }

    /// Expands the references that overlap `part`, and reads the rest of the line for its quotes.
    pub(crate) fn expand_part<'a>(
        &mut self,
        line: &'a [u8],
        part: Range<usize>,
        history: &(impl History + ?Sized),
    ) -> Result<Outcome<'a, [u8]>, Error> {
        Evaluator::run(self, line, part, &history, None)
    }

    /// Expands a line step by step, and remembers nothing of it.
    pub fn explain<'a>(
        &self,
        line: &'a (impl AsRef<[u8]> + ?Sized),
        history: &(impl History + ?Sized),
    ) -> Explanation<'a> {
        let mut steps = Vec::new();
        let result = Evaluator::run(
            &mut self.clone(),
            line.as_ref(),
            0..usize::MAX,
            &history,
            Some(&mut steps),
        );
        Explanation { steps, result }
    }
}
