//! The events that a listing or a rerun is about.

use std::{borrow::Cow, ops::ControlFlow};

use bstr::ByteSlice;
use histx_expand::LONGEST_LINE;
use histx_lexer::rules::Builtins;
use histx_store::{Event, Origin};

use crate::{
    Error, Request,
    error::Cause,
    range::{EventRange, Purpose},
    request::{Origins, WantedEvents},
    subject::Subject,
};

/// Gives `take` each selected event, with its command after the replacements.
pub(crate) fn select(
    request: &Request,
    subject: &dyn Subject,
    wanted: &WantedEvents,
    purpose: Purpose,
    mut take: impl FnMut(u64, &Event<'_>, &[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    let events = wanted.span.events(wanted.reverse, purpose, subject)?;
    let (mut seen, mut taken, mut replaced) = (false, false, false);
    // With the other loop alone, a plain listing takes a third longer.
    if wanted.is_whole_range() {
        try_visit(subject, &events, |number, event| {
            seen = true;
            take(number, event, event.command())
        })?;
        taken = seen;
    } else {
        try_visit(subject, &events, |number, event| {
            seen = true;
            if !wanted.admits(event)? {
                return Ok(());
            }
            taken = true;
            let command = wanted.replaced(event.command())?;
            replaced |= matches!(command, Cow::Owned(_));
            take(number, event, &command)
        })?;
    }
    let must_replace =
        !wanted.replacements.is_empty() && request.syntax.rules().builtins == Builtins::Zsh;
    match (seen, taken) {
        (false, _) if !events.may_be_empty(subject)? => Err(Cause::NoEventsInRange.into()),
        (true, false) => Err(Cause::NoMatchingEvents.into()),
        (true, true) if must_replace && !replaced => Err(Cause::NoSubstitution.into()),
        _ => Ok(()),
    }
}

fn try_visit(
    subject: &dyn Subject,
    events: &EventRange,
    mut step: impl FnMut(u64, &Event<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut failure = None;
    subject.visit(events.numbers.clone(), events.direction, &mut |number, event| {
        let Err(error) = step(number, event) else { return ControlFlow::Continue(()) };
        failure = Some(error);
        ControlFlow::Break(())
    })?;
    failure.map_or(Ok(()), Err)
}

impl WantedEvents {
    /// Whether every event of the range is taken as it is.
    fn is_whole_range(&self) -> bool {
        self.origins == Origins::All && self.pattern.is_none() && self.replacements.is_empty()
    }

    fn admits(&self, event: &Event<'_>) -> Result<bool, Error> {
        let from_there = match self.origins {
            Origins::All => true,
            Origins::Local => event.origin() != Origin::OtherShell,
            Origins::Typed => event.origin() == Origin::Typed,
        };
        Ok(from_there
            && self
                .pattern
                .as_ref()
                .map_or(Ok(true), |pattern| pattern.is_match(event.command()))?)
    }

    /// Borrowed if nothing was replaced.
    fn replaced<'a>(&self, command: &'a [u8]) -> Result<Cow<'a, [u8]>, Cause> {
        let mut command = Cow::Borrowed(command);
        for (old, new) in &self.replacements {
            match command.find_iter(old).count() {
                0 => {}
                count
                    if count.saturating_mul(new.len()).saturating_add(command.len())
                        > LONGEST_LINE =>
                {
                    return Err(Cause::TooLong);
                }
                _ => command = command.replace(old, new).into(),
            }
        }
        Ok(command)
    }
}
