//! The searches that have a prompt of their own: the incremental one, and vi's.

use histx_history::Direction;
use histx_lexer::Syntax;

use super::{
    buffer::Buffer,
    lenient::LenientHistory,
    needle::{Kind, Needle, Search},
    state::Editor,
};

impl Editor {
    /// Starts a search, or goes on with the one that is being typed.
    pub(super) fn search_again(
        &mut self,
        kind: Kind,
        direction: Direction,
        buffer: &Buffer,
        events: &LenientHistory<'_>,
    ) -> Option<Buffer> {
        let Some(search) = self.search.as_mut().filter(|search| search.kind == kind) else {
            self.search = Some(Search {
                kind,
                direction,
                typed: String::new(),
                is_failing: false,
                origin: (self.place, buffer.clone()),
            });
            return Some(buffer.clone());
        };
        search.direction = direction;
        self.show_match(buffer, events, false)
    }

    /// Adds a character, or with `None` takes one away.
    pub(super) fn edit_search(
        &mut self,
        character: Option<char>,
        buffer: &Buffer,
        events: &LenientHistory<'_>,
    ) -> Option<Buffer> {
        let search = self.search.as_mut()?;
        let mut from = buffer.clone();
        match character {
            Some(character) => search.typed.push(character),
            None if search.typed.pop().is_none() => return self.cancel_search(),
            None => (self.place, from) = search.origin.clone(),
        }
        search.is_failing = false;
        if search.kind == Kind::Vi || search.typed.is_empty() {
            Some(from)
        } else {
            self.show_match(&from, events, true)
        }
    }

    /// A search that fails says so in its prompt, and keeps the buffer.
    fn show_match(
        &mut self,
        buffer: &Buffer,
        events: &LenientHistory<'_>,
        may_stay: bool,
    ) -> Option<Buffer> {
        let Search { typed, direction, .. } = self.search.clone()?;
        let stays = may_stay && self.place.is_some() && buffer.text().contains(&typed);
        let found = if stays {
            Some(buffer.clone())
        } else {
            self.move_to_nearest(direction, events, |text| {
                text.contains(&typed) && text != buffer.text()
            })
        };
        self.search.as_mut()?.is_failing = found.is_none();
        Some(found.map_or(buffer.clone(), |found| {
            Buffer::new(found.text(), found.text().find(&typed).unwrap_or(0))
        }))
    }

    pub(super) fn accept_search(
        &mut self,
        buffer: &Buffer,
        events: &LenientHistory<'_>,
        syntax: Syntax,
    ) -> Option<Buffer> {
        let Search { kind, direction, typed, .. } = self.search.take()?;
        if kind == Kind::Incremental {
            return Some(buffer.clone());
        }
        let needle = match typed.strip_prefix('^') {
            Some(start) => Needle::new(start, true, syntax),
            None if typed.is_empty() => self.last_vi_search.take()?.0,
            None => Needle::new(&typed, false, syntax),
        };
        self.last_vi_search =
            Some((needle, if self.place.is_some() { direction } else { Direction::Backward }));
        self.repeat_vi_search(false, events)
    }

    pub(super) fn cancel_search(&mut self) -> Option<Buffer> {
        let (place, buffer) = self.search.take()?.origin;
        self.place = place;
        Some(buffer)
    }

    pub(super) fn repeat_vi_search(
        &mut self,
        reversed: bool,
        events: &LenientHistory<'_>,
    ) -> Option<Buffer> {
        let (needle, direction) = self.last_vi_search.clone()?;
        let direction = if reversed == (direction == Direction::Backward) {
            Direction::Forward
        } else {
            Direction::Backward
        };
        self.move_to_nearest(direction, events, |text| needle.matches(text))
            .map(|found| Buffer::new(found.text(), 0))
    }
}
