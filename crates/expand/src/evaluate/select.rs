//! Which words of the event a reference takes.

use std::{borrow::Cow, ops::Range};

use histx_lexer::{
    Span,
    rules::{CurrentLine, EmptyDash, EmptyStar, Joining, MatchedWord},
    words,
};
use histx_modifiers::Subject;
use histx_parser::{Bound, Designator, Event, Reference, excerpt};
use smallvec::SmallVec;

use super::state::{Evaluator, check_nesting};
use crate::{Error, error::Cause};

/// How many words a message lists.
const WORDS_SHOWN: usize = 12;
/// What splitting a byte into words costs, against copying it.
const SPLITTING_COST: usize = 7;

type Words = SmallVec<[Span; 12]>;

pub(crate) enum Selected<'e> {
    /// A part of the event, as it stands there.
    Slice(&'e [u8]),
    Rebuilt(Box<Subject<'e>>),
}

impl Selected<'_> {
    fn of_text(text: Vec<u8>) -> Self {
        Self::Rebuilt(Box::new(Cow::<[u8]>::Owned(text).into()))
    }
}

impl Evaluator<'_> {
    #[inline]
    pub fn select<'e>(
        &mut self,
        event: &'e [u8],
        is_current_line: bool,
        reference: &Reference<'_>,
    ) -> Result<Selected<'e>, Error> {
        let rules = self.rules;
        let counts_words = rules.designators.joining == Joining::WholeLine
            || (is_current_line && rules.lookup.current_line == CurrentLine::AllText);
        match reference.words() {
            None if !counts_words => Ok(Selected::Slice(event)),
            selected => {
                let span = selected.map_or(reference.span(), |(_, span)| span);
                self.select_words(event, is_current_line, reference).map_err(|cause| cause.at(span))
            }
        }
    }

    fn select_words<'e>(
        &mut self,
        event: &'e [u8],
        is_current_line: bool,
        reference: &Reference<'_>,
    ) -> Result<Selected<'e>, Cause> {
        let rules = self.rules;
        let designator = reference.words().map(|(designator, _)| designator);
        if designator == Some(Designator::One(Bound::Matched))
            && rules.lookup.matched_word == MatchedWord::RememberedText
        {
            return Ok(Selected::of_text(self.matched_text()?));
        }
        // `:3` needs words 0 to 3, and word 4 to tell whether 3 is the last.
        let needed = match designator {
            Some(
                Designator::One(Bound::Index(last))
                | Designator::Range(Bound::Index(_), Bound::Index(last)),
            ) => last.saturating_add(2),
            _ => usize::MAX,
        };
        let mut words = Words::new();
        self.split(event, is_current_line, needed, &mut words)?;
        if is_current_line && self.is_unfinished(event, words.last()) {
            words.pop();
        }
        let range = match designator {
            Some(Designator::One(Bound::Last))
                if words.is_empty() && rules.designators.wordless_last_is_whole =>
            {
                return Ok(Selected::Slice(event));
            }
            Some(designator) => self.range(designator, words.len(), reference)?,
            None => (!words.is_empty() || rules.designators.joining == Joining::WholeLine)
                .then_some(0..words.len()),
        };
        let Some(range) = range else {
            if words.len() == needed {
                words = self.all_words(event, is_current_line)?;
            }
            let shown =
                words.iter().take(WORDS_SHOWN).map(|word| excerpt(&event[word.range()])).collect();
            return Err(Cause::NoSuchWord { event: excerpt(event), count: words.len(), shown });
        };
        let texts = words[range.clone()].iter().map(|word| &event[word.range()]);
        let has_one_blank = |pair: &[Span]| matches!(event[pair[0].end()..pair[1].start()], [b' ']);
        Ok(match (rules.designators.joining, &words[range]) {
            (Joining::WholeLine, _) => {
                Selected::Rebuilt(Box::new(texts.map(Cow::Borrowed).collect()))
            }
            (_, taken)
                if rules.designators.all_words_are_whole_event && taken.len() == words.len() =>
            {
                Selected::Slice(event)
            }
            (Joining::AsTyped, [first, .., last]) => {
                Selected::Slice(&event[first.to(*last).range()])
            }
            (_, taken @ [first, ..]) if taken.windows(2).all(has_one_blank) => {
                Selected::Slice(&event[first.to(taken[taken.len() - 1]).range()])
            }
            _ => Selected::of_text(bstr::join(" ", texts)),
        })
    }

    fn all_words(&mut self, event: &[u8], is_current_line: bool) -> Result<Words, Cause> {
        let mut all = Words::new();
        self.split(event, is_current_line, usize::MAX, &mut all).map(|()| all)
    }

    /// Puts the first `most` words into `found`, which is empty.
    fn split(
        &mut self,
        event: &[u8],
        is_current_line: bool,
        most: usize,
        found: &mut Words,
    ) -> Result<(), Cause> {
        let mut words = words(event, self.syntax);
        if !is_current_line && words.depend_on_origin() && !self.history.was_typed(event) {
            words = words.of_loaded_event();
        }
        for _ in 0..most {
            let Some(word) = words.next() else { break };
            found.push(word);
        }
        let read =
            found.last().filter(|_| found.len() == most).map_or(event, |last| &event[..last.end()]);
        self.state.budget.spend(SPLITTING_COST * read.len() + event.len() / 16)?;
        Ok(check_nesting(read, self.syntax)?)
    }

    /// Whether the shell, reading the line so far, has yet to see the end of its `last` word.
    fn is_unfinished(&self, so_far: &[u8], last: Option<&Span>) -> bool {
        // These are complete without a look at the next character.
        let complete: &[&[u8]] = match self.rules.lookup.current_line {
            CurrentLine::PhysicalLine => return false,
            CurrentLine::FinishedWords => &[b")", b"&&", b"||", b";", b"(", b">>", b"<<"],
            CurrentLine::AllText => &[b")", b"&&", b"||", b"|&", b";;"],
        };
        last.is_some_and(|word| {
            word.end() == so_far.len() && !complete.contains(&&so_far[word.range()])
        })
    }

    /// The indexes that `designator` means among `count` words; `None` if the dialect calls it an error.
    fn range(
        &mut self,
        designator: Designator,
        count: usize,
        reference: &Reference<'_>,
    ) -> Result<Option<Range<usize>>, Cause> {
        let rules = &self.rules.designators;
        let mut index = |bound| match bound {
            Bound::Index(index) => Ok(index),
            Bound::Last => Ok(count.saturating_sub(1)),
            Bound::Matched => self.matched_index(reference),
        };
        let (from, until, may_be_empty) = match designator {
            Designator::One(word) => {
                index(word).map(|word| (word, word.saturating_add(1), false))?
            }
            Designator::Range(from, to) => (index(from)?, index(to)?.saturating_add(1), false),
            Designator::Arguments => (1, count, rules.empty_star != EmptyStar::Never),
            Designator::From(from) => (index(from)?, count, rules.empty_star == EmptyStar::Always),
            Designator::UntilLast(from)
                if count == 1 && rules.empty_dash == EmptyDash::OnlyWord =>
            {
                (index(from)?, 1, false)
            }
            Designator::UntilLast(from) => {
                let from = index(from)?;
                (
                    from,
                    count.saturating_sub(1),
                    rules.empty_dash == EmptyDash::Nothing && from < count,
                )
            }
        };
        Ok(if from < until && until <= count {
            Some(from..until)
        } else {
            may_be_empty.then_some(0..0)
        })
    }

    fn matched_index(&mut self, reference: &Reference<'_>) -> Result<usize, Cause> {
        let names_another_event = !matches!(reference.event(), None | Some((Event::Search(_), _)));
        if names_another_event {
            return Err(Cause::MatchInAnotherEvent);
        }
        let matched = self.state.matched.clone().ok_or(Cause::NoPreviousSearch)?;
        self.all_words(&matched.event, false)?
            .iter()
            .rposition(|word| word.start() <= matched.offset)
            .ok_or(Cause::NoPreviousSearch)
    }

    fn matched_text(&mut self) -> Result<Vec<u8>, Cause> {
        let matched = self.state.matched.clone().unwrap_or_default();
        let word = self
            .all_words(&matched.event, false)?
            .into_iter()
            .find(|word| word.range().contains(&matched.offset));
        Ok(word.map(|word| matched.event[word.range()].to_vec()).unwrap_or_default())
    }
}
