//! Which event numbers `first` and `last` mean. The shells differ most past the ends of the list.

use std::ops::{ControlFlow, Range};

use histx_store::{Direction, Event, Origin};

use crate::{Error, error::Cause, subject::Subject};

/// How many events `fc -l` shows by default.
const LISTED: u64 = 16;

#[derive(Clone, Debug)]
pub(crate) enum Span {
    Zsh {
        first: Option<Bound>,
        last: Option<Bound>,
    },
    Bash {
        first: Option<Bound>,
        last: Option<Bound>,
    },
    /// `fc -s`
    BashOne(Option<Bound>),
    /// `history n`
    Newest(Option<u64>),
}

#[derive(Clone, Debug)]
pub(crate) enum Bound {
    Number(u64),
    Back(u64),
    Prefix(Vec<u8>),
}

impl Bound {
    /// As with C's `atoi`, text after a number does not count.
    pub fn read(word: &[u8]) -> Self {
        let unsigned = word.strip_prefix(b"-").unwrap_or(word);
        let digits =
            unsigned.iter().map_while(|&byte| char::from(byte).to_digit(10).map(u64::from));
        match digits.reduce(|value, digit| value.saturating_mul(10).saturating_add(digit)) {
            None => Self::Prefix(word.to_vec()),
            Some(number) if unsigned.len() == word.len() => Self::Number(number),
            Some(back) => Self::Back(back),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Listing,
    Running,
}

pub(crate) struct EventRange {
    pub numbers: Range<u64>,
    pub direction: Direction,
    if_empty: IfEmpty,
}

/// What it means to find no event in the range.
#[derive(Clone, Copy)]
enum IfEmpty {
    Fine,
    Error,
    /// zsh would list the `fc` line itself, even where we have no record of it.
    FineAtOwnLine,
}

impl EventRange {
    fn between(first: u64, last: u64, backward: bool, if_empty: IfEmpty) -> Self {
        let direction = if backward { Direction::Backward } else { Direction::Forward };
        Self { numbers: first.min(last)..first.max(last).saturating_add(1), direction, if_empty }
    }

    pub fn may_be_empty(&self, subject: &dyn Subject) -> Result<bool, Error> {
        Ok(match self.if_empty {
            IfEmpty::Fine => true,
            IfEmpty::Error => false,
            IfEmpty::FineAtOwnLine => self.numbers.contains(&subject.own_number()?),
        })
    }
}

impl Span {
    pub fn events(
        &self,
        reverse: bool,
        purpose: Purpose,
        subject: &dyn Subject,
    ) -> Result<EventRange, Error> {
        match self {
            Self::Zsh { first, last } => {
                zsh(first.as_ref(), last.as_ref(), reverse, purpose, subject)
            }
            Self::Bash { first: Some(Bound::Number(first @ 1..)), last: None }
                if purpose == Purpose::Listing && runs_to_the_end(subject, *first)? =>
            {
                Ok(EventRange::between(*first, u64::MAX, reverse, IfEmpty::Error))
            }
            Self::Bash { first, last } => {
                let bash = Bash::new(subject, purpose)?;
                if bash.oldest > bash.newest {
                    // With nothing before it, bash lists the `fc` line itself.
                    return match purpose {
                        Purpose::Listing => {
                            Ok(EventRange::between(0, u64::MAX, false, IfEmpty::Fine))
                        }
                        Purpose::Running => Err(Cause::NoEventsInRange.into()),
                    };
                }
                let usual = Bound::Back(if purpose == Purpose::Listing { LISTED } else { 1 });
                let first = bash.number(first.as_ref().unwrap_or(&usual), bash.oldest)?;
                let usual =
                    if purpose == Purpose::Listing { bash.newest.max(first) } else { first };
                let last =
                    last.as_ref().map_or(Ok(usual), |last| bash.number(last, bash.newest))?;
                Ok(EventRange::between(first, last, reverse || first > last, IfEmpty::Error))
            }
            Self::BashOne(Some(Bound::Back(0))) => Err(Cause::NoCommand.into()),
            Self::BashOne(bound) => {
                let bash = Bash::new(subject, purpose)?;
                let number = bound
                    .as_ref()
                    .map_or(Ok(bash.newest), |bound| bash.number(bound, bash.newest))?;
                Ok(EventRange::between(
                    number.min(bash.newest),
                    number.min(bash.newest),
                    false,
                    IfEmpty::Error,
                ))
            }
            Self::Newest(Some(0)) => Ok(EventRange::between(0, 0, false, IfEmpty::Fine)),
            Self::Newest(count) => {
                // tcsh's list may hold more than it shows: the events that were referred to.
                let size = subject.options().and_then(|options| options.policy().size());
                let count = count.or(size.map(|size| size.max(1) as u64));
                let first = count
                    .map(|count| nth_before(subject, u64::MAX, count, |_| true))
                    .transpose()?;
                Ok(EventRange::between(
                    first.flatten().unwrap_or(0),
                    u64::MAX,
                    reverse,
                    IfEmpty::Fine,
                ))
            }
        }
    }
}

fn zsh(
    first: Option<&Bound>,
    last: Option<&Bound>,
    reverse: bool,
    purpose: Purpose,
    subject: &dyn Subject,
) -> Result<EventRange, Error> {
    let number = |bound: &Bound| match bound {
        Bound::Number(number) => Ok(*number),
        Bound::Back(back) => {
            let counts = |event: &Event<'_>| {
                purpose == Purpose::Listing
                    || (event.origin() != Origin::OtherShell && subject.may_rerun(event))
            };
            Ok(nth_before(subject, subject.own_number()?, *back, counts)?.unwrap_or(0))
        }
        Bound::Prefix(prefix) => starting_with(subject, subject.own_number()?, prefix, purpose),
    };
    let first = match first {
        Some(first) => number(first)?,
        None if purpose == Purpose::Listing => number(&Bound::Back(LISTED))?.max(1),
        None => number(&Bound::Back(1))?,
    };
    let mut last = match (last, purpose, subject.own_line()) {
        (Some(last), ..) => number(last)?,
        (None, Purpose::Running, _) => first,
        // What the current command has added after its own line is listed too.
        (None, Purpose::Listing, Some(own)) if own + 1 == subject.numbers()?.end => {
            first.max(own - 1).max(1)
        }
        (None, Purpose::Listing, _) => u64::MAX,
    };
    let backward = (first > last) != reverse;
    if purpose == Purpose::Running {
        let own = subject.own_number()?;
        if first >= own && last >= own {
            return Err(Cause::OwnLine.into());
        }
        last = last.min(own - 1);
        if (backward && first != last) || first >= own {
            return Err(Cause::Backwards.into());
        }
    }
    Ok(EventRange::between(first, last, backward, IfEmpty::FineAtOwnLine))
}

/// Whether bash lists from `first` to the last event. Knowing that saves counting a whole file.
fn runs_to_the_end(subject: &dyn Subject, first: u64) -> Result<bool, Error> {
    let mut found = 0;
    if subject.own_line().is_none() {
        subject.visit(first..first.saturating_add(2), Direction::Forward, &mut |_, _| {
            found += 1;
            ControlFlow::Continue(())
        })?;
    }
    Ok(found == 2)
}

struct Bash<'a> {
    subject: &'a dyn Subject,
    purpose: Purpose,
    oldest: u64,
    /// The one before the `fc` line.
    newest: u64,
}

