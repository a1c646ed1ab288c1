//! The texts that a deletion removes wherever they are.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    Error, Event, HistoryFile, LeftOut, Selection,
    secrets::{Secrets, Texts},
};

/// A password such as `root` is also a part of many commands that have nothing to do with it.
const SHORTEST: usize = 6;
/// A shorter number may be part of a time, or a port.
const SHORTEST_NUMBER: usize = 12;
const COMMON_WORDS: &str = "changeme default develop docker example grafana jenkins keycloak localhost \
                            master mongodb oracle passwd password postgres rabbitmq secret testing \
                            ubuntu vagrant wordpress";
/// A word that is in more other commands than this is a name too.
const MOST_OTHER_USES: u32 = 5;

/// Those that the selection names, and those that it finds in `files`. One that is found but may be
/// an ordinary word is left out, and so goes only from where it was found.
pub(super) fn secrets_of(selection: &Selection<'_>, files: &[HistoryFile]) -> Texts {
    let mut found = BTreeSet::new();
    let files = if selection.finds_secrets() { files } else { &[] };
    for_each_event(files, |event| {
        let places = selection.secrets_in(event.command());
        if !places.is_empty() && selection.filters.pass(event, &mut LeftOut::default()) {
            found.extend(places.into_iter().map(|place| event.command()[place].to_vec()));
        }
    });
    found.retain(|text| {
        let is_common =
            COMMON_WORDS.split(' ').any(|word| text.eq_ignore_ascii_case(word.as_bytes()));
        let is_number = text.len() < SHORTEST_NUMBER && text.iter().all(u8::is_ascii_digit);
        text.len() >= SHORTEST && !is_common && !is_number
    });
    let is_word =
        |text: &&Vec<u8>| text.iter().all(|&it| it.is_ascii_alphabetic() || b"-_.".contains(&it));
    let (words, mut uses) =
        (Texts::new(found.iter().filter(is_word).cloned().collect()), BTreeMap::new());
    for_each_event(if Secrets(&words).texts().is_empty() { &[] } else { files }, |event| {
        let places = Secrets(&words).places(event.command());
        if !places.is_empty() && selection.secrets_in(event.command()).is_empty() {
            places
                .into_iter()
                .for_each(|at| *uses.entry(event.command()[at].to_vec()).or_default() += 1);
        }
    });
    found.retain(|text| uses.get(text).is_none_or(|&count: &u32| count <= MOST_OTHER_USES));
    Texts::new(selection.texts.iter().map(|text| text.needle().to_vec()).chain(found).collect())
}

/// A file that cannot be read gives its error later, when it is to be changed.
fn for_each_event(files: &[HistoryFile], mut visit: impl FnMut(&Event<'_>)) {
    for reader in files.iter().filter_map(|file| file.open().ok()) {
        _ = reader.for_each(|event| {
            visit(&event);
            Ok::<_, Error>(())
        });
    }
}
