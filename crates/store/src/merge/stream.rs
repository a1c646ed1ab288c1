//! Merges files. Those whose events all have times, in order, are merged a stretch at a time.

use std::{
    collections::VecDeque,
    io::Write,
    sync::mpsc::{Receiver, sync_channel},
    thread,
};

use super::lists::merged;
use crate::{
    Event, List, Reader, Writer,
    detect::Layout,
    error::{Cause, Error},
};

/// How many events of an input are read ahead at once.
const BATCH: usize = 4096;

/// The events of all the `inputs`, ordered by time.
///
/// An event that several inputs have appears once, and a repeat within one input is never dropped.
/// Events with no time keep their order, and a stretch of them that inputs share appears once.
/// If one of several inputs has everything, the result is that input as it is.
///
/// # Errors
/// If an input, or any line of one, cannot be read.
pub fn merge<'a>(inputs: impl IntoIterator<Item = &'a Reader>) -> Result<List, Error> {
    let inputs = inputs.into_iter().map(Input::new).collect::<Result<Vec<_>, _>>()?;
    Merge { inputs: inputs.iter().collect(), target: None }.into_list()
}

impl<W: Write> Writer<W> {
    /// Writes the [`merge`] of `inputs`, in constant memory if their events all have times and are in order.
    ///
    /// # Errors
    /// As [`merge`] and [`write`](Self::write).
    pub fn write_merge<'a>(
        &mut self,
        inputs: impl IntoIterator<Item = &'a Reader>,
    ) -> Result<(), Error> {
        let inputs = inputs.into_iter().map(Input::new).collect::<Result<Vec<_>, _>>()?;
        Merge { inputs: inputs.iter().collect(), target: None }
            .for_each(&mut |event| self.write(event))
    }
}

pub(crate) struct Input<'a> {
    reader: &'a Reader,
    is_in_order: bool,
}

impl<'a> Input<'a> {
    pub fn new(reader: &'a Reader) -> Result<Self, Error> {
        let (mut is_in_order, mut latest) = (true, None);
        copy_all(reader, |event| {
            is_in_order &= event.time.is_some() && event.time >= latest;
            latest = event.time;
            Ok(())
        })?;
        Ok(Self { reader, is_in_order })
    }
}

pub(crate) struct Merge<'a> {
    pub inputs: Vec<&'a Input<'a>>,
    /// See [`merged`].
    pub target: Option<Layout>,
}

type Visit<'v> = dyn FnMut(&Event<'_>) -> Result<(), Error> + 'v;

impl Merge<'_> {
    pub fn into_list(self) -> Result<List, Error> {
        let mut list = List::new();
        self.for_each(&mut |event| {
            list.push(event.borrowed());
            Ok(())
        })?;
        Ok(list)
    }

    pub fn for_each(&self, visit: &mut Visit<'_>) -> Result<(), Error> {
        if !self.inputs.iter().all(|input| input.is_in_order) {
            let lists = self
                .inputs
                .iter()
                .map(|input| load(input.reader))
                .collect::<Result<Vec<_>, _>>()?;
            return merged(&lists, self.target).iter().try_for_each(visit);
        }
        thread::scope(|scope| {
            let mut feeds = Vec::new();
            for input in &self.inputs {
                let (sender, batches) = sync_channel(1);
                let send =
                    move |batch| sender.send(batch).map_err(|_| Error::from(Cause::Interrupted));
                thread::Builder::new().spawn_scoped(scope, move || {
                    _ = in_batches(input.reader, |batch| send(Ok(batch)))
                        .or_else(|error| send(Err(error)));
                })?;
                feeds.push(Feed { batches: Some(batches), waiting: VecDeque::new() });
            }
            self.in_stretches(&mut feeds, visit)
        })
    }

    /// A stretch ends before a second of which some input may have more to come.
    fn in_stretches(&self, feeds: &mut [Feed], visit: &mut Visit<'_>) -> Result<(), Error> {
        loop {
            let slowest = feeds
                .iter_mut()
                .filter(|feed| feed.batches.is_some())
                .min_by_key(|feed| feed.latest());
            let Some(slowest) = slowest else { return Ok(()) };
            slowest.read_on()?;
            let end = feeds.iter().filter(|feed| feed.batches.is_some()).map(Feed::latest).min();
            let stretches: Vec<_> = feeds.iter_mut().map(|feed| feed.take_before(end)).collect();
            merged(&stretches, self.target).iter().try_for_each(&mut *visit)?;
        }
    }
}

struct Feed {
    /// `None` once all have come.
    batches: Option<Receiver<Result<List, Error>>>,
    /// Each with the number of its first event that has not been taken.
    waiting: VecDeque<(List, u64)>,
}

impl Feed {
    fn read_on(&mut self) -> Result<(), Error> {
        match self.batches.as_ref().and_then(|batches| batches.recv().ok()) {
            Some(batch) => self.waiting.push_back((batch?, 1)),
            None => self.batches = None,
        }
        Ok(())
    }

    fn latest(&self) -> u64 {
        let newest = self.waiting.back().and_then(|(batch, _)| batch.iter().next_back());
        newest.and_then(|(_, event)| event.time()).unwrap_or(0)
    }

    fn take_before(&mut self, end: Option<u64>) -> List {
        let mut taken = List::new();
        while let Some((batch, first)) = self.waiting.front_mut() {
            for (_, event) in batch.range(*first..) {
                if end.is_some() && event.time() >= end {
                    return taken;
                }
                taken.push(event);
                *first += 1;
            }
            self.waiting.pop_front();
        }
        taken
    }
}

fn in_batches(reader: &Reader, send: impl Fn(List) -> Result<(), Error>) -> Result<(), Error> {
    let mut batch = List::new();
    copy_all(reader, |event| {
        batch.push(event);
        if batch.len() < BATCH { Ok(()) } else { send(std::mem::take(&mut batch)) }
    })?;
    if batch.is_empty() { Ok(()) } else { send(batch) }
}

pub(crate) fn load(reader: &Reader) -> Result<List, Error> {
    let mut list = List::new();
    let unreadable = list.read(reader)?;
    all_read(reader, unreadable).map(|()| list)
}

/// As [`Reader::for_each`], but lines that would be lost are an error.
pub(crate) fn copy_all(
    reader: &Reader,
    visit: impl FnMut(Event<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    all_read(reader, reader.for_each(visit)?)
}

fn all_read(reader: &Reader, unreadable: u64) -> Result<(), Error> {
    match unreadable {
        0 => Ok(()),
        _ => Err(Error::from(Cause::Unreadable(unreadable)).about(reader.path())),
    }
}
