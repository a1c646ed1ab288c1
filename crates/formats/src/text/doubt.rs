//! Says so when a guess at a file's format starts to matter.

use std::{
    fmt,
    panic::RefUnwindSafe,
    sync::atomic::{AtomicBool, Ordering},
};

use histx_history::Event;

use crate::{
    format::Format,
    spec::{Position, Stamps, Style},
    text::Layout,
};

/// Tells a listener, once, that another guess at the format would have made a difference.
pub struct Doubt {
    listener: Box<dyn Fn() + Send + Sync + RefUnwindSafe>,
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
    /// One that has not told `listener` yet.
    pub fn new(listener: impl Fn() + Send + Sync + RefUnwindSafe + 'static) -> Self {
        Self { listener: Box::new(listener), was_told: AtomicBool::new(false) }
    }

    pub(super) fn note_read(&self, block: &[u8]) {
        self.tell_if(|| candidates().any(|layout| layout.lines.reads_specially(block)));
    }

    /// Tells if another format would spell `event` differently.
    pub fn note_written(&self, event: &Event<'_>) {
        self.tell_if(|| {
            let mut records = candidates().map(|it| it.record_of(event, Position::AfterBareLine));
            let first = records.next();
            records.any(|record| Some(record) != first)
        });
    }

    /// Tells if `it_matters`.
    pub(crate) fn tell_if(&self, it_matters: impl FnOnce() -> bool) {
        if !self.was_told.load(Ordering::Relaxed) && it_matters() {
            self.was_told.store(true, Ordering::Relaxed);
            (self.listener)();
        }
    }
}

impl fmt::Debug for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Doubt").field("was_told", &self.was_told).finish_non_exhaustive()
    }
}
