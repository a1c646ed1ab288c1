//! Notes each step of an evaluation, with a description, for an explanation.

use histx_lexer::{Quotes, Span, Switch, Syntax, rules::Target};
use histx_modifiers::Subject;
use histx_parser::{
    Action, Bound, Designator, Event, Modifier, Part, Reference, excerpt, references,
};

use super::state::{Evaluator, is_backslash};
use crate::{Query, Step, StepKind};

const EARLIER_EVENT: &str = "the event that an earlier reference found";

impl Evaluator<'_> {
    #[inline]
    pub fn trace_event(&mut self, reference: &Reference<'_>, event: &[u8]) {
        if self.trace.is_some() {
            self.push_step(
                StepKind::Event,
                event_span(reference),
                self.describe_event(reference, event),
                event.to_vec(),
            );
        }
    }

    #[inline]
    pub fn trace_words(&mut self, reference: &Reference<'_>, subject: &Subject<'_>) {
        if let Some((designator, span)) = reference.words().filter(|_| self.trace.is_some()) {
            self.push_step(
                StepKind::Words,
                span,
                describe_words(designator),
                self.written(subject, reference.quotes()),
            );
        }
    }

    #[inline]
    pub fn trace_modifier(
        &mut self,
        reference: &Reference<'_>,
        modifier: &Modifier<'_>,
        subject: &Subject<'_>,
    ) {
        if self.trace.is_some() {
            let description = describe_modifier(modifier, self.rules.modifiers.target);
            self.push_step(
                StepKind::Modifier,
                modifier.span(),
                description,
                self.written(subject, reference.quotes()),
            );
        }
    }

    /// `start` is where the text for the `part` starts in the output.
    pub fn trace_switching_off(&mut self, part: Part<'_>, start: usize) {
        let description = match part {
            Part::Reference(_) => return,
            Part::Off(mark) if is_backslash(self.line, mark) => {
                "dropped: it makes the reference after it plain text"
            }
            Part::Off(_) => "dropped: it turns expansion off for the rest of the command",
            Part::Disarmed(_) => "plain text, since expansion is off",
        };
        let text = self.output[start..].to_vec();
        self.push_step(StepKind::Off, part.span(), description.to_owned(), text);
    }

    fn push_step(&mut self, kind: StepKind, span: Span, description: String, text: Vec<u8>) {
        // A step that is past the limit on work is left out. The next step then reports the limit.
        if let (Some(steps), Ok(())) = (&mut self.trace, self.state.budget.spend(text.len())) {
            steps.push(Step { kind, span, description, text });
        }
    }

    fn written(&self, subject: &Subject<'_>, quotes: Quotes) -> Vec<u8> {
        let mut text = Vec::new();
        subject.write(&mut text, self.syntax, quotes);
        text
    }

    fn describe_event(&self, reference: &Reference<'_>, event: &[u8]) -> String {
        let is_previous =
            || self.history.recent(1).is_ok_and(|previous| previous.as_deref() == Some(event));
        let named = reference.event().map(|(event, _)| event);
        let what = describe_designator(named.unwrap_or(Event::Previous));
        let back = match named {
            Some(Event::Number(_) | Event::CurrentLine) => return what,
            None if !is_previous() => return EARLIER_EVENT.to_owned(),
            None | Some(Event::Previous) => 1,
            Some(Event::Back(back)) => back,
            Some(Event::Prefix(_) | Event::Search(_)) => self.distance_to(event),
        };
        match self.history.numbers() {
            Ok(numbers) => format!("event {}, {what}", numbers.end.saturating_sub(back)),
            Err(_) => what,
        }
    }

    /// A search skips over events without counting them, so an explanation counts them here.
    fn distance_to(&self, event: &[u8]) -> u64 {
        let mut back = 0;
        _ = self.history.search(Query::Prefix(b""), &mut |command| {
            back += 1;
            command == event
        });
        back
    }
}

