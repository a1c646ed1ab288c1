#![allow(clippy::unwrap_used, clippy::panic, missing_docs, reason = "a test fails by panicking")]

mod bash;
mod changes;
mod damage;
#[cfg(feature = "sqlite")]
mod database;
mod edits;
mod joined;
mod live;
mod locks;
mod merge;
#[cfg(feature = "sqlite")]
mod merge_rules;
mod places;
mod properties;
mod recognition;
mod shortcuts;
mod wording;

use std::{fs, path::PathBuf};

use histx_store::{
    Event, Format, History, HistoryFile, Losses, Output, Rewritten, Transfer, Writer,
};

/// A history file in a folder of its own.
struct Fixture {
    file: HistoryFile,
    path: PathBuf,
    folder: tempfile::TempDir,
}

impl Fixture {
    fn new(format: Format, content: impl AsRef<[u8]>) -> Self {
        Self::named("history", format, content)
    }

    fn named(name: &str, format: Format, content: impl AsRef<[u8]>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        Self { file: HistoryFile::new(&path, format), path, folder }
    }

    fn events(&self) -> Vec<Event<'static>> {
        let mut events = Vec::new();
        let reader = self.file.open().unwrap();
        reader
            .for_each(|event| {
                events.push(event.into_owned());
                Ok::<_, histx_store::Error>(())
            })
            .unwrap();
        events
    }

    fn commands(&self) -> Vec<String> {
        self.events()
            .iter()
            .map(|event| String::from_utf8_lossy(event.command()).into_owned())
            .collect()
    }

    /// The events as `text@time|text`, after checking that they are the same from the end.
    fn shown(&self) -> String {
        let (events, reader) = (self.events(), self.file.open().unwrap());
        for (back, event) in (1..).zip(events.iter().rev().take(5)) {
            assert_eq!(reader.recent(back).unwrap().as_deref(), Some(event.command()));
        }
        shown(events)
    }

    /// Merges `other` into this file.
    fn merge(&self, other: &Self) -> Rewritten {
        let inputs = [self.file.clone(), other.file.clone()];
        Transfer::merge(&inputs, None).write(Output::File(&self.file)).unwrap()
    }

    fn text(&self) -> String {
        String::from_utf8_lossy(&fs::read(&self.path).unwrap()).into_owned()
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = fs::read_dir(self.folder.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }
}

fn written(format: Format, events: &[Event<'_>]) -> (Vec<u8>, Losses) {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(&mut bytes, format);
    events.iter().for_each(|event| writer.write(event).unwrap());
    let losses = writer.finish().unwrap();
    (bytes, losses)
}

fn shown<'a>(events: impl IntoIterator<Item = Event<'a>>) -> String {
    let show = |event: Event<'_>| {
        let time = event.time().map(|time| format!("@{time}")).unwrap_or_default();
        String::from_utf8_lossy(event.command()).into_owned() + &time
    };
    events.into_iter().map(show).collect::<Vec<_>>().join("|")
}

/// The reverse of [`shown`].
fn events_of(shown: &str) -> Vec<Event<'_>> {
    let parts = shown.split('|').filter(|part| !part.is_empty());
    let parts = parts.map(|part| part.split_once('@').unwrap_or((part, "0")));
    parts.map(|(text, time)| Event::new(text).with_time(time.parse().unwrap())).collect()
}
