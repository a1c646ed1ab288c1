//! `check_history` passes sound types, and names the mistakes that hosts make.

use std::{
    borrow::Cow,
    io,
    ops::{ControlFlow, Range},
};

use histx_fc::{Direction, Event, History, HistoryMut, Visitor, check_history};

use crate::hosts::{Lines, Rows, text};

#[derive(Clone, Copy, PartialEq)]
enum Mistake {
    NumbersFromZero,
    Trims,
    DeletesOneOnly,
    WalksOneWay,
    NeverBreaks,
    ClearsNothing,
}

struct Faulty(Lines, Mistake);

impl History for Faulty {
    fn numbers(&self) -> io::Result<Range<u64>> {
        Ok(u64::from(self.1 != Mistake::NumbersFromZero)..self.0.numbers()?.end)
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        self.0.command(number)
    }

    fn walk(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        visitor: &mut Visitor<'_>,
    ) -> io::Result<()> {
        let direction = if self.1 == Mistake::WalksOneWay { Direction::Forward } else { direction };
        self.0.walk(numbers, direction, &mut |number, event| match visitor(number, event) {
            _ if self.1 == Mistake::NeverBreaks => ControlFlow::Continue(()),
            answer => answer,
        })
    }
}

impl HistoryMut for Faulty {
    fn add(&mut self, event: Event<'_>) -> io::Result<()> {
        let command = text(event.command());
        self.0.add(if self.1 == Mistake::Trims { Event::new(command.trim()) } else { event })
    }

    fn delete(&mut self, Range { start, end }: Range<u64>) -> io::Result<()> {
        self.0.delete(start..if self.1 == Mistake::DeletesOneOnly { start + 1 } else { end })
    }

    fn clear(&mut self) -> io::Result<()> {
        if self.1 == Mistake::ClearsNothing { Ok(()) } else { self.0.clear() }
    }
}

#[test]
fn sound_types_pass() {
    check_history(&mut Lines::default()).unwrap();
    check_history(&mut Rows::default()).unwrap();
}

#[test]
fn mistakes_are_named() {
    use Mistake::*;
    let mistakes =
        [NumbersFromZero, Trims, DeletesOneOnly, WalksOneWay, NeverBreaks, ClearsNothing];
    let found = mistakes.map(|mistake| {
        check_history(&mut Faulty(Lines::default(), mistake)).unwrap_err().to_string()
    });
    insta::assert_snapshot!(found.join("\n"));
}
