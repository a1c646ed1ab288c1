//! Which event a reference means.

use std::borrow::Cow;

use bstr::ByteSlice;
use histx_history::Query;
use histx_lexer::{
    Span, Switch,
    rules::{CurrentLine, EmptySearch, MatchedWord},
    words,
};
use histx_parser::{Bound, Designator, Event, Reference, excerpt};

use super::state::{Evaluator, Source};
use crate::{
    Error,
    error::{Cause, Missing},
    memory::Matched,
    referred::Referred,
};

/// A lookup may read the whole history. After this many in a line, each counts as if it did.
const FREE_LOOKUPS: usize = 16;
/// In bytes of work, for each event.
const SEARCH_COST: usize = 16;

impl<'a> Evaluator<'a> {
    pub fn find_event(&mut self, reference: &Reference<'_>) -> Result<Source<'a>, Error> {
        let rules = &self.rules.lookup;
        if rules.matched_word == MatchedWord::PlaceInThisReference {
            self.state.matched = None;
        }
        let (event, span) = match reference.event() {
            Some(named) => named,
            None => match self.implied_event(reference) {
                Some(source) => return Ok(source),
                None => (
                    Event::Previous,
                    Span::new(reference.span().start(), reference.span().start() + 1),
                ),
            },
        };
        let missing = match self.named_event(event, span) {
            Ok(Some(source)) => return Ok(source),
            Ok(None) => self.missing(event).map_err(|error| Cause::Io(error).at(span))?,
            Err(cause) => return Err(cause.at(span)),
        };
        Err(Cause::EventNotFound(missing).at(span))
    }

    /// What a reference with no event means, if not the previous command.
    fn implied_event(&mut self, reference: &Reference<'_>) -> Option<Source<'a>> {
        let rules = &self.rules.lookup;
        if rules.matched_word == MatchedWord::PlaceInSearchedEvent
            && starts_at_match(reference)
            && let Some(matched) = &self.state.matched
        {
            return Some(Source::Past(matched.event.clone().into()));
        }
        self.last_source.take().filter(|_| {
            rules.implicit_event_follows_line && !self.syntax.is_on(Switch::CshJunkieHistory)
        })
    }

    fn named_event(&mut self, event: Event<'_>, span: Span) -> Result<Option<Source<'a>>, Cause> {
        let (history, rules) = (self.history, self.rules);
        if matches!(event, Event::Number(_) | Event::Back(_) | Event::Prefix(_)) {
            let mut typed = &self.line[span.range()][1..];
            while let [b'{', after @ ..] = typed {
                typed = after;
            }
            let name = if matches!(event, Event::Back(_)) { &typed[1..] } else { typed };
            self.state
                .modifiers
                .memory_mut()
                .note_name(name, rules.modifiers.substitution.empty_left);
        }
        self.lookups += usize::from(!matches!(event, Event::Previous | Event::CurrentLine));
        if self.lookups > FREE_LOOKUPS && event != Event::Previous {
            let events =
                history.numbers().map(|numbers| numbers.end.saturating_sub(numbers.start))?;
            self.state
                .budget
                .spend(usize::try_from(events).unwrap_or(usize::MAX).saturating_mul(SEARCH_COST))?;
        }
        let command = match event {
            Event::CurrentLine => return Ok(Some(Source::CurrentLine)),
            Event::Previous => history.recent(1)?,
            Event::Back(0) | Event::Prefix([]) => None,
            Event::Back(back) => history.recent(back)?,
            Event::Number(number) => match history.command(number)? {
                None if rules.lookup.own_number_is_current_line
                    && number == history.numbers()?.end =>
                {
                    return Ok(Some(Source::CurrentLine));
                }
                command => command,
            },
            Event::Prefix(prefix) => self.search_prefix(prefix)?,
            Event::Search(text) => self.search_substring(text)?,
        };
        if let Some(command) = command.as_ref().filter(|_| rules.lookup.renews_events) {
            self.state.referred.push(match event {
                Event::Number(number) => Referred::Number(number),
                Event::Back(back) => Referred::Back(back),
                Event::Previous => Referred::Back(1),
                _ => Referred::Command(command.to_vec()),
            });
        }
        Ok(command.map(Source::Past))
    }

    fn search_prefix(&self, prefix: &[u8]) -> Result<Option<Cow<'a, [u8]>>, Cause> {
        let syntax = self.syntax;
        let starts_first_word = |event: &[u8]| {
            words(event, syntax).next().is_some_and(|word| event[word.range()].starts_with(prefix))
        };
        Ok(match self.rules.lookup.search_within_words {
            true => self.history.search(Query::Substring(prefix), &mut { starts_first_word })?,
            false => self.history.search(Query::Prefix(prefix), &mut |_| true)?,
        })
    }

    fn search_substring(&mut self, typed: &[u8]) -> Result<Option<Cow<'a, [u8]>>, Cause> {
        let (syntax, rules) = (self.syntax, &self.rules.lookup);
        let text = match (typed, rules.empty_search) {
            ([], EmptySearch::RepeatsLast) => self
                .state
                .modifiers
                .memory()
                .search()
                .map(<[u8]>::to_vec)
                .ok_or(Cause::NoPreviousSearch)?
                .into(),
            _ => Cow::Borrowed(typed),
        };
        let place_in = |event: &[u8]| match rules.matched_word {
            _ if rules.search_within_words => words(event, syntax)
                .find_map(|word| Some(word.start() + event[word.range()].find(&text)?)),
            MatchedWord::RememberedText => event.rfind(&text),
            _ => event.find(&text),
        };
        let mut offset = None;
        let event = self.history.search(Query::Substring(&text), &mut |event| {
            offset = place_in(event);
            offset.is_some()
        })?;

        let empty_left = self.rules.modifiers.substitution.empty_left;
        self.state.modifiers.memory_mut().note_search(&text, event.is_some(), empty_left);
        if event.is_some() || rules.matched_word != MatchedWord::RememberedText {
            self.state.matched = event
                .as_ref()
                .zip(offset)
                .map(|(event, offset)| Matched { event: event.to_vec(), offset });
        }
        Ok(event)
    }

    fn missing(&self, event: Event<'_>) -> std::io::Result<Missing> {
        Ok(match event {
            Event::Prefix(prefix) => Missing::Prefix(excerpt(prefix)),
            Event::Search([]) => Missing::Substring(excerpt(
                self.state.modifiers.memory().search().unwrap_or_default(),
            )),
            Event::Search(text) => Missing::Substring(excerpt(text)),
            Event::Number(number) => Missing::Number { number, held: self.history.numbers()? },
            Event::Back(back) => Missing::Back { back, held: self.history.numbers()? },
            Event::Previous | Event::CurrentLine => Missing::Previous,
        })
    }

    /// The text of `!#`.
    pub fn current_line(&mut self, span: Span) -> Result<Vec<u8>, Error> {
        let rules = &self.rules.lookup;
        self.current_lines += 1;
        if self.current_lines > rules.most_current_lines {
            return Err(Cause::TooManyCurrentLines(rules.most_current_lines).at(span));
        }
        let earlier =
            if rules.current_line == CurrentLine::PhysicalLine { b"" } else { self.earlier };
        self.state
            .budget
            .spend(earlier.len() + self.output.len())
            .map_err(|limit| Cause::Limit(limit).at(span))?;
        let mut so_far = [earlier, &self.output].concat();
        let last_line_end = so_far.rfind_iter("\n").find(|&newline| match rules.current_line {
            CurrentLine::AllText => false,
            CurrentLine::PhysicalLine => true,
            CurrentLine::FinishedWords => !so_far[..newline].ends_with(b"\\"),
        });
        Ok(so_far.split_off(last_line_end.map_or(0, |newline| newline + 1)))
    }
}

fn starts_at_match(reference: &Reference<'_>) -> bool {
    use Designator::*;
    matches!(reference.words(), Some((One(from) | Range(from, _) | From(from) | UntilLast(from), _)) if from == Bound::Matched)
}
