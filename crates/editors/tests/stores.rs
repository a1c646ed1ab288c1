//! The editors' own stores, as histories.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

use std::sync::atomic::{AtomicUsize, Ordering};

use histx_editors::{Expander, reedline::Store};
use reedline::{
    FileBackedHistory, History, HistoryItem, HistoryItemId, HistorySessionId, Result, SearchQuery,
    SqliteBackedHistory,
};

fn filled<H: History>(mut store: H, commands: impl IntoIterator<Item = impl Into<String>>) -> H {
    for command in commands {
        store.save(HistoryItem::from_command_line(command)).unwrap();
    }
    store
}

fn expanded(line: &str, store: &dyn History) -> Option<String> {
    Some(Expander::default().expand(line, &Store::new(store)).ok()?.text().to_owned())
}

#[test]
fn both_of_reedlines_stores_count_from_one() {
    let commands = ["one", "two", "three"];
    let file = filled(FileBackedHistory::default(), commands);
    let database = filled(SqliteBackedHistory::in_memory().unwrap(), commands);
    for store in [&file as &dyn History, &database] {
        assert_eq!(
            expanded("!1 !3 !-2 !! !tw !?n?", store).unwrap(),
            "one three two three two one"
        );
        for missing in ["!0", "!4", "!-4", "!T", "!999999999999"] {
            assert_eq!(expanded(missing, store), None, "{missing}");
        }
    }
    assert_eq!(expanded("!!", &FileBackedHistory::default()), None);
}

#[test]
fn a_deleted_row_keeps_its_number_and_is_passed_over() {
    let mut store = filled(SqliteBackedHistory::in_memory().unwrap(), ["one", "two", "three"]);
    store.delete(HistoryItemId(2)).unwrap();
    assert_eq!(expanded("!3 !-2", &store).unwrap(), "three one");
    assert_eq!(expanded("!2", &store), None);
}

/// Counts the rows and the queries that are asked of it.
struct Counting(SqliteBackedHistory, AtomicUsize);

impl History for Counting {
    fn search(&self, query: SearchQuery) -> Result<Vec<HistoryItem>> {
        self.0.search(query).inspect(|rows| _ = self.1.fetch_add(1 + rows.len(), Ordering::Relaxed))
    }

    fn load(&self, id: HistoryItemId) -> Result<HistoryItem> {
        self.1.fetch_add(1, Ordering::Relaxed);
        self.0.load(id)
    }

    fn save(&mut self, item: HistoryItem) -> Result<HistoryItem> {
        self.0.save(item)
    }

    fn count(&self, query: SearchQuery) -> Result<i64> {
        self.0.count(query)
    }

    fn update(
        &mut self,
        id: HistoryItemId,
        how: &dyn Fn(HistoryItem) -> HistoryItem,
    ) -> Result<()> {
        self.0.update(id, how)
    }

    fn clear(&mut self) -> Result<()> {
        self.0.clear()
    }

    fn delete(&mut self, id: HistoryItemId) -> Result<()> {
        self.0.delete(id)
    }

    fn sync(&mut self) -> std::io::Result<()> {
        self.0.sync()
    }

    fn session(&self) -> Option<HistorySessionId> {
        None
    }
}

#[test]
fn a_failed_search_is_left_to_the_database() {
    let store = Counting(SqliteBackedHistory::in_memory().unwrap(), AtomicUsize::new(0));
    let store = filled(store, (0..1000).map(|number| format!("make {number}")));
    assert_eq!((expanded("!nope", &store), expanded("!?nope?", &store)), (None, None));
    assert!(store.1.load(Ordering::Relaxed) < 20, "{:?}", store.1);
}