/// A step with no text for each part of each reference in `line`.
pub(crate) fn labels(line: &[u8], syntax: Syntax) -> Vec<Step> {
    let (rules, mut steps) = (syntax.rules(), Vec::new());
    let mut push =
        |kind, span, description| steps.push(Step { kind, span, description, text: Vec::new() });
    let follows_line =
        rules.lookup.implicit_event_follows_line && !syntax.is_on(Switch::CshJunkieHistory);
    for (index, reference) in references(line, syntax).enumerate() {
        let event = match reference.event() {
            None if follows_line && index > 0 => EARLIER_EVENT.to_owned(),
            event => describe_designator(event.map_or(Event::Previous, |(event, _)| event)),
        };
        push(StepKind::Event, event_span(&reference), event);
        if let Some((designator, span)) = reference.words() {
            push(StepKind::Words, span, describe_words(designator));
        }
        for modifier in reference.modifiers() {
            push(
                StepKind::Modifier,
                modifier.span(),
                describe_modifier(modifier, rules.modifiers.target),
            );
        }
    }
    steps
}

/// The event designator, or the `!` if there is none.
fn event_span(reference: &Reference<'_>) -> Span {
    let start = reference.span().start();
    reference.event().map_or(Span::new(start, start + 1), |(_, span)| span)
}

fn describe_designator(event: Event<'_>) -> String {
    match event {
        Event::Number(number) => format!("event {number}"),
        Event::CurrentLine => "this line so far".to_owned(),
        Event::Previous | Event::Back(1) => "the previous command".to_owned(),
        Event::Back(back) => format!("{back} commands back"),
        Event::Prefix(prefix) => format!("the latest starting with `{}`", excerpt(prefix)),
        Event::Search([]) => "the latest that an empty search finds".to_owned(),
        Event::Search(text) => format!("the latest containing `{}`", excerpt(text)),
    }
}

fn describe_words(designator: Designator) -> String {
    let word = |bound| match bound {
        Bound::Index(index) => format!("word {index}"),
        Bound::Last => "the last word".to_owned(),
        Bound::Matched => "the word that the search matched".to_owned(),
    };
    match designator {
        Designator::One(only) => word(only),
        Designator::Range(from, to) => format!("{} to {}", word(from), word(to)),
        Designator::From(from) => format!("{} and all after it", word(from)),
        Designator::UntilLast(from) => format!("{} and all after it, except the last", word(from)),
        Designator::Arguments => "all the arguments".to_owned(),
    }
}

fn describe_modifier(modifier: &Modifier<'_>, target: Target) -> String {
    let what = match modifier.action() {
        Action::Head(None) => "head: drop the last path component".to_owned(),
        Action::Head(Some(count)) => format!("head: keep the first {count} path components"),
        Action::Tail(None) => "tail: keep the last path component".to_owned(),
        Action::Tail(Some(count)) => format!("tail: keep the last {count} path components"),
        Action::Substitute(sides) if sides.left().is_empty() => {
            format!("replace the same text with `{}`", excerpt(sides.right()))
        }
        Action::Substitute(sides) => {
            format!("replace `{}` with `{}`", excerpt(sides.left()), excerpt(sides.right()))
        }
        action => describe_plain_action(action, target == Target::FirstWord).to_owned(),
    };
    let each = if modifier.split().is_some() { ", in each word" } else { "" };
    let every = if modifier.is_global() { ", as often as it applies" } else { "" };
    format!("{what}{each}{every}")
}

fn describe_plain_action(action: Action<'_>, one_letter: bool) -> &'static str {
    match action {
        Action::Root => "root: drop the extension",
        Action::Extension => "keep the extension",
        Action::Lower if one_letter => "lower-case one letter",
        Action::Upper if one_letter => "upper-case one letter",
        Action::Lower => "lower case",
        Action::Upper => "upper case",
        Action::Quote => "quote",
        Action::QuoteWords => "quote, and break at blanks",
        Action::Unquote => "take off one level of quotes",
        Action::Print => "print the line, do not run it",
        Action::Absolute => "absolute path",
        Action::AbsoluteResolved => "absolute path, then follow symlinks",
        Action::RealPath => "real path",
        Action::Command => "find the program on PATH",
        Action::Repeat => "repeat the last substitution",
        _ => "modify",
    }
}
