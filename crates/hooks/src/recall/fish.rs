//! fish's list, rebuilt from its file.

use std::collections::HashSet;

use histx_store::{Event, List};

use super::fingerprint::last_numbers;

/// The list of a running fish, oldest first, from the `latest` part of it and its history `file`.
///
/// fish takes over half a second to print 100,000 events, so a hook asks it only for the latest.
/// The file alone will not do, for its end has the commands of other shells, which this fish does
/// not see. So it is used up to the place where `latest` begins, and `latest` must reach back past
/// the `session`. As in fish, each command is listed once, at its newest place.
pub fn fish_list<'a>(
    file: &'a List,
    latest: &'a [Event<'a>],
    session: &[Event<'_>],
) -> impl DoubleEndedIterator<Item = Event<'a>> + Clone + use<'a> {
    let typed: HashSet<_> = session.iter().map(|event| event.command().trim_ascii()).collect();
    let number_of = |listed: &Event<'_>| {
        let is_it = |saved: &Event<'_>| {
            saved.time() == listed.time() && saved.command() == listed.command()
        };
        file.iter().rfind(|(_, saved)| is_it(saved)).map(|(number, _)| number)
    };
    let latest_begins = latest
        .iter()
        .filter(|event| !typed.contains(event.command().trim_ascii()))
        .find_map(number_of)
        .unwrap_or(0);

    let older = file.range(..latest_begins);
    let all = older.clone().chain((latest_begins..).zip(latest.iter().cloned()));
    let mut is_last = vec![false; latest_begins as usize + latest.len()];
    for number in last_numbers(0, all).into_values() {
        is_last[number as usize] = true;
    }
    let older = older.filter(move |&(number, _)| is_last[number as usize]);
    older.map(|(_, event)| event).chain(latest.iter().cloned())
}
