//! The user's place in the history.

use std::{collections::HashMap, ops::Range};

use histx_history::{Direction, Event};

use super::{
    buffer::Buffer,
    lenient::LenientHistory,
    needle::{Kind, Needle, Search},
};

/// Where the user is in the history, and what the last command did. Make a new one for each prompt.
#[derive(Clone, Debug, Default)]
pub struct Editor {
    pub(super) prefers_literal: bool,
    /// The event on show; `None` on the line being typed.
    pub(super) place: Option<u64>,
    /// The line being typed, while an event is on show.
    pub(super) draft: Buffer,
    pub(super) search: Option<Search>,
    /// If searches skip duplicates: each command that they have found, and its event.
    pub(super) found: Option<HashMap<String, u64>>,
    pub(super) last_vi_search: Option<(Needle, Direction)>,
    /// What the last command gave. If the buffer is still that, the next one may carry on from it.
    pub(super) last: Option<(Buffer, Carry)>,
}

#[derive(Clone, Debug)]
pub(super) enum Carry {
    Prefix(Needle),
    LastWord { number: u64, inserted: Range<usize> },
}

impl Editor {
    /// On a fresh line.
    pub fn new() -> Self {
        Self::default()
    }

    /// Shows events as they were typed, before expansion: tcsh's `histlit`.
    #[must_use]
    pub fn with_literal(self, prefers_literal: bool) -> Self {
        Self { prefers_literal, ..self }
    }

    /// Has searches pass over a command that they have found before: zsh's `HIST_FIND_NO_DUPS`.
    #[must_use]
    pub fn with_unique_finds(self, skips_duplicates: bool) -> Self {
        Self { found: skips_duplicates.then(HashMap::new), ..self }
    }

    /// While a search is being typed: what to show for it. Keys should then become the `Search` commands.
    pub fn search_prompt(&self) -> Option<String> {
        self.search.as_ref().map(Search::prompt)
    }

    /// Whether a search is being typed that does nothing until it is accepted, as vi's does.
    pub fn awaits_pattern(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.kind == Kind::Vi)
    }

    /// Ends a search at what it has found so far, for a key that has other work to do.
    pub fn end_search(&mut self) {
        self.search = None;
    }

    fn text<'e>(&self, event: &'e Event<'_>) -> Option<&'e str> {
        str::from_utf8(if self.prefers_literal { event.literal() } else { event.command() }).ok()
    }

    /// Moves to the nearest event in `direction` that a search wants.
    pub(super) fn move_to_nearest(
        &mut self,
        direction: Direction,
        events: &LenientHistory<'_>,
        wanted: impl Fn(&str) -> bool,
    ) -> Option<Buffer> {
        let mut found = self.found.take();
        let buffer = self.step(direction, events, |number, text| {
            wanted(text)
                && found
                    .as_mut()
                    .is_none_or(|found| *found.entry(text.to_owned()).or_insert(number) == number)
        });
        self.found = found;
        buffer
    }

    pub(super) fn step(
        &mut self,
        direction: Direction,
        events: &LenientHistory<'_>,
        mut wanted: impl FnMut(u64, &str) -> bool,
    ) -> Option<Buffer> {
        let (number, buffer) = events.nearest(self.place, direction, |number, event| {
            self.text(event).filter(|text| wanted(number, text)).map(Buffer::at_end)
        })?;
        self.place = Some(number);
        Some(buffer)
    }

    pub(super) fn back_to_draft(&mut self) -> Option<Buffer> {
        self.place.take().map(|_| self.draft.clone())
    }
}
