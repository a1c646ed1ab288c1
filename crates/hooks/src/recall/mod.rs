//! The history of a shell that has no event numbers.
//!
//! A hook in such a shell knows the commands of its own session, and can ask the shell for a list
//! of past ones. [`Recall`] makes one [`History`] of the two.

mod fingerprint;
mod fish;
mod numbering;
#[cfg(test)]
mod tests;

use std::{
    borrow::Cow,
    cell::Cell,
    collections::{BTreeMap, HashSet},
    io,
    ops::Range,
};

use histx_store::{Event, History, List, Origin, Query};

pub use self::{fish::fish_list, numbering::Numbering};

/// The older events of a shell, and after them the commands of its session in the order typed.
///
/// It notes what was looked up, so make a new one for each line.
#[derive(Debug, Default)]
pub struct Recall {
    list: List,
    private: HashSet<Vec<u8>>,
    looked_up_a_number: Cell<bool>,
    found_nothing: Cell<bool>,
    gave_private: Cell<bool>,
}

impl Recall {
    /// `listed` is the shell's own list, or the end of it, oldest first. Where it has the commands
    /// of the `session`, they are not counted twice.
    pub fn new<'a>(
        listed: impl IntoIterator<Item = Event<'a>, IntoIter: DoubleEndedIterator + Clone>,
        session: &[Event<'_>],
    ) -> Self {
        let mut repeats = BTreeMap::<_, usize>::new();
        for event in session {
            *repeats.entry(event.command().trim_ascii()).or_default() += 1;
        }
        let take_repeat = |event: Event<'_>| {
            let left = repeats.get_mut(event.command().trim_ascii());
            left.filter(|left| **left > 0).map(|left| *left -= 1).is_some()
        };
        let listed = listed.into_iter();
        let mut is_from_session: Vec<_> = listed.clone().rev().map(take_repeat).collect();
        let older = listed.filter(|_| is_from_session.pop() == Some(false));
        let list = older.map(|event| event.with_origin(Origin::File)).collect();
        Self { list, ..Self::default() }.followed_by(session)
    }

    /// The older events under the numbers that they had, with their text taken from `known`.
    /// One that is no longer known leaves a gap.
    pub fn numbered(numbering: &Numbering, known: &List, session: &[Event<'_>]) -> Self {
        Self { list: numbering.restore(known), ..Self::default() }.followed_by(session)
    }

    fn followed_by(mut self, commands: &[Event<'_>]) -> Self {
        for event in commands {
            self.list.push(event.clone());
        }
        self
    }

    /// Names the commands that must not reach the history file.
    #[must_use]
    pub fn with_private(self, commands: &[impl AsRef<[u8]>]) -> Self {
        let private = commands.iter().map(|command| command.as_ref().trim_ascii().to_vec());
        Self { private: private.collect(), ..self }
    }

    /// Leaves a gap for each command of the session that has been `deleted`.
    #[must_use]
    pub fn without(mut self, deleted: &HashSet<&[u8]>) -> Self {
        let session =
            self.list.iter().rev().take_while(|(_, event)| event.origin() != Origin::File);
        let gone = session.filter(|(_, event)| deleted.contains(event.command().trim_ascii()));
        for number in gone.map(|(number, _)| number).collect::<Vec<_>>() {
            self.list.remove(number..=number);
        }
        self
    }

    /// The numbers of the older events, to keep for [`numbered`](Self::numbered). `key` should be
    /// random, and be kept apart from the result.
    pub fn numbering(&self, key: u64) -> Numbering {
        let events = self.list.iter().map(|(_, event)| event);
        Numbering::new(key, events.take_while(|event| event.origin() == Origin::File))
    }

    /// Whether an event was asked for by its number.
    pub fn looked_up_a_number(&self) -> bool {
        self.looked_up_a_number.get()
    }

    /// Whether the answers hold only if the shell's list was given whole.
    pub fn needed_whole_list(&self) -> bool {
        self.looked_up_a_number() || self.found_nothing.get()
    }

    /// Whether a private command was looked up, so that the expanded line is private too.
    pub fn gave_private(&self) -> bool {
        self.gave_private.get()
    }

    /// The events, for the builtins.
    pub fn into_list(self) -> List {
        self.list
    }

    fn note_lookup<'a>(&self, found: Option<Cow<'a, [u8]>>) -> Option<Cow<'a, [u8]>> {
        match &found {
            None => self.found_nothing.set(true),
            Some(command) if self.private.contains(command.trim_ascii()) => {
                self.gave_private.set(true);
            }
            Some(_) => {}
        }
        found
    }
}

impl History for Recall {
    fn numbers(&self) -> io::Result<Range<u64>> {
        self.list.numbers()
    }

    fn command(&self, number: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        self.looked_up_a_number.set(true);
        Ok(self.note_lookup(self.list.command(number)?))
    }

    fn recent(&self, back: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        Ok(self.note_lookup(self.list.recent(back)?))
    }

    fn search(
        &self,
        query: Query<'_>,
        accept: &mut dyn FnMut(&[u8]) -> bool,
    ) -> io::Result<Option<Cow<'_, [u8]>>> {
        Ok(self.note_lookup(self.list.search(query, accept)?))
    }
}
