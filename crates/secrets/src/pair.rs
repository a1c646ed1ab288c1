//! Secrets whose names give them away, whatever the program: `NAME=VALUE` and `--name VALUE`.

use std::ptr;

use bstr::ByteSlice;

use crate::{
    Kind,
    command::{Command, Finding, Word},
    input::Lines,
    invocation::Invocation,
    name,
    programs::Operands,
    value::Demand,
    vocabulary::{Vocabulary, is_in},
};

/// After these, `"PASSWORD=two words"` is one pair. Elsewhere, `"TOKEN=abc make"` is a command.
static PAIR_FLAGS: Vocabulary = Vocabulary::new(
    "-e --env --build-arg --set -var -d --data --data-raw --data-urlencode -f --form
    --from-literal",
);

/// `findings` has those of the program's own rule, which knows better.
/// No secret follows the `innocent_flags`.
pub fn find<'a>(
    command: &'a Command<'a>,
    input: Option<&'a Word<'a>>,
    innocent_flags: &[&str],
    least: Demand,
    findings: &mut Vec<Finding<'a>>,
) {
    let mut explained: Vec<_> =
        findings.iter().map(|finding| ptr::from_ref(finding.word)).collect();
    explained.sort_unstable();
    for (index, word) in command.words.iter().enumerate() {
        if explained.binary_search(&ptr::from_ref(word)).is_ok() {
            continue;
        }
        let takes_pair =
            index.checked_sub(1).is_some_and(|it| PAIR_FLAGS.has(&command.words[it].text));
        in_word(word, takes_pair, least, findings);
        if is_long_option(&word.text)
            && !innocent_flags.iter().any(|flags| is_in(flags, &word.text))
            && let Some(value) = command.words.get(index + 1).filter(|next| !next.is_flag())
            && let Some(demand) = name::demand(&word.text)
            && let Some(range) = demand.max(least).secret_in(&value.text, 0..value.text.len())
        {
            findings.push(Finding { word: value, range, kind: Kind::OPTION });
        }
    }
    if command.words.iter().any(|word| word.is_flag() && name::reads_input(&word.text))
        && let Some(input) = input
    {
        Lines::Passwords.find(input, findings);
    }
    if let Some(word) = &command.here_string {
        in_word(word, false, least, findings);
    }
}

/// Options in the style of Windows: `/password VALUE`. Elsewhere that is a path, so more is
/// demanded of the value unless the program's name has an ending of Windows.
pub fn after_slashes<'a>(
    invocation: &Invocation<'a>,
    least: Demand,
    findings: &mut Vec<Finding<'a>>,
) {
    if invocation.program.operands == Operands::Data {
        return;
    }
    let least = if invocation.is_for_windows { least } else { least.max(Demand::Unusual) };
    for (option, word) in invocation.words.iter().zip(invocation.words.iter().skip(1)) {
        if let [b'/', name @ ..] = &option.text[..]
            && name.iter().all(|it| it.is_ascii_alphabetic() || b"-_".contains(it))
            && !word.is_flag()
            && let Some(demand) = name::demand(name)
            && let Some(range) = demand.max(least).secret_in(&word.text, 0..word.text.len())
        {
            findings.push(Finding { word, range, kind: Kind::OPTION });
        }
    }
}

fn is_long_option(word: &[u8]) -> bool {
    matches!(word, [b'-', _, _, ..]) && word.iter().all(is_name_byte)
}

fn is_name_byte(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_.-[]".contains(byte)
}

/// A word may have several pairs, as a URL's query or a connection string does.
fn in_word<'a>(word: &'a Word<'a>, is_pair: bool, least: Demand, findings: &mut Vec<Finding<'a>>) {
    let text = &word.text[..];
    let first_blank = text.iter().position(u8::is_ascii_whitespace);
    // Past a blank, the word is looked at again as a command of its own.
    let last_equals = match first_blank {
        Some(_) if is_connection_string(text) => text.len(),
        Some(blank) if word.starts_with_quote() && (!is_pair || text[blank..].contains(&b'=')) => {
            return;
        }
        Some(blank) => blank,
        None => text.len(),
    };
    let mut at = 0;
    while let Some(equals) = text.get(at..last_equals).and_then(|rest| rest.find_byte(b'=')) {
        let (before, start) = (&text[..at + equals], at + equals + 1);
        at = start;
        let (lead, name) =
            before.split_at(before.iter().rposition(|it| !is_name_byte(it)).map_or(0, |it| it + 1));
        let Some(demand) = name::demand(name) else { continue };
        let Some(length) = value_length(lead, &text[start..]) else { continue };
        at += length;
        let kind = match (lead, name) {
            ([.., b'?' | b'&'], _) => Kind::URL,
            ([], [b'-', ..]) => Kind::OPTION,
            _ => Kind::ASSIGNMENT,
        };
        let range = demand.max(least).secret_in(text, start..at);
        findings.extend(range.map(|range| Finding { word, range, kind }));
    }
}

/// Such as `Server=db;User Id=me;Password=two words`.
fn is_connection_string(text: &[u8]) -> bool {
    let is_pair = |piece: &[u8]| piece.is_empty() || (piece.contains(&b'=') && piece[0] != b' ');
    text.contains(&b';') && text.split_str(";").all(is_pair)
}

/// Where the value ends depends on what stands before its name. `None` if it is code, or in quotes
/// of its own, which a pattern in the table takes.
fn value_length(lead: &[u8], rest: &[u8]) -> Option<usize> {
    let ends: &[u8] = match lead {
        _ if matches!(rest, [b'\'' | b'"' | b'=' | b'~' | b'>', ..]) => return None,
        [.., b'('] => return None,
        [.., b'?' | b'&'] => b"&#'\" ",
        [.., b';'] => b";'\"",
        [.., b'{'] => b";}",
        [.., b','] => b",'\"",
        // sed's `s/OLD/NAME=VALUE/`.
        [b's', b'/' | b'|' | b'#', ..] => &lead[1..2],
        _ => b"",
    };
    let is_end = |&at: &usize| {
        ends.contains(&rest[at]) || rest[at..].starts_with(br"\n") || starts_next_pair(&rest[at..])
    };
    Some((0..rest.len()).find(is_end).unwrap_or(rest.len()))
}

fn starts_next_pair(text: &[u8]) -> bool {
    match text {
        [b';'] => true,
        [b'&' | b';' | b',', rest @ ..] => {
            let length = rest.iter().take_while(|it| is_name_byte(it) || **it == b' ').count();
            length > 0 && rest.get(length) == Some(&b'=')
        }
        _ => false,
    }
}
