//! fish's list, rebuilt from its file.

use std::collections::HashSet;

use histx_store::Event;

/// The list of a running fish, oldest first, from the `latest` part of it and its history `file`.
///
/// fish takes over half a second to print 100,000 events, so a hook asks it only for the latest.
/// The file alone will not do, for its end has the commands of other shells, which this fish does
/// not see. So it is used up to the place where `latest` begins, and `latest` must reach back past
/// the `session`. As in fish, each command is listed once, at its newest place.
pub fn fish_list<'a>(
    file: &[Event<'a>],
    latest: &[Event<'a>],
    session: &[Event<'_>],
) -> Vec<Event<'a>> {
    let typed: HashSet<_> = session.iter().map(|event| event.command().trim_ascii()).collect();
    let place_of = |listed: &Event<'_>| {
        file.iter()
            .rposition(|saved| saved.time() == listed.time() && saved.command() == listed.command())
    };
    let latest_begins = latest
        .iter()
        .filter(|event| !typed.contains(event.command().trim_ascii()))
        .find_map(place_of)
        .unwrap_or(0);

    let mut seen = HashSet::with_capacity(latest_begins + latest.len());
    let newest_first = file[..latest_begins].iter().chain(latest).rev();
    let mut list: Vec<_> =
        newest_first.filter(|event| seen.insert(event.command())).cloned().collect();
    list.reverse();
    list
}
