//! The one evaluator: for each reference, find the event, select words, modify, and splice in.

use std::ops::Range;

use histx_lexer::{Span, Syntax, nesting_depth, rebuilt_from_words, rules::Joining};
use histx_modifiers::{Budget, Limit, Subject};
use histx_parser::{Action, Part, Parts, Reference};
use histx_store::History;

use crate::{Error, Expander, Expansion, Outcome, Step, error::Cause, lookup::Source};

/// Room for a typical event, so that the result is allocated once.
const TYPICAL_GROWTH: usize = 96;

/// The state of one line.
pub(crate) struct Evaluator<'a> {
    pub expander: &'a mut Expander,
    pub history: &'a dyn History,
    pub syntax: Syntax,
    pub line: &'a [u8],
    pub output: Vec<u8>,
    /// The event of the reference before this one.
    pub last_source: Option<Source<'a>>,
    pub current_lines: usize,
    pub lookups: usize,

    pub trace: Option<&'a mut Vec<Step>>,
    print_only: bool,
}

impl<'a> Evaluator<'a> {
    pub fn run<'l: 'a>(
        expander: &'a mut Expander,
        line: &'l [u8],
        part: Range<usize>,
        history: &'a dyn History,
        trace: Option<&'a mut Vec<Step>>,
    ) -> Result<Outcome<'l, [u8]>, Error> {
        expander.budget = Budget::default();
        let syntax = expander.syntax();
        let whole_line = |limit: Limit| Cause::Limit(limit).at(Span::new(0, line.len()));
        Limit::Length.check(line.len()).map_err(whole_line)?;
        if !syntax.could_expand(line) {
            return Ok(Outcome::Unchanged(line));
        }
        let mut parts = Parts::new(line, syntax);

        let mut evaluator = Self {
            expander,
            history,
            syntax,
            line,
            output: Vec::new(),
            last_source: None,
            current_lines: 0,
            lookups: 0,
            trace,
            print_only: false,
        };
        let (mut expansion, mut copied) = (Expansion::<Vec<u8>>::default(), 0);
        while let Some(found) = &parts.next() {
            let span = found.span();
            if span.start() >= part.end {
                break;
            } else if span.end() <= part.start {
                parts.absorb(&line[span.range()]);
                continue;
            } else if expansion.replacements.is_empty() {
                check_nesting(line, syntax).map_err(whole_line)?;
                evaluator.output = Vec::with_capacity(line.len() + TYPICAL_GROWTH);
            }
            evaluator.output.extend_from_slice(&line[copied..span.start()]);
            let start = evaluator.output.len();
            match found {
                Part::Reference(reference) => {
                    evaluator.reference(reference)?;
                    parts.absorb(&evaluator.output[start..]);
                }
                Part::Off(_) => {}
                Part::Disarmed(_) => evaluator.output.extend([b'\\', line[span.start()]]),
            }
            copied = span.end();
            Limit::Length
                .check(evaluator.output.len() + line.len() - copied)
                .map_err(|limit| Cause::Limit(limit).at(span))?;
            expansion.replacements.push((span, start..evaluator.output.len()));
        }
        if expansion.replacements.is_empty() {
            return Ok(Outcome::Unchanged(line));
        }
        evaluator.output.extend_from_slice(&line[copied..]);

        if syntax.rules().selection.joining == Joining::WholeLine {
            expansion.text = rebuilt_from_words(&evaluator.output, syntax);
            expansion.spliced = Some(evaluator.output);
        } else {
            expansion.text = evaluator.output;
        }
        Ok(if evaluator.print_only {
            Outcome::Print(expansion)
        } else {
            Outcome::Expanded(expansion)
        })
    }

    fn reference(&mut self, reference: &Reference<'_>) -> Result<(), Error> {
        // A `!` that was not meant as a reference gets the same help whatever the history holds.
        let prefer_mistake =
            |error| reference.error().map_or(error, |mistake| mistake.clone().into());
        let source = self.find_event(reference).map_err(prefer_mistake)?;
        let current_line;
        let event = match &source {
            Source::Past(event) => &**event,
            Source::CurrentLine => {
                current_line = self.current_line(reference.span())?;
                &current_line
            }
        };
        self.trace_event(reference, event);
        let mut subject = self.select(event, matches!(source, Source::CurrentLine), reference)?;
        self.modify(reference, &mut subject)?;
        subject.write(&mut self.output, self.syntax, reference.quotes());
        drop(subject);
        self.last_source = Some(source);
        Ok(())
    }

    /// As in the shells, the modifiers before a mistake still take effect on what is remembered.
    fn modify(
        &mut self,
        reference: &Reference<'_>,
        subject: &mut Subject<'_>,
    ) -> Result<(), Error> {
        self.trace_words(reference, subject);
        for modifier in reference.modifiers() {
            self.expander.modifiers.apply_in_history(
                modifier,
                subject,
                &mut self.expander.budget,
            )?;
            self.print_only |= modifier.action() == Action::Print;
            self.trace_modifier(reference, modifier, subject);
        }
        reference.error().map_or(Ok(()), |mistake| Err(mistake.clone().into()))
    }
}

/// A text shorter than the limit cannot pass it, and is not read.
#[inline]
pub(crate) fn check_nesting(text: &[u8], syntax: Syntax) -> Result<(), Limit> {
    Limit::Nesting.check(text.len()).or_else(|limit| limit.check(nesting_depth(text, syntax)))
}
