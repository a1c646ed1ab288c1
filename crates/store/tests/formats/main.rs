//! The histories of programs other than the shells.
//!
//! The files in `real/` were written by libedit 3.1 (in a UTF-8 locale and in `C`),
//! prompt_toolkit 3.0, yash 2.52, xonsh 0.25 and McFly 0.9. The others have the program and its
//! version in their names.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod cleaning;
#[cfg(feature = "sqlite")]
mod databases;
#[path = "../store/edits.rs"]
mod edits;
mod logs;
mod places;
mod reading;

use std::{cell::RefCell, fs};

use histx_store::{Error, Event, Format, History, HistoryFile};

thread_local!(static TOLD: RefCell<String> = RefCell::default());

/// A file in a folder of its own, which is guessed to be zsh's.
struct Sample {
    file: HistoryFile,
    _folder: tempfile::TempDir,
}

impl Sample {
    fn new(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        let file = HistoryFile::new(path, Format::Zsh)
            .with_listener(|notice| TOLD.with_borrow_mut(|told| *told += &notice.to_string()));
        Self { file, _folder: folder }
    }

    fn format(&self) -> Format {
        self.file.open().unwrap().format()
    }

    /// After checking that the newest are the same when they are read from the end.
    fn events(&self) -> Vec<Event<'static>> {
        let (reader, mut events) = (self.file.open().unwrap(), Vec::new());
        let keep = |event: Event<'_>| {
            events.push(event.into_owned());
            Ok::<_, Error>(())
        };
        assert_eq!(reader.for_each(keep).unwrap(), 0, "unreadable lines");
        for (back, event) in (1..).zip(events.iter().rev().take(5)) {
            assert_eq!(reader.recent(back).unwrap().as_deref(), Some(event.command()));
        }
        events
    }

    fn commands(&self) -> Vec<Vec<u8>> {
        self.events().iter().map(|event| event.command().to_vec()).collect()
    }

    /// As `text@time+duration|text`.
    fn shown(&self) -> String {
        let show = |event: &Event<'_>| {
            let time = event.time().map(|time| format!("@{time}")).unwrap_or_default();
            let duration = event.duration().map(|it| format!("+{it}")).unwrap_or_default();
            format!("{}{time}{duration}", String::from_utf8_lossy(event.command()))
        };
        self.events().iter().map(show).collect::<Vec<_>>().join("|")
    }

    fn json(&self) -> String {
        String::from_utf8(written(Format::Json, &self.events()).0).unwrap()
    }

    /// What the user is told on opening it.
    fn told(&self) -> String {
        TOLD.take();
        self.file.open().unwrap();
        TOLD.take()
    }

    fn text(&self) -> String {
        fs::read_to_string(self.file.path()).unwrap()
    }
}

fn written(format: Format, events: &[Event<'_>]) -> (Vec<u8>, histx_store::Losses) {
    let mut bytes = Vec::new();
    let mut writer = histx_store::Writer::new(&mut bytes, format);
    events.iter().for_each(|event| writer.write(event).unwrap());
    let losses = writer.finish().unwrap();
    (bytes, losses)
}
