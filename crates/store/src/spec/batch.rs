//! The events of one block, decoded ahead of their use and perhaps on another thread.

use std::{
    borrow::Cow,
    num::NonZeroU64,
    ops::ControlFlow,
    sync::mpsc::{channel, sync_channel},
    thread,
};

use crate::{error::Error, event::Event};

/// How many batches may wait for the visitor.
const AHEAD: usize = 4;

#[derive(Default)]
pub(super) struct Batch {
    /// The block, and after it the commands that are not spelled out there.
    pub text: Vec<u8>,
    decoded: Vec<u8>,
    entries: Vec<Entry>,
    /// The few events that have more than an entry holds.
    rich: Vec<Event<'static>>,
}

enum Entry {
    Usual { start: usize, end: usize, time: Option<NonZeroU64>, duration: Option<u32> },
    Rich(usize),
}

impl Batch {
    pub fn clear(&mut self) {
        self.decoded.clear();
        self.entries.clear();
        self.rich.clear();
    }

    /// `block` is what [`text`](Self::text) is going to be.
    #[inline(always)]
    pub fn push(&mut self, block: &[u8], event: Event<'_>) {
        if event.rare.is_some() {
            self.entries.push(Entry::Rich(self.rich.len()));
            return self.rich.push(event.into_owned());
        }
        let (command, time, duration) = (event.command(), event.time, event.duration);
        let start = if block.as_ptr_range().contains(&command.as_ptr()) {
            command.as_ptr().addr() - block.as_ptr().addr()
        } else {
            self.decoded.extend_from_slice(command);
            block.len() + self.decoded.len() - command.len()
        };
        self.entries.push(Entry::Usual { start, end: start + command.len(), time, duration });
    }

    pub fn seal(&mut self) {
        self.text.extend_from_slice(&self.decoded);
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub fn visit(&self, visit: &mut impl FnMut(Event<'_>) -> ControlFlow<()>) -> ControlFlow<()> {
        for entry in &self.entries {
            visit(match *entry {
                Entry::Usual { start, end, time, duration } => {
                    Event { duration, ..Event::read(Cow::Borrowed(&self.text[start..end]), time) }
                }
                Entry::Rich(index) => self.rich[index].borrowed(),
            })?;
        }
        ControlFlow::Continue(())
    }
}

/// Fills a batch, and says whether there was a block left.
pub(super) type Fill<'a> = dyn FnMut(&mut Batch) -> Result<bool, Error> + Send + 'a;
pub(super) type Take<'a> = dyn FnMut(&Batch) -> ControlFlow<()> + 'a;

pub(super) fn in_turn(fill: &mut Fill<'_>, take: &mut Take<'_>) -> Result<(), Error> {
    let mut batch = Batch::default();
    while fill(&mut batch)? && take(&batch).is_continue() {}
    Ok(())
}

/// As [`in_turn`], but the next batches are filled on a second thread, if one can be had.
pub(super) fn side_by_side(fill: &mut Fill<'_>, take: &mut Take<'_>) -> Result<(), Error> {
    let with_thread = thread::scope(|scope| {
        let ((send_full, full), (send_used, used)) = (sync_channel(AHEAD), channel());
        let fill = &mut *fill;
        let work = move || loop {
            let mut batch = used.try_recv().unwrap_or_default();
            if !fill(&mut batch)? || send_full.send(batch).is_err() {
                return Ok::<_, Error>(());
            }
        };
        let worker = thread::Builder::new().spawn_scoped(scope, work).ok()?;
        let flow = full.into_iter().try_for_each(|batch| {
            take(&batch)?;
            _ = send_used.send(batch);
            ControlFlow::Continue(())
        });
        let filled = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        // What went wrong further on is nothing to a visitor that has stopped.
        Some(if flow.is_break() { Ok(()) } else { filled })
    });
    with_thread.unwrap_or_else(|| in_turn(fill, take))
}
