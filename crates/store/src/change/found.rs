//! The texts that a deletion removes wherever they are.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    Error, Event, HistoryFile, LeftOut, Notice, Selection,
    secrets::{Secrets, Texts},
};

/// A password such as `root` is also a part of many commands that have nothing to do with it.
const SHORTEST: usize = 6;
/// A shorter number may be part of a time, or a port.
const SHORTEST_NUMBER: usize = 12;
const COMMON_WORDS: &str = "changeme default develop docker example grafana jenkins keycloak localhost \
                            master mongodb oracle passwd password postgres rabbitmq secret testing \
                            ubuntu vagrant wordpress";
/// A word that is in more other commands of one file than this is a name too.
const MOST_OTHER_USES: usize = 5;
const WORD_KEPT: &str = "a password that was found may also be an ordinary word, so it stays in the \
                         commands that do not use it as a password; remove it with --contains if you must";

/// Those that the selection names, and those that it finds in `files`. One that is found but may be
/// an ordinary word is left out, and so goes only from where it was found.
pub(super) fn secrets_of(selection: &Selection<'_>, files: &[HistoryFile]) -> Texts {
    let mut found = BTreeSet::new();
    for file in files.iter().filter(|_| selection.finds_secrets()) {
        for_each_event(file, |event| {
            let places = selection.secrets_in(event.command());
            if !places.is_empty() && selection.filters.pass(event, &mut LeftOut::default()) {
                found.extend(places.into_iter().map(|place| event.command()[place].to_vec()));
            }
        });
    }
    let words = found.iter().filter(|text| is_common(text) || is_spelled(text));
    let words = Texts::new(words.cloned().collect());
    let uses: Vec<_> = files.iter().map(|file| other_uses(&words, selection, file)).collect();
    let is_frequent = |text: &[u8]| uses.iter().any(|uses| uses.get(text) > Some(&MOST_OTHER_USES));
    found.retain(|text| !is_common(text) && !is_frequent(text));
    for (file, uses) in files.iter().zip(&uses) {
        if uses.keys().any(|word| !found.contains(word)) {
            file.tell(Notice::Advice(&file.path, WORD_KEPT));
        }
    }
    Texts::new(selection.texts.iter().map(|text| text.needle().to_vec()).chain(found).collect())
}

fn is_common(text: &[u8]) -> bool {
    let is_number = text.iter().all(u8::is_ascii_digit);
    text.len() < if is_number { SHORTEST_NUMBER } else { SHORTEST }
        || COMMON_WORDS.split(' ').any(|word| text.eq_ignore_ascii_case(word.as_bytes()))
}

/// Such as `web-tls` or `python3`.
fn is_spelled(text: &[u8]) -> bool {
    let is_letter = |byte: &&u8| byte.is_ascii_alphabetic() || b"-_./".contains(byte);
    let number = &text[text.iter().take_while(is_letter).count()..];
    number.len() <= 2 && number.iter().all(u8::is_ascii_digit)
}

/// How often each of the words is in a command in which no secret is found.
fn other_uses(
    words: &Texts,
    selection: &Selection<'_>,
    file: &HistoryFile,
) -> BTreeMap<Vec<u8>, usize> {
    let mut uses = BTreeMap::new();
    if !Secrets(words).texts().is_empty() {
        for_each_event(file, |event| {
            let places = Secrets(words).places(event.command());
            if !places.is_empty() && selection.secrets_in(event.command()).is_empty() {
                for place in places {
                    *uses.entry(event.command()[place].to_vec()).or_default() += 1;
                }
            }
        });
    }
    uses
}

/// A file that cannot be read gives its error later, when it is to be changed.
fn for_each_event(file: &HistoryFile, mut visit: impl FnMut(&Event<'_>)) {
    _ = file.open().and_then(|reader| {
        reader.for_each(|event| {
            visit(&event);
            Ok::<_, Error>(())
        })
    });
}
