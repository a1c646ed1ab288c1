//! What is to be cut from one event.

use std::ops::Range;

use histx_store::{Decision, Event, MASK, Texts, joined};

use super::Manner;
use crate::{Findings, findings::Selected};

pub(super) struct Entry {
    pub number: u64,
    pub event: Event<'static>,
    pub is_repeat: bool,
    pub parts: Vec<Part>,
}

/// The lines of one command of the event. Mostly that is all of it.
pub(super) struct Part {
    pub range: Range<usize>,
    pub cut: Cut,
    pub is_accepted: bool,
}

#[derive(PartialEq, Eq)]
pub(super) enum Cut {
    Remove,
    /// With no place, only the event's other fields have the text.
    Mask(Vec<Range<usize>>),
}

impl Entry {
    /// With `is_chosen`, the selectors that are not about a secret apply too.
    pub fn of_selected(
        Selected { number, event, commands, is_repeat }: Selected,
        findings: &Findings<'_>,
        manner: Manner,
        is_chosen: bool,
    ) -> Self {
        let (selection, text) = (findings.selection, event.command());
        // With no backup, no command may go only because it was read as a part of another.
        let parts = if is_repeat || !selection.is_about_secrets() {
            vec![Part { range: 0..text.len(), cut: Cut::Remove, is_accepted: true }]
        } else {
            let found = findings.secrets_in(text).iter().map(|secret| secret.span().range());
            let places = joined(found.chain(findings.named.places(text)).collect());
            let is_picked = |command: &[u8]| is_chosen && selection.picks_whole(command);
            parts_of(&event, commands, places, &findings.named, manner, is_picked)
        };
        Self { number, event, is_repeat, parts }
    }

    /// For an event that merely has one of the `texts`, beyond what the `planned` cuts take.
    pub fn of_mention(
        number: u64,
        event: &Event<'_>,
        commands: Vec<Range<usize>>,
        planned: Option<&Self>,
        texts: &Texts,
        manner: Manner,
    ) -> Option<Self> {
        let mut uncut = event.command().to_vec();
        for part in planned.into_iter().flat_map(Self::accepted) {
            match &part.cut {
                Cut::Remove if part.range.len() == uncut.len() => return None,
                Cut::Remove => uncut[part.range.clone()].fill(0),
                Cut::Mask(places) => places.iter().for_each(|place| uncut[place.clone()].fill(0)),
            }
        }
        let mut parts = parts_of(event, commands, texts.places(&uncut), texts, manner, |_| false);
        parts.iter_mut().for_each(|part| part.is_accepted = false);
        let event = (!parts.is_empty()).then(|| event.clone().into_owned())?;
        Some(Self { number, event, is_repeat: false, parts })
    }

    pub fn accepted(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().filter(|part| part.is_accepted)
    }
}

/// The `commands` that have one of the `places`, or are picked. The places are in order.
fn parts_of(
    event: &Event<'_>,
    commands: Vec<Range<usize>>,
    places: Vec<Range<usize>>,
    texts: &Texts,
    manner: Manner,
    is_picked: impl Fn(&[u8]) -> bool,
) -> Vec<Part> {
    let (text, mut parts) = (event.command(), Vec::new());
    let (mut commands, mut places) = (commands.into_iter(), places.into_iter().peekable());
    while let Some(mut range) = commands.next() {
        let mut own = Vec::new();
        while let Some(place) = places.next_if(|place| place.start < range.end) {
            // A secret may have several lines.
            while range.end < place.end {
                range.end = commands.next().map_or(text.len(), |next| next.end);
            }
            own.push(place);
        }
        let cut = match manner {
            _ if is_picked(without_last_newlines(&text[range.clone()])) => Cut::Remove,
            _ if own.is_empty() => continue,
            // A mask can be a part of the very secret.
            Manner::Mask if !texts.are_in(&masked_within(text, &range, &own)) => Cut::Mask(own),
            _ => Cut::Remove,
        };
        parts.push(Part { range, cut, is_accepted: true });
    }
    if parts.is_empty() && texts.scrub(event).is_some() {
        parts.push(Part { range: 0..text.len(), cut: Cut::Mask(Vec::new()), is_accepted: true });
    }
    parts
}

/// What becomes of `event` under these `parts`. Its other fields lose the `scrubbed` texts.
///
/// `is_guessed` says that the file's format is only a guess. `hidden` may not get into a backup.
pub(super) fn decision<'a>(
    event: &Event<'_>,
    parts: impl Iterator<Item = &'a Part>,
    [scrubbed, hidden]: [&Texts; 2],
    is_guessed: bool,
) -> Decision {
    let (text, mut removed, mut masks) = (event.command(), Vec::new(), Vec::new());
    for part in parts {
        match &part.cut {
            Cut::Remove => removed.push(part.range.clone()),
            Cut::Mask(places) => masks.extend_from_slice(places),
        }
    }
    let is_long =
        |lines: &Range<usize>| without_last_newlines(&text[lines.clone()]).contains(&b'\n');
    let takes_lines = removed.iter().any(is_long);
    let (masks, mut rest, mut start) = (joined(masks), Vec::new(), 0);
    for gap in joined(removed.clone()).into_iter().chain(Some(text.len()..text.len())) {
        rest.extend(masked_within(text, &(start..gap.start), &masks));
        start = gap.end;
    }
    let rest = if removed.is_empty() { &rest } else { without_last_newlines(&rest) };
    let with = |command: Vec<u8>| {
        scrubbed.scrub(event).unwrap_or_else(|| event.borrowed()).with_command(command).into_owned()
    };
    let rest = (removed.is_empty() || !rest.is_empty()).then(|| with(rest.to_vec()));
    // The lines may be commands of their own: in another format, or between one that Ctrl-C left
    // open and one that seems to close it.
    if takes_lines && (is_guessed || rest.is_some()) {
        let saved = with(hidden.masked(text));
        if !hidden.are_in(saved.command()) {
            return Decision::Shrink { rest, saved };
        }
    }
    rest.map_or(Decision::Drop, Decision::Replace)
}

/// The `range` of `text`, with a mask for what it has of the `places`, which are in order.
pub(super) fn masked_within(text: &[u8], range: &Range<usize>, places: &[Range<usize>]) -> Vec<u8> {
    let (mut masked, mut copied) = (Vec::new(), range.start);
    let reached = &places[places.partition_point(|place| place.end <= range.start)..];
    for place in reached.iter().take_while(|place| place.start < range.end && !range.is_empty()) {
        masked.extend_from_slice(&text[copied..place.start.max(copied)]);
        masked.extend_from_slice(MASK.as_bytes());
        copied = place.end.min(range.end);
    }
    masked.extend_from_slice(&text[copied..range.end]);
    masked
}

pub(super) fn without_last_newlines(mut text: &[u8]) -> &[u8] {
    while let Some(shorter) = text.strip_suffix(b"\n") {
        text = shorter;
    }
    text
}
