//! The history, as one command sees it.

use std::{
    cell::OnceCell,
    io,
    ops::{ControlFlow, Range},
};

use histx_history::{Direction, Event, History};

/// To a command, a history that fails has no more events. The failure is told afterwards.
pub struct LenientHistory<'a> {
    history: &'a dyn History,
    failure: OnceCell<io::Error>,
}

impl<'a> LenientHistory<'a> {
    pub fn new(history: &'a dyn History) -> Self {
        Self { history, failure: OnceCell::new() }
    }

    pub fn history(&self) -> &dyn History {
        self.history
    }

    pub fn into_failure(self) -> Option<io::Error> {
        self.failure.into_inner()
    }

    pub fn get(&self, number: u64) -> Option<Event<'static>> {
        let owned = |_, event: &Event<'_>| Some(event.clone().into_owned());
        self.first(number..number + 1, Direction::Forward, owned).map(|(_, event)| event)
    }

    /// The nearest event that `pick` takes, from `place` or else from the line being typed.
    pub fn nearest<T>(
        &self,
        place: Option<u64>,
        direction: Direction,
        pick: impl FnMut(u64, &Event<'_>) -> Option<T>,
    ) -> Option<(u64, T)> {
        let numbers = match direction {
            Direction::Backward => 0..place.unwrap_or(u64::MAX),
            Direction::Forward => place? + 1..u64::MAX,
        };
        self.first(numbers, direction, pick)
    }

    fn first<T>(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        mut pick: impl FnMut(u64, &Event<'_>) -> Option<T>,
    ) -> Option<(u64, T)> {
        let mut picked = None;
        // A host's `walk` may count through the whole range, so it gets only numbers that it has.
        let walked = self.history.numbers().and_then(|held| {
            let start = numbers.start.max(held.start).min(held.end);
            let numbers = start..numbers.end.min(held.end).max(start);
            self.history.walk(numbers, direction, &mut |number, event| {
                picked = pick(number, event).map(|value| (number, value));
                if picked.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })
        });
        if let Err(error) = walked {
            _ = self.failure.set(error);
        }
        picked
    }
}
