#![allow(clippy::unwrap_used, clippy::panic, missing_docs, reason = "a test fails by panicking")]

mod changes;
mod damage;
mod list;
mod live;
mod locks;
mod properties;

use std::{fs, path::PathBuf};

use histx_store::{Event, Format, HistoryFile, Losses, Writer};

/// A history file in a folder of its own.
struct Fixture {
    file: HistoryFile,
    path: PathBuf,
    folder: tempfile::TempDir,
}

impl Fixture {
    fn new(format: Format, content: impl AsRef<[u8]>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("history");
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
