//! The one evaluator: for each reference, find the event, select words, modify, and splice in.

mod lookup;
mod select;
pub(crate) mod state;
pub(crate) mod trace;

use std::borrow::Cow;

use histx_history::{History, Query};
use histx_lexer::{Quotes, Span, Syntax, rebuilt_from_words, rules::Joining};
use histx_modifiers::{Budget, Limit, Subject};
use histx_parser::{Action, Event, Part, Parts, Reference};

use self::{
    select::Selected,
    state::{Evaluator, ExpanderState, Source, check_nesting, is_backslash},
};
use crate::{
    Command, Error, ErrorKind, Expansion, Line, Outcome, Step, command::CarriedOver, error::Cause,
    outcome::Replacements, shell_wording,
};

/// Room for a typical event, so that the result is allocated once.
const TYPICAL_GROWTH: usize = 96;

/// Whether Up may have brought this line back, so that it must run as it did.
fn is_recalled(line: &[u8], syntax: Syntax, history: &dyn History) -> bool {
    let find = || history.search(Query::Prefix(line), &mut |command| command == line);
    syntax.rules().lookup.spares_recalled_lines && line != b"!!" && matches!(find(), Ok(Some(_)))
}

impl Evaluator<'_> {
    pub fn run<'l>(
        state: &mut ExpanderState,
        line: &Line<'l>,
        command: Option<&mut Command>,
        history: &dyn History,
        trace: Option<&mut Vec<Step>>,
    ) -> Result<Outcome<'l, [u8]>, Error> {
        state.budget = Budget::default();
        state.referred.clear();
        let (syntax, text) = (state.modifiers.syntax(), line.text);
        Limit::Length.check(text.len()).map_err(|limit| whole_line(limit, text))?;
        if !syntax.could_expand(text) {
            return Ok(Outcome::Unchanged(text));
        }
        let mut evaluator = Evaluator {
            state,
            history,
            syntax,
            rules: syntax.rules(),
            line: text,
            earlier: b"",
            output: Vec::new(),
            last_source: None,
            current_lines: 0,
            lookups: 0,
            trace,
            print_only: false,
            turned_off: false,
        };
        let Some(command) = command else {
            return evaluator.expand(line, &mut Parts::new(text, syntax), true);
        };
        evaluator.earlier = &command.to_record;
        evaluator.last_source = command.carried_over.last_source.take();
        let mut parts = match &command.earlier_lines {
            Some(earlier_lines) => Parts::after(earlier_lines, text, syntax),
            None => Parts::new(text, syntax),
        };
        let is_whole_line = !text.ends_with(b"\\") && !evaluator.earlier.ends_with(b"\\\n");
        let outcome = evaluator.expand(line, &mut parts, is_whole_line);
        command.carried_over = CarriedOver {
            last_source: evaluator.last_source.map(Source::into_owned),
            turned_off: evaluator.turned_off,
        };
        outcome
    }

    /// tcsh rebuilds a line from its words, but not if a backslash joins it to another.
    fn expand<'l>(
        &mut self,
        line: &Line<'l>,
        parts: &mut Parts<'_>,
        is_whole_line: bool,
    ) -> Result<Outcome<'l, [u8]>, Error> {
        let (syntax, text) = (self.syntax, line.text);
        let (mut replacements, mut copied) = (Replacements::default(), 0);
        while let Some(found) = parts.next_part() {
            let span = found.span();
            if span.start() >= line.part.end {
                break;
            } else if line.spares(span) {
                parts.absorb(&text[span.range()]);
                continue;
            } else if copied == 0 && is_recalled(text, syntax, self.history) {
                return Ok(Outcome::Unchanged(text));
            } else if copied == 0 {
                check_nesting(text, syntax).map_err(|limit| whole_line(limit, text))?;
            }
            self.put(&text[copied..span.start()]);
            let start = self.output.len();
            match found {
                Part::Reference(reference) => {
                    self.reference(reference)
                        .map_err(|error| self.with_messages(error, reference))?;
                }
                Part::Off(_) => self.turned_off = !is_backslash(text, span),
                Part::Disarmed(_) => self.output.extend([b'\\', text[span.start()]]),
            }
            match found {
                Part::Reference(_) => parts.absorb(&self.output[start..]),
                _ => self.trace_switching_off(found, start),
            }
            copied = span.end();
            Limit::Length
                .check(self.earlier.len() + self.output.len() + text.len() - copied)
                .map_err(|limit| Cause::Limit(limit).at(span))?;
            replacements.push((span, start..self.output.len()));
        }
        if copied == 0 {
            return Ok(Outcome::Unchanged(text));
        }
        self.put(&text[copied..]);

        let (mut text, mut spliced) = (std::mem::take(&mut self.output), None);
        if self.rules.designators.joining == Joining::WholeLine && is_whole_line {
            let rebuilt = rebuilt_from_words(&text, syntax);
            if rebuilt != text {
                spliced = Some(std::mem::replace(&mut text, rebuilt));
            }
        }
        let expansion = Expansion { text, replacements, spliced };
        Ok(if self.print_only { Outcome::Print(expansion) } else { Outcome::Expanded(expansion) })
    }

    #[inline]
    fn put(&mut self, text: &[u8]) {
        if text.is_empty() {
            return;
        }
        if self.output.capacity() == 0 {
            self.output = Vec::with_capacity(self.line.len() + TYPICAL_GROWTH);
        }
        self.output.extend_from_slice(text);
    }

    #[inline]
    fn reference(&mut self, reference: &Reference<'_>) -> Result<(), Error> {
        let source = self.find_event(reference)?;
        let current_line;
        let event = match &source {
            Source::Past(event) => &**event,
            Source::CurrentLine => {
                current_line = self.current_line(reference.span())?;
                &current_line
            }
        };
        self.trace_event(reference, event);
        let is_unmodified =
            reference.modifiers().is_empty() && reference.error().is_none() && self.trace.is_none();
        match self.select(event, matches!(source, Source::CurrentLine), reference)? {
            Selected::Slice(text) if is_unmodified => self.put(text),
            Selected::Slice(text) => {
                self.put_modified(reference, &mut Cow::Borrowed(text).into())?
            }
            Selected::Rebuilt(mut subject) => self.put_modified(reference, &mut subject)?,
        }
        self.last_source = Some(source);
        Ok(())
    }

    fn with_messages(&self, error: Error, reference: &Reference<'_>) -> Error {
        let shell_message = shell_wording::of(&error, reference, self.line, self.rules.builtins);
        // A `!` that was not meant as a reference gets the same help whatever the history holds.
        let error = match (error.kind(), reference.error()) {
            (ErrorKind::EventNotFound, Some(mistake)) => mistake.clone().into(),
            _ => error,
        };
        let may_be_text = self.may_be_text(reference, error.kind());
        error.with_wording(shell_message, may_be_text.then_some((self.syntax, reference.quotes())))
    }

    /// As in `kiwi!907`, `"wow!^"`, `merged in !12` or `!important`.
    fn may_be_text(&self, reference: &Reference<'_>, failure: ErrorKind) -> bool {
        let (before, typed) = self.line.split_at(reference.span().start());
        let is_embedded = reference.quotes() != Quotes::None
            || before.last().is_some_and(|byte| !b" \t\n;&|(<>".contains(byte));
        let names_event = !matches!(reference.event(), None | Some((Event::Previous, _)));
        match failure {
            _ if typed.first().copied() != self.syntax.bang() => false,
            ErrorKind::LimitExceeded | ErrorKind::Io => false,
            ErrorKind::EventNotFound | ErrorKind::NoPreviousSearch => names_event || is_embedded,
            _ => is_embedded,
        }
    }

    /// As in the shells, a `:s` is remembered even if a later modifier is misspelt.
    fn put_modified(
        &mut self,
        reference: &Reference<'_>,
        subject: &mut Subject<'_>,
    ) -> Result<(), Error> {
        self.trace_words(reference, subject);
        for modifier in reference.modifiers() {
            self.state.modifiers.apply_in_history(modifier, subject, &mut self.state.budget)?;
            self.print_only |= modifier.action() == Action::Print;
            self.trace_modifier(reference, modifier, subject);
        }
        if let Some(mistake) = reference.error() {
            return Err(mistake.clone().into());
        }
        match subject.take_text(self.syntax, reference.quotes()) {
            Cow::Owned(text) if self.output.is_empty() => self.output = text,
            text => self.put(&text),
        }
        Ok(())
    }
}

fn whole_line(limit: Limit, line: &[u8]) -> Error {
    Cause::Limit(limit).at(Span::new(0, line.len()))
}
