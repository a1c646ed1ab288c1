//! Says so when a guess at a file's format starts to matter.

use std::{
    path::PathBuf,
    sync::atomic::{AtomicBool, Ordering},
};

use crate::{
    detect::Layout,
    event::Event,
    format::Format,
    report::Notice,
    spec::{Place, Stamps, Style},
};

pub(crate) type Listener = fn(Notice<'_>);

#[derive(Debug)]
pub(crate) struct Doubt {
    path: PathBuf,
    format: Format,
    listener: Listener,
    was_told: AtomicBool,
}

/// The shells' formats that a file of bare lines could be in.
pub(super) fn candidates() -> impl Iterator<Item = Layout> {
    let style = Style { starts_stamped: false, ..Style::default() };
    Format::of_lines()
        .filter(|(format, _)| Format::WRITABLE.contains(format))
        .filter(|(_, lines)| lines.traits().stamps != Stamps::Required)
        .map(move |(format, lines)| Layout { format, lines, style })
}

impl Doubt {
    pub fn new(path: PathBuf, format: Format, listener: Listener) -> Self {
        Self { path, format, listener, was_told: AtomicBool::new(false) }
    }

    pub fn note_read(&self, block: &[u8]) {
        self.tell_if(|| candidates().any(|layout| layout.lines.reads_specially(block)));
    }

    pub fn note_written(&self, event: &Event<'_>) {
        self.tell_if(|| {
            let mut records = candidates().map(|it| it.record_of(event, Place::AfterBareLine));
            let first = records.next();
            records.any(|record| Some(record) != first)
        });
    }

    pub fn tell_if(&self, it_matters: impl FnOnce() -> bool) {
        if !self.was_told.load(Ordering::Relaxed) && it_matters() {
            self.was_told.store(true, Ordering::Relaxed);
            (self.listener)(Notice::FormatAssumed(&self.path, self.format));
        }
    }
}
