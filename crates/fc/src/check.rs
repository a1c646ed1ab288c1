//! Tests a host's implementation of the traits against what histx relies on.

use std::{
    fmt, io,
    ops::{ControlFlow, Range},
};

use histx_store::{Direction, Event, Query};

use crate::HistoryMut;

/// They repeat, share a prefix, and have the blanks and newlines that a store might tidy away.
const COMMANDS: [&str; 6] =
    ["make all", " ls  -l ", "make all", "make all", "for pet in 猫\ndo feed\ndone", "Make 100%_"];

/// What [`check_history`] found wrong. `Display` and `Debug` both say which call gave what.
pub struct BrokenRule(String);

/// Checks your [`History`](crate::History) and [`HistoryMut`], with every method that you have
/// overridden. Call it in a test, on a history that is empty and that nothing else uses: it adds,
/// deletes and clears events.
///
/// ```no_run
/// # fn test(mut my_history: impl histx_fc::HistoryMut) {
/// histx_fc::check_history(&mut my_history).unwrap();
/// # }
/// ```
///
/// # Errors
///
/// At the first call that fails, or gives another result than histx relies on.
pub fn check_history(history: &mut impl HistoryMut) -> Result<(), BrokenRule> {
    let mut expected = Vec::new();
    check_reading(history, &expected, "at the start, when it must be empty")?;
    // The second round shows that a cleared history still works.
    for _ in 0..2 {
        for command in COMMANDS {
            history.add(Event::new(command).with_time(1_700_000_000))?;
            expected.push(command);
            check_reading(history, &expected, &format!("after add({command:?})"))?;
        }
        for positions in [5..6, 1..3, 0..1] {
            let numbers = numbers_in_use(history)?;
            let doomed = numbers[positions.start]..numbers[positions.end - 1] + 1;
            history.delete(doomed.clone())?;
            expected.drain(positions);
            check_reading(history, &expected, &format!("after delete({doomed:?})"))?;
        }
        history.clear()?;
        expected.clear();
        check_reading(history, &expected, "after clear()")?;
    }
    Ok(())
}

fn check_reading(
    history: &dyn HistoryMut,
    expected: &[&str],
    when: &str,
) -> Result<(), BrokenRule> {
    check_numbers(history, expected)
        .and_then(|()| check_walks(history, expected))
        .and_then(|()| check_searches(history, expected))
        .map_err(|BrokenRule(what)| BrokenRule(format!("{when}: {what}")))
}

fn check_numbers(history: &dyn HistoryMut, expected: &[&str]) -> Result<(), BrokenRule> {
    const WIDEST: u64 = 1 << 20;
    let all = history.numbers()?;
    if all.start == 0 || all.start > all.end || all.end - all.start > WIDEST {
        return Err(BrokenRule(format!(
            "numbers() gave {all:?}; it must go from the oldest event's number, which is 1 or more, \
             up to the next event's"
        )));
    }
    let mut commands = Vec::new();
    for number in all.clone() {
        commands.extend(history.command(number)?.as_deref().map(text));
    }
    expect(&format!("command() over numbers() = {all:?}"), &commands[..], expected)?;
    // The user may type any number after `!`.
    for number in [0, all.start - 1, all.end, u64::MAX] {
        let found = history.command(number)?.as_deref().map(text);
        expect(&format!("command({number})"), found.as_slice(), &[""; 0])?;
    }
    let claims = history.own_line().map(|own| ("own_line()", own..own.saturating_add(1)));
    for (call, claim) in claims.into_iter().chain(history.unsaved().map(|it| ("unsaved()", it))) {
        if !claim.is_empty() && (claim.start < all.start || claim.end > all.end) {
            return Err(BrokenRule(format!("{call} names events outside numbers() = {all:?}")));
        }
    }
    Ok(())
}

fn check_walks(history: &dyn HistoryMut, expected: &[&str]) -> Result<(), BrokenRule> {
    let (all, numbers) = (history.numbers()?, numbers_in_use(history)?);
    let edges: Vec<_> = [all.start].into_iter().chain(numbers.iter().map(|it| it + 1)).collect();
    let ranges = edges.iter().flat_map(|&start| edges.iter().map(move |&end| start..end));
    for range in ranges.filter(|range| !range.is_empty()) {
        let events = numbers.iter().zip(expected).filter(|(number, _)| range.contains(number));
        let mut wanted: Vec<_> = events.map(|(number, it)| format!("{number}: {it}")).collect();
        for direction in [Direction::Forward, Direction::Backward] {
            let call = format!("walk({range:?}, {direction:?})");
            expect(
                &call,
                &walked(history, &range, direction, ControlFlow::Continue(()))?,
                &wanted,
            )?;
            let first = walked(history, &range, direction, ControlFlow::Break(()))?;
            expect(&format!("{call} with a visitor that breaks"), &first, &wanted[..1])?;
            wanted.reverse();
        }
    }
    Ok(())
}

fn check_searches(history: &dyn HistoryMut, expected: &[&str]) -> Result<(), BrokenRule> {
    let newest = history.recent(1)?.as_deref().map(text);
    // By default `recent` counts numbers, of which the last may have been deleted.
    if history.command(history.numbers()?.end - 1)?.is_some() {
        expect("recent(1)", newest.as_slice(), &expected[expected.len() - 1..])?;
    }
    for needle in ["make", "ake", "ls", "%", "_", "猫", "none"] {
        let queries = [
            ("Prefix", Query::Prefix(needle.as_bytes())),
            ("Substring", Query::Substring(needle.as_bytes())),
        ];
        for (name, query) in queries {
            let matches = query.matcher();
            let mut wanted: Vec<_> =
                expected.iter().rev().copied().filter(|it| matches(it.as_bytes())).collect();
            let found = history.search(query, &mut |_| true)?.as_deref().map(text);
            let call = format!("search({name}({needle:?}))");
            expect(&call, found.as_slice(), &wanted[..wanted.len().min(1)])?;

            let refused = wanted.first().copied().unwrap_or_default();
            wanted.retain(|it| *it != refused);
            let found = history.search(query, &mut |it| it != refused.as_bytes())?;
            let call = format!("{call} that does not accept {refused:?}");
            expect(&call, found.as_deref().map(text).as_slice(), &wanted[..wanted.len().min(1)])?;
        }
    }
    Ok(())
}

fn numbers_in_use(history: &dyn HistoryMut) -> io::Result<Vec<u64>> {
    let in_use = |number| Some(history.command(number).transpose()?.map(|_| number));
    history.numbers()?.filter_map(in_use).collect()
}

fn walked(
    history: &dyn HistoryMut,
    numbers: &Range<u64>,
    direction: Direction,
    answer: ControlFlow<()>,
) -> io::Result<Vec<String>> {
    let mut events = Vec::new();
    history.walk(numbers.clone(), direction, &mut |number, event| {
        events.push(format!("{number}: {}", text(event.command())));
        answer
    })?;
    Ok(events)
}

fn expect<W>(call: &str, found: &[String], wanted: &[W]) -> Result<(), BrokenRule>
where
    W: fmt::Debug,
    String: PartialEq<W>,
{
    match found == wanted {
        true => Ok(()),
        false => Err(BrokenRule(format!("{call} gave {found:?}, and should give {wanted:?}"))),
    }
}

fn text(command: &[u8]) -> String {
    String::from_utf8_lossy(command).into_owned()
}

impl From<io::Error> for BrokenRule {
    fn from(error: io::Error) -> Self {
        Self(format!("a call failed: {error}"))
    }
}

impl fmt::Display for BrokenRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for BrokenRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for BrokenRule {}
