//! The matches that are left once all have been seen: the newest, or each command once.

use std::collections::{HashMap, VecDeque};

use histx_store::{Event, HistoryFile, Texts};

/// An event on its way to becoming a [`Match`](super::Match).
#[derive(Debug)]
pub(super) struct Found<'a> {
    pub event: Event<'a>,
    pub file: &'a HistoryFile,
    /// Its number in the file, if the search has counted.
    pub number: Option<u64>,
    /// How many matches it stands for. For context, that is none.
    pub count: u64,
    pub follows_gap: bool,
}

impl<'a> Found<'a> {
    pub fn new(event: Event<'a>, file: &'a HistoryFile, number: Option<u64>) -> Self {
        Self { event, file, number, count: 1, follows_gap: false }
    }
}

pub(super) struct Kept<'a> {
    limit: usize,
    events: VecDeque<Found<'a>>,
    /// If each is wanted once: the commands as they are shown, with the turn of their newest events.
    commands: Option<HashMap<Vec<u8>, (u64, Found<'a>)>>,
    turn: u64,
}

impl<'a> Kept<'a> {
    pub fn new(limit: Option<usize>, is_unique: bool) -> Self {
        let (limit, commands) = (limit.unwrap_or(usize::MAX), is_unique.then(HashMap::new));
        Self { limit, events: VecDeque::new(), commands, turn: 0 }
    }

    /// It is newer than all before it.
    pub fn push(&mut self, mut found: Found<'a>, hidden: &Texts) {
        self.turn += 1;
        if let Some(commands) = &mut self.commands {
            let shown = hidden.masked(found.event.command());
            found.count += commands.get(&shown).map_or(0, |(_, older)| older.count);
            commands.insert(shown, (self.turn, found));
        } else {
            self.events.push_back(found);
            self.events.drain(..self.events.len().saturating_sub(self.limit));
        }
    }

    /// Oldest first.
    pub fn finish(self) -> Vec<Found<'a>> {
        let Some(commands) = self.commands else { return self.events.into() };
        let mut newest: Vec<_> = commands.into_values().collect();
        newest.sort_unstable_by_key(|&(turn, _)| turn);
        let too_many = newest.len().saturating_sub(self.limit);
        newest.into_iter().skip(too_many).map(|(_, found)| found).collect()
    }
}
