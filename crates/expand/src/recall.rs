//! A history for a shell that has no event numbers of its own.

use std::{
    borrow::Cow,
    cell::Cell,
    collections::{HashMap, HashSet},
    io,
    ops::Range,
};

use histx_store::{Event, History, List, Origin, Query};

/// The history of a fish or a nushell, put together by a hook.
///
/// Those shells list each command once, at its newest place, so their positions shift. Here the
/// commands of the session follow the older ones in the order they were typed, and keep their numbers.
#[derive(Debug, Default)]
pub struct Recall {
    list: List,
    private: HashSet<Vec<u8>>,
    is_whole: bool,
    wanted_more: Cell<bool>,
    gave_private: Cell<bool>,
}

impl Recall {
    /// `listed` is the shell's own list, oldest first, from when the `session` had `listed_after`
    /// commands. `is_whole` says that it goes back to the oldest event.
    pub fn new<'a>(
        listed: &[Event<'a>],
        is_whole: bool,
        session: &[Event<'a>],
        listed_after: usize,
    ) -> Self {
        let mut repeats = HashMap::<_, usize>::new();
        session
            .iter()
            .take(listed_after)
            .for_each(|event| *repeats.entry(event.command().trim_ascii()).or_default() += 1);
        let mut is_from_session = |event: &Event<'_>| {
            repeats
                .get_mut(event.command().trim_ascii())
                .is_some_and(|left| left.checked_sub(1).map(|fewer| *left = fewer).is_some())
        };
        let older: Vec<_> = listed.iter().rev().filter(|event| !is_from_session(event)).collect();
        let older = older.into_iter().rev().map(|event| event.clone().with_origin(Origin::File));
        Self { list: older.chain(session.iter().cloned()).collect(), is_whole, ..Self::default() }
    }

    /// Names the commands that must not reach the history file.
    #[must_use]
    pub fn with_private(self, commands: &[&[u8]]) -> Self {
        Self {
            private: commands.iter().map(|command| command.trim_ascii().to_vec()).collect(),
            ..self
        }
    }

    /// Whether an answer depended on events that were not handed in. If so, it cannot be trusted.
    pub fn wanted_more(&self) -> bool {
        self.wanted_more.get()
    }

    /// Whether a private command was looked up, so that the expanded line is private too.
    pub fn gave_private(&self) -> bool {
        self.gave_private.get()
    }

    /// The events, for the builtins.
    pub fn into_list(self) -> List {
        self.list
    }

    fn noting<'a>(&self, found: Option<Cow<'a, [u8]>>, by_number: bool) -> Option<Cow<'a, [u8]>> {
        self.wanted_more
            .update(|wanted| wanted || (!self.is_whole && (by_number || found.is_none())));
        self.gave_private.update(|gave| {
            gave || found
                .as_ref()
                .is_some_and(|command| self.private.contains(command.trim_ascii()))
        });
        found
    }
}

impl History for Recall {
    fn numbers(&self) -> io::Result<Range<u64>> {
        self.list.numbers()
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        Ok(self.noting(self.list.command(number)?, true))
    }

    fn recent(&self, back: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        Ok(self.noting(self.list.recent(back)?, false))
    }

    fn search(
        &self,
        query: Query<'_>,
        accept: &mut dyn FnMut(&[u8]) -> bool,
    ) -> io::Result<Option<Cow<'_, [u8]>>> {
        Ok(self.noting(self.list.search(query, accept)?, false))
    }
}
