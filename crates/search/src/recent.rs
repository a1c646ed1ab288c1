//! Each command once, from the newest back.
//!
//! A [`Search`](crate::Search) reads every file before it gives an event. This reads them from
//! their ends, side by side, so the first commands come as soon from a long history as from a short one.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, binary_heap::PeekMut},
    hash::{BuildHasher, RandomState},
    mem,
    ops::{ControlFlow, Range},
    sync::mpsc::{Receiver, SyncSender, sync_channel},
    thread,
    time::UNIX_EPOCH,
};

use histx_store::{Error, Format, HistoryFile};

use crate::{Leftover, Scope};

/// So many events of a file are read and sorted at a time.
const BATCH: usize = 1024;

/// The commands of several files, newest first, as a finder offers them.
///
/// An event with no time counts as being as new as the next in its file, and the last as new as the
/// file. So the history of a shell that records no times comes first while that shell is in use.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use histx_search::{Recent, Scope};
/// use histx_store::{Event, Format, HistoryFile};
///
/// # let folder = tempfile::tempdir()?;
/// let file = HistoryFile::new(folder.path().join(".zsh_history"), Format::Zsh);
/// file.append(&["make", "git pull", "make"].map(Event::new))?;
///
/// let mut commands = Vec::new();
/// Recent::new(&Scope::of([file])).for_each(|run| {
///     commands.push(String::from_utf8_lossy(run.command()).into_owned());
///     ControlFlow::Continue(())
/// });
/// assert_eq!(commands, ["make", "git pull"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Recent<'a> {
    scope: &'a Scope,
    has_repls: bool,
}

/// The last time that a command was run.
#[derive(Clone, Copy, Debug)]
pub struct Run<'a> {
    command: &'a [u8],
    time: Option<u64>,
    file: usize,
    format: Format,
}

impl<'a> Run<'a> {
    /// Its exact bytes.
    pub fn command(&self) -> &'a [u8] {
        self.command
    }

    /// In seconds since 1970, if the file says.
    pub fn time(&self) -> Option<u64> {
        self.time
    }

    /// Which of the scope's [files](Scope::files) has it, counting from 0.
    pub fn file(&self) -> usize {
        self.file
    }

    /// That file's format.
    pub fn format(&self) -> Format {
        self.format
    }
}

impl<'a> Recent<'a> {
    /// Nothing is read yet.
    pub fn new(scope: &'a Scope) -> Self {
        Self { scope, has_repls: false }
    }

    /// Whether the files of REPLs count too. At first only those of shells do.
    #[must_use]
    pub fn with_repls(self, has_repls: bool) -> Self {
        Self { has_repls, ..self }
    }

    /// Lends each command that is not blank, until `visit` breaks. Gives the files that could not be read.
    pub fn for_each(self, mut visit: impl FnMut(Run<'_>) -> ControlFlow<()>) -> Vec<Leftover> {
        // Fingerprints spare a second copy of every command. Their key is random, so none can be forged.
        let (key, mut seen) = (&RandomState::new(), foldhash::HashSet::default());
        let mut leftovers = Vec::new();
        // A reader lends its events, so each file needs a thread to be paused in.
        thread::scope(|threads| {
            let (mut tails, mut newest) = (Vec::new(), BinaryHeap::new());
            for (index, file) in self.scope.files().enumerate() {
                let (sender, batches) = sync_channel(0);
                let read = move || {
                    if let Err(error) = self.read(file, key, &sender) {
                        _ = sender.send(Err(error));
                    }
                };
                if let Err(error) = thread::Builder::new().spawn_scoped(threads, read) {
                    leftovers.push(Leftover::failed(file, error));
                }
                // A short file is closed by this, before the next is opened.
                let mut tail = Tail { file, batches, batch: None };
                newest.extend(tail.next_rank(&mut leftovers).map(|rank| (rank, Reverse(index))));
                tails.push(tail);
            }
            while let Some(mut top) = newest.peek_mut() {
                let Reverse(index) = top.1;
                if let Some((run, fingerprint)) = tails[index].pop(index)
                    && !run.command.trim_ascii().is_empty()
                    && seen.insert(fingerprint)
                    && visit(run).is_break()
                {
                    return;
                }
                match tails[index].next_rank(&mut leftovers) {
                    Some(rank) => top.0 = rank,
                    None => _ = PeekMut::pop(top),
                }
            }
        });
        leftovers
    }

    fn read(
        self,
        file: &HistoryFile,
        key: &RandomState,
        batches: &SyncSender<Result<Batch, Error>>,
    ) -> Result<(), Error> {
        let reader = file.quiet().open()?;
        if reader.format().is_of_repl() && !self.has_repls {
            return Ok(());
        }
        let modified = file.modified().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        let mut rank = modified.map_or(u64::MAX, |time| time.as_secs());
        let empty = || Batch { format: reader.format(), text: Vec::new(), events: Vec::new() };
        let mut batch = empty();
        reader.backward(b"", |event| {
            rank = event.time().unwrap_or(rank);
            let place = batch.text.len()..batch.text.len() + event.command().len();
            batch.text.extend_from_slice(event.command());
            batch.events.push(Stored {
                rank,
                time: event.time(),
                place,
                fingerprint: key.hash_one(event.command()),
            });
            let is_unwanted = batch.events.len() == BATCH
                && batches.send(Ok(mem::replace(&mut batch, empty()).sorted())).is_err();
            if is_unwanted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        drop(reader);
        _ = batches.send(Ok(batch.sorted()));
        Ok(())
    }
}

/// The part of a file that is still to come.
struct Tail<'a> {
    file: &'a HistoryFile,
    batches: Receiver<Result<Batch, Error>>,
    batch: Option<Batch>,
}

struct Batch {
    format: Format,
    text: Vec<u8>,
    events: Vec<Stored>,
}

struct Stored {
    /// Its time, or the one that it counts as having.
    rank: u64,
    time: Option<u64>,
    place: Range<usize>,
    fingerprint: u64,
}

impl Tail<'_> {
    fn next_rank(&mut self, leftovers: &mut Vec<Leftover>) -> Option<u64> {
        loop {
            if let Some(event) = self.batch.as_ref().and_then(|batch| batch.events.last()) {
                return Some(event.rank);
            }
            match self.batches.recv().ok()? {
                Ok(batch) => self.batch = Some(batch),
                Err(error) => leftovers.push(Leftover::failed(self.file, error)),
            }
        }
    }

    fn pop(&mut self, file: usize) -> Option<(Run<'_>, u64)> {
        let Batch { format, text, events } = self.batch.as_mut()?;
        let Stored { time, place, fingerprint, .. } = events.pop()?;
        Some((Run { command: &text[place], time, file, format: *format }, fingerprint))
    }
}

impl Batch {
    /// With the newest last. A shell that saves as it exits puts old events after newer ones.
    fn sorted(mut self) -> Self {
        self.events.reverse();
        self.events.sort_by_key(|event| event.rank);
        self
    }
}
