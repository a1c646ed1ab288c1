//! The value that a shell keeps from one line to the next.

use std::io;

use histx_history::History;
use histx_lexer::Syntax;
use histx_modifiers::{Environment, Modifiers};

use crate::{
    Command, Error, Explanation, Line, Memory, Outcome, Step,
    evaluate::{
        state::{Evaluator, ExpanderState},
        trace,
    },
};

/// Expands lines, and remembers the last substitution and search.
///
/// To try a line without changing what is remembered, as a preview does, expand it with a clone.
#[derive(Clone, Debug, Default)]
pub struct Expander {
    state: ExpanderState,
}

impl Expander {
    /// For a [`Dialect`](crate::Dialect), or a [`Syntax`] with options.
    pub fn new(syntax: impl Into<Syntax>) -> Self {
        Self {
            state: ExpanderState { modifiers: Modifiers::new(syntax), ..ExpanderState::default() },
        }
    }

    /// Hands in the working directory and `PATH`, for `:a`, `:A`, `:P` and `:c`.
    #[must_use]
    pub fn with_environment(mut self, environment: Environment) -> Self {
        self.state.modifiers.set_environment(environment);
        self
    }

    /// The dialect and options in use.
    pub fn syntax(&self) -> Syntax {
        self.state.modifiers.syntax()
    }

    /// Changes the dialect or its options, and keeps what is remembered.
    pub fn set_syntax(&mut self, syntax: impl Into<Syntax>) {
        self.state.modifiers.set_syntax(syntax.into());
    }

    /// Changes the working directory, `PATH` and variables.
    pub fn set_environment(&mut self, environment: Environment) {
        self.state.modifiers.set_environment(environment);
    }

    /// A copy of the last substitution and search.
    pub fn memory(&self) -> Memory {
        Memory {
            substitution: self.state.modifiers.memory().clone(),
            matched: self.state.matched.clone(),
        }
    }

    /// Takes back what [`memory`](Self::memory) gave.
    pub fn set_memory(&mut self, memory: Memory) {
        *self.state.modifiers.memory_mut() = memory.substitution;
        self.state.matched = memory.matched;
    }

    /// Modifies parameters and file names so that they share the last substitution with history.
    pub fn modifiers(&mut self) -> &mut Modifiers {
        &mut self.state.modifiers
    }

    /// The bytes of work that the latest line took, for a caller that bounds the sum of many.
    /// What the history does to answer a search is not included.
    pub fn last_work(&self) -> usize {
        self.state.budget.spent()
    }

    /// The events that the latest line used, in a dialect whose list then keeps them as if they were
    /// new. That is tcsh: in the others there are none. Ask before the line is recorded.
    ///
    /// # Errors
    ///
    /// If `history` cannot be read.
    pub fn referred_events(&self, history: &(impl History + ?Sized)) -> io::Result<Vec<u64>> {
        self.state.referred.iter().filter_map(|event| event.number(&history).transpose()).collect()
    }

    /// Expands a line. One with nothing to expand comes back borrowed, with no look at the history.
    ///
    /// # Errors
    ///
    /// At the first reference that fails, with one of the [`ErrorKind`](crate::ErrorKind)s. A shell
    /// then shows the error and runs nothing.
    pub fn expand<'a>(
        &mut self,
        line: &'a str,
        history: &(impl History + ?Sized),
    ) -> Result<Outcome<'a>, Error> {
        Ok(match self.expand_bytes(line.as_bytes(), history)? {
            Outcome::Unchanged(_) => Outcome::Unchanged(line),
            Outcome::Expanded(expansion) => Outcome::Expanded(expansion.try_into()?),
            Outcome::Print(expansion) => Outcome::Print(expansion.try_into()?),
        })
    }

    /// As [`expand`](Self::expand), for lines and events that need not be UTF-8.
    ///
    /// # Errors
    ///
    /// As for `expand`.
    pub fn expand_bytes<'a>(
        &mut self,
        line: &'a [u8],
        history: &(impl History + ?Sized),
    ) -> Result<Outcome<'a, [u8]>, Error> {
        self.expand_line(Line::new(line), history)
    }

    /// Expands a [`Line`] of which some parts must stay as they are, such as all but
    /// [what the user has changed](Line::changed_since).
    ///
    /// # Errors
    ///
    /// As for [`expand`](Self::expand).
    pub fn expand_line<'a>(
        &mut self,
        line: Line<'a>,
        history: &(impl History + ?Sized),
    ) -> Result<Outcome<'a, [u8]>, Error> {
        Evaluator::run(&mut self.state, &line, None, &history, None)
    }

    /// Expands the next line of a [`Command`], and adds it. The outcome and the spans are those of
    /// this line alone.
    ///
    /// A bash without `cmdhist` records each line at once, so that `!!` on the next one finds it.
    ///
    /// # Errors
    ///
    /// As for [`expand`](Self::expand). In bash the command then goes on without this line. In the
    /// other dialects all of it is dropped, and it [is empty](Command::is_empty) again.
    pub fn expand_next<'a>(
        &mut self,
        command: &mut Command,
        line: impl Into<Line<'a>>,
        history: &(impl History + ?Sized),
    ) -> Result<Outcome<'a, [u8]>, Error> {
        let line = line.into();
        let result = Evaluator::run(&mut self.state, &line, Some(command), &history, None);
        command.add(line.text, &result, self.syntax());
        result
    }

    /// Expands a line step by step, and remembers nothing of it.
    pub fn explain<'a>(
        &self,
        line: &'a (impl AsRef<[u8]> + ?Sized),
        history: &(impl History + ?Sized),
    ) -> Explanation<'a> {
        let mut steps = Vec::new();
        let result = Evaluator::run(
            &mut self.state.clone(),
            &Line::new(line),
            None,
            &history,
            Some(&mut steps),
        );
        Explanation { steps, result }
    }

    /// Describes each part of each reference, with no need of a history. The steps have no text.
    ///
    /// ```
    /// let steps = histx_expand::Expander::default().label("cd !$");
    /// let labels: Vec<_> = steps.iter().map(|step| step.description()).collect();
    /// assert_eq!(labels, ["the previous command", "the last word"]);
    /// ```
    pub fn label(&self, line: impl AsRef<[u8]>) -> Vec<Step> {
        trace::labels(line.as_ref(), self.syntax())
    }
}
