//! Inputs that are only excerpts of their histories, such as the matches of a search.
//!
//! An event with no exact time is known by the events around it, which an excerpt lacks. So those are
//! put back for lining up, as items that are never given.

use foldhash::HashMap;

use super::{
    inexact::Spellings,
    item::{EventId, Item, Part},
};
use crate::Event;

/// Gives all the events of the history that the input with this index is from.
pub(super) type Whole<'a> = dyn FnMut(usize, &mut dyn FnMut(&Event<'_>)) + 'a;

/// Whether an event with no exact time has the text of one in another part.
pub(super) fn are_in_doubt(parts: &[Part], spellings: &Spellings) -> bool {
    let text = |item: &Item| spellings.loose(item.text);
    let inexact = parts.iter().flat_map(|part| {
        part.items.iter().filter(|item| !part.precision.is_exact() || !item.is_timed())
    });
    let inputs: HashMap<_, _> = inexact.map(|item| (text(item), item.input)).collect();
    let mut all = parts.iter().flat_map(|part| &part.items);
    all.any(|item| inputs.get(&text(item)).is_some_and(|&input| input != item.input))
}

/// Puts the rest of its history around the items of `part`.
pub(super) fn surround(part: &mut Part, whole: &mut Whole<'_>, spellings: &mut Spellings) {
    let mut excerpt = std::mem::take(&mut part.items).into_iter().peekable();
    whole(part.input as usize, &mut |event| {
        let (time, text) = (event.time().unwrap_or(0), spellings.note(event.command()));
        let own = excerpt.next_if(|item| (item.time, item.text) == (time, text));
        let (event, input) = (EventId::NONE, part.input);
        part.items.push(own.unwrap_or(Item { time, text, event, extra: None, duration: 0, input }));
    });
    // The history has lost these since the excerpt was taken.
    part.items.extend(excerpt);
    part.size = part.items.len();
}
