//! What the parts that are handed to reedline have in common.

use std::{
    collections::VecDeque,
    io,
    sync::{Arc, Mutex, MutexGuard},
};

use histx_expand::editor::{self, Command};
use reedline::{History, HistoryItem, HistoryItemId, HistorySessionId, Result, SearchQuery};

use super::Store;
use crate::{Assistant, Verdict, assistant::locked};

#[derive(Clone)]
pub struct Shared {
    pub assistant: Assistant,
    parts: Arc<Mutex<Parts>>,
}

pub struct Parts {
    pub store: Box<dyn History>,
    pub reading: Reading,
    /// reedline reads all keys that are waiting before it acts on the first. These are the
    /// commands of such keys, and whether a search will be open after them.
    pub queue: VecDeque<Command>,
    pub editor_after_queue: editor::Editor,
}

#[derive(Default)]
pub enum Reading {
    /// No line is being read, so what the host saves is not expanded.
    #[default]
    Idle,
    Editing,
    Entered(Verdict),
}

impl Shared {
    pub fn new(assistant: Assistant, store: Box<dyn History>) -> Self {
        let (queue, editor_after_queue) = Default::default();
        let parts = Parts { store, reading: Reading::Idle, queue, editor_after_queue };
        Self { assistant, parts: Arc::new(Mutex::new(parts)) }
    }

    pub fn lock(&self) -> MutexGuard<'_, Parts> {
        locked(&self.parts)
    }

    /// Every key has been acted on by now, or else reedline has dropped it.
    pub fn catch_up(&self) {
        let parts = &mut *self.lock();
        parts.queue.clear();
        parts.editor_after_queue = self.assistant.lock().editor.clone();
    }
}

/// reedline saves a line before it returns it, where `!!` would find itself. So the line is
/// expanded on its way into the store.
impl History for Shared {
    fn save(&mut self, mut item: HistoryItem) -> Result<HistoryItem> {
        let parts = &mut *self.lock();
        if matches!(parts.reading, Reading::Editing) && item.id.is_none() {
            let verdict = self.assistant.enter(&item.command_line, &Store::new(&*parts.store));
            let recorded = verdict.recorded();
            parts.reading = Reading::Entered(verdict);
            let Some(recorded) = recorded else { return Ok(item) };
            item.command_line = recorded;
        }
        parts.store.save(item)
    }

    fn load(&self, id: HistoryItemId) -> Result<HistoryItem> {
        self.lock().store.load(id)
    }

    fn count(&self, query: SearchQuery) -> Result<i64> {
        self.lock().store.count(query)
    }

    fn search(&self, query: SearchQuery) -> Result<Vec<HistoryItem>> {
        self.lock().store.search(query)
    }

    fn update(
        &mut self,
        id: HistoryItemId,
        how: &dyn Fn(HistoryItem) -> HistoryItem,
    ) -> Result<()> {
        self.lock().store.update(id, how)
    }

    fn clear(&mut self) -> Result<()> {
        self.lock().store.clear()
    }

    fn delete(&mut self, id: HistoryItemId) -> Result<()> {
        self.lock().store.delete(id)
    }

    fn sync(&mut self) -> io::Result<()> {
        self.lock().store.sync()
    }

    fn session(&self) -> Option<HistorySessionId> {
        self.lock().store.session()
    }
}