impl<'a> Bash<'a> {
    fn new(subject: &'a dyn Subject, purpose: Purpose) -> Result<Self, Error> {
        let counts = |event: &Event<'_>| purpose == Purpose::Listing || subject.may_rerun(event);
        let newest = nth_before(subject, subject.own_number()?, 1, counts)?.unwrap_or(0);
        Ok(Self { subject, purpose, oldest: subject.numbers()?.start, newest })
    }

    /// bash counts a number as out of range from the newest event's own number upwards.
    fn number(&self, bound: &Bound, if_out_of_range: u64) -> Result<u64, Error> {
        Ok(match *bound {
            Bound::Number(0) => self.newest,
            Bound::Number(number) if (self.oldest..self.newest).contains(&number) => number,
            Bound::Number(_) => if_out_of_range,
            Bound::Back(0) if self.purpose == Purpose::Listing => self.subject.numbers()?.end - 1,
            Bound::Back(0) => return Err(Cause::OutOfRange(b"-0".to_vec()).into()),
            Bound::Back(back) => {
                nth_before(self.subject, self.newest + 1, back, |_| true)?.unwrap_or(self.oldest)
            }
            Bound::Prefix(ref prefix) => {
                starting_with(self.subject, self.newest + 1, prefix, self.purpose)?
            }
        })
    }
}

fn starting_with(
    subject: &dyn Subject,
    end: u64,
    prefix: &[u8],
    purpose: Purpose,
) -> Result<u64, Error> {
    let matches = |event: &Event<'_>| {
        event.origin() != Origin::OtherShell
            && event.command().starts_with(prefix)
            && (purpose == Purpose::Listing || subject.may_rerun(event))
    };
    nth_before(subject, end, 1, matches)?.ok_or_else(|| Cause::NotFound(prefix.to_vec()).into())
}

/// The number of the `nth` event before `end`, of those that count. There may be gaps between numbers.
fn nth_before(
    subject: &dyn Subject,
    end: u64,
    nth: u64,
    counts: impl Fn(&Event<'_>) -> bool,
) -> Result<Option<u64>, Error> {
    let (mut seen, mut found) = (0, None);
    if nth < subject.numbers()?.end {
        subject.visit(0..end, Direction::Backward, &mut |number, event| {
            seen += u64::from(counts(event));
            found = (seen == nth).then_some(number);
            if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
    }
    Ok(found)
}
