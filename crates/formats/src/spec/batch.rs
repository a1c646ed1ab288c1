//! The events of one block. Decoding them in one tight loop and using them in another is faster
//! than handing each through the calls in between.

use std::{
    num::NonZeroU64,
    ops::{ControlFlow, Range},
};

use histx_history::{Direction, Event};

/// It borrows nothing, so that its memory serves block after block.
#[derive(Default)]
pub struct Batch {
    entries: Vec<Entry>,
    /// The commands that are not spelled out in the block, end to end.
    decoded: Vec<u8>,
    /// The few events that have more than an entry holds.
    rich: Vec<Event<'static>>,
    pub unreadable: u64,
    /// The records that have a line which could be another format's header.
    pub odd: Vec<Range<usize>>,
    /// The memory for the block's `Newlines`.
    pub newline_bits: Vec<[u8; 2]>,
}

#[derive(Clone, Copy)]
enum Entry {
    /// The offsets run through the block, and on through the decoded commands.
    Usual {
        start: usize,
        end: usize,
        time: Option<NonZeroU64>,
        duration: Option<u32>,
    },
    Rich(usize),
}

impl Batch {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.decoded.clear();
        self.rich.clear();
        self.odd.clear();
        self.unreadable = 0;
    }

    #[inline(always)]
    pub fn push(&mut self, block: &[u8], event: Event<'_>) {
        if event.extra().is_some() {
            self.entries.push(Entry::Rich(self.rich.len()));
            return self.rich.push(event.into_owned());
        }
        let (command, time, duration) =
            (event.command(), event.time().and_then(NonZeroU64::new), event.duration());
        // A command that is borrowed from the block is kept as its place there.
        let mut start = command.as_ptr().addr().wrapping_sub(block.as_ptr().addr());
        if start >= block.len() {
            start = block.len() + self.decoded.len();
            self.decoded.extend_from_slice(command);
        }
        self.entries.push(Entry::Usual { start, end: start + command.len(), time, duration });
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// `block` is the one that it was decoded from.
    #[inline(always)]
    pub fn visit(
        &self,
        block: &[u8],
        direction: Direction,
        visit: &mut impl FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut entries = self.entries.iter();
        while let Some(&entry) = match direction {
            Direction::Forward => entries.next(),
            Direction::Backward => entries.next_back(),
        } {
            match entry {
                Entry::Usual { start, end, time, duration } => {
                    let decoded = || &self.decoded[start - block.len()..end - block.len()];
                    let command = block.get(start..end).unwrap_or_else(decoded);
                    visit(Event::from_file(command, time).with_duration(duration))?;
                }
                Entry::Rich(index) => visit(self.rich[index].borrowed())?,
            }
        }
        ControlFlow::Continue(())
    }
}
