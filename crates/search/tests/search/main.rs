#![allow(clippy::unwrap_used, clippy::panic, missing_docs, reason = "a test fails by panicking")]

mod delete;
mod recent;
mod scope;
mod search;
mod secrets;

use std::{fs, path::Path};

use histx_search::{Deleted, Deletion, Findings, Manner, Scope, Selection};
use histx_store::{Error, Event, Format, HistoryFile, Writer};

/// A history file in a folder of its own.
struct Fixture {
    file: HistoryFile,
    folder: tempfile::TempDir,
}

impl Fixture {
    fn new(format: Format, content: impl AsRef<[u8]>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("history");
        fs::write(&path, content).unwrap();
        Self { file: HistoryFile::new(&path, format), folder }
    }

    /// The events are given as `text@time|text`.
    fn of_events(format: Format, events: &str) -> Self {
        let parts = events.split('|').map(|part| part.split_once('@').unwrap_or((part, "0")));
        let events: Vec<_> =
            parts.map(|(text, time)| Event::new(text).with_time(time.parse().unwrap())).collect();
        let fixture = Self::new(format, written(format, &events));
        Self { file: fixture.file.with_format(format), ..fixture }
    }

    fn scope(&self) -> Scope {
        Scope::of([self.file.clone()])
    }

    fn delete(&self, selection: Selection<'_>, manner: Manner) -> Deleted {
        Deletion::new(Findings::new(&self.scope(), &selection), manner).carry_out()
    }

    fn commands(&self) -> Vec<String> {
        let mut commands = Vec::new();
        let read = self.file.open().unwrap().for_each(|event| {
            commands.push(event.text().into_owned());
            Ok::<_, Error>(())
        });
        assert_eq!(read.unwrap(), 0);
        commands
    }

    fn text(&self) -> String {
        fs::read_to_string(self.file.path()).unwrap()
    }

    fn folder(&self) -> &Path {
        self.folder.path()
    }

    fn file_count(&self) -> usize {
        fs::read_dir(self.folder()).unwrap().count()
    }
}

fn containing(text: &str) -> Selection<'static> {
    Selection::default().containing(text)
}

fn written(format: Format, events: &[Event<'_>]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(&mut bytes, format);
    events.iter().for_each(|event| writer.write(event).unwrap());
    writer.finish().unwrap();
    bytes
}
