//! The saved output of `history`: a number, perhaps `*`, perhaps a date and a time, then the command.

use std::num::NonZeroU64;

use crate::{error::Error, event::Event, spec::*};

pub(super) static DEFINITION: Definition = Definition::new(
    "listing",
    Storage::Whole(WholeFormat { is_binary: false, recognises, events }),
);

/// The shells pad a number to this width.
const WIDTH: usize = 5;

struct Entry<'a> {
    number: u64,
    is_padded: bool,
    text: &'a [u8],
}

fn entry(line: &[u8]) -> Option<Entry<'_>> {
    let (number, rest) = number(line.trim_ascii_start())?;
    let text = match rest {
        [b'*', b' ', b' ', text @ ..] | [b'*' | b' ' | b'\t', b' ', text @ ..] => text,
        [b'\t', text @ ..] => text,
        _ => return None,
    };
    Some(Entry { number, is_padded: line.len() - rest.len() >= WIDTH, text })
}

/// A line from a listing may have been pasted into a shell, but then other lines outnumber it.
fn recognises(head: &[u8]) -> bool {
    let lines = || Lines::new(head).filter(|line| !line.is_empty());
    let Some(first) = lines().next().and_then(entry) else { return false };
    let numbers: Vec<_> = lines().filter_map(entry).map(|entry| entry.number).collect();
    let rises = numbers.windows(2).filter(|pair| pair[0] < pair[1]).count();
    match numbers.len() {
        1 => first.is_padded && lines().count() == 1,
        count => {
            rises * 2 >= count
                && (count * 2 >= lines().count()
                    || (first.is_padded && count * 8 >= lines().count()))
        }
    }
}

fn events(text: &[u8]) -> Result<Vec<Event<'static>>, Error> {
    let (mut commands, mut last_number) = (Vec::<(Vec<u8>, Option<NonZeroU64>)>::new(), None);
    for line in Lines::new(text) {
        let entry = entry(line).filter(|entry| entry.is_padded || Some(entry.number) > last_number);
        match (entry, commands.last_mut()) {
            (Some(entry), _) => {
                last_number = Some(entry.number);
                let (time, command) = without_time(entry.text);
                commands.push((command.to_vec(), time));
            }
            (None, Some((command, _))) => command.extend([b"\n", line].concat()),
            (None, None) => commands.push((line.to_vec(), None)),
        }
    }
    let events = commands.iter().map(|(command, time)| (without_last_newlines(command), time));
    Ok(events
        .filter(|(command, _)| !command.is_empty())
        .map(|(command, &time)| Event::read(command.to_vec(), time))
        .collect())
}

/// Takes off the words that are a date, a time of day or a duration. They give a time only if
/// they can mean just one, which `01/02/24` cannot.
fn without_time(text: &[u8]) -> (Option<NonZeroU64>, &[u8]) {
    let (mut words, mut rest) = (Vec::new(), text);
    while let Some(length) = rest.iter().position(|byte| matches!(byte, b' ' | b'\t'))
        && let Some(word) = time_word(&rest[..length])
    {
        words.push(word);
        rest = &rest[length + 1..];
        rest = rest.strip_prefix(b" ").unwrap_or(rest);
    }
    let known = match words[..] {
        [] => None,
        [only] => seconds_of_text(only),
        [date, time, ..] => seconds_of_text(&format!("{date} {time}")),
    };
    (known.and_then(NonZeroU64::new), rest)
}

fn time_word(word: &[u8]) -> Option<&str> {
    let word = str::from_utf8(word).ok()?.trim_start_matches('[').trim_end_matches(']');
    let is_mark = |character: char| "-/.:+TZ".contains(character);
    let has_form = match word.matches(is_mark).count() {
        0 => word.len() == 10,
        count => count == 2 || word.contains(':'),
    };
    let has_only_digits =
        word.chars().all(|character| character.is_ascii_digit() || is_mark(character));
    (word.starts_with(|first: char| first.is_ascii_digit()) && has_only_digits && has_form)
        .then_some(word)
}
