//! Notes each step of an evaluation, with a description, for an explanation.

use histx_lexer::{Quotes, Span, rules::Target};
use histx_modifiers::Subject;
use histx_parser::{Action, Bound, Event, Modifier, Part, Reference, Selection, excerpt};

use super::state::{Evaluator, is_backslash};
use crate::{Query, Step, StepKind};

impl Evaluator<'_> {
    #[inline]
    pub fn trace_event(&mut self, reference: &Reference<'_>, event: &[u8]) {
        if self.trace.is_some() {
            let start = reference.span().start();
            let span = reference.event().map_or(Span::new(start, start + 1), |(_, span)| span);
            self.push_step(
                StepKind::Event,
                span,
                self.describe_event(reference, event),
                event.to_vec(),
            );
        }
    }

    #[inline]
    pub fn trace_words(&mut self, reference: &Reference<'_>, subject: &Subject<'_>) {
        if let Some((selection, span)) = reference.words().filter(|_| self.trace.is_some()) {
            self.push_step(
                StepKind::Words,
                span,
                describe_words(selection),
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
        let (what, back) = match reference.event().map(|(event, _)| event) {
            Some(Event::Number(number)) => return format!("event {number}"),
            Some(Event::CurrentLine) => return "this line so far".to_owned(),
            None if !is_previous() => return "the event referred to before".to_owned(),
            None | Some(Event::Previous) => ("the previous command".to_owned(), 1),
            Some(Event::Back(back)) => (format!("{back} back"), back),
            Some(Event::Prefix(prefix)) => {
                (format!("the latest starting with `{}`", excerpt(prefix)), self.distance_to(event))
            }
            Some(Event::Search([])) => {
                ("the latest that an empty search finds".to_owned(), self.distance_to(event))
            }
            Some(Event::Search(text)) => {
                (format!("the latest containing `{}`", excerpt(text)), self.distance_to(event))
            }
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

fn describe_words(selection: Selection) -> String {
    let word = |bound| match bound {
        Bound::Index(index) => format!("word {index}"),
        Bound::Last => "the last word".to_owned(),
        Bound::Matched => "the word that the search matched".to_owned(),
    };
    match selection {
        Selection::One(only) => word(only),
        Selection::Range(from, to) => format!("{} to {}", word(from), word(to)),
        Selection::From(from) => format!("{} and all after it", word(from)),
        Selection::UntilLast(from) => format!("{} up to the last but one", word(from)),
        Selection::Arguments => "all the arguments".to_owned(),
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
