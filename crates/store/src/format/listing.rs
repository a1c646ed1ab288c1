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

/// A listing may have been pasted into a shell, but then other commands outnumber its lines.
fn recognises(sample: &[u8]) -> bool {
    // The prompt may have been copied too.
    let Some(first) = Lines::new(sample).take(3).find_map(entry) else { return false };
    let commands = commands(sample);
    let numbers: Vec<_> = commands.iter().filter_map(|(number, _)| *number).collect();
    let rises = numbers.windows(2).filter(|pair| pair[0] < pair[1]).count();
    match (numbers.len(), commands.len() - numbers.len()) {
        (1, others) => first.is_padded && others == 0,
        (count, others) => {
            rises * 2 >= count && others * if first.is_padded { 2 } else { 4 } <= count
        }
    }
}

fn events(text: &[u8]) -> Result<Vec<Event<'static>>, Error> {
    let event = |(number, text): (Option<u64>, Vec<u8>)| {
        let (time, command) =
            if number.is_some() { without_time(&text) } else { (None, &text[..]) };
        let command = without_last_newlines(command);
        (!command.is_empty()).then(|| Event::read(command.to_vec(), time))
    };
    Ok(commands(text).into_iter().filter_map(event).collect())
}

/// A line with no number is part of the command before it only while that is unfinished.
fn commands(text: &[u8]) -> Vec<(Option<u64>, Vec<u8>)> {
    let (mut commands, mut lines) = (Vec::new(), Lines::new(text));
    while let Some(line) = lines.next() {
        let Some(Entry { number, text, .. }) = entry(line) else {
            commands.extend((!line.is_empty()).then(|| (None, line.to_vec())));
            continue;
        };
        let is_next =
            |line: &[u8]| entry(line).is_some_and(|next| next.is_padded || next.number > number);
        let (mut command, mut reader, mut last) =
            (text.to_vec(), bash_reader(), without_time(text).1);
        while let Some(line) = lines.clone().next().filter(|line| !is_next(line))
            && reader.read_line(last).is_some()
        {
            command.extend([b"\n", line].concat());
            last = lines.line();
        }
        commands.push((Some(number), command));
    }
    commands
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
