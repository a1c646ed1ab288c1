//! What a command wants done to a file.

use std::collections::{HashMap, VecDeque};

use super::verdict::Backup;
use crate::{Error, Event, Format, Reader, Texts, holding::Holding};

pub(crate) struct Plan<'a> {
    pub change: Change<'a>,
    pub backup: Backup,
}

pub(crate) enum Change<'a> {
    /// These events come, and all others stay.
    Append(&'a [Event<'a>], &'a mut BeforeAppend<'a>),
    /// The events that the user selected go, or are altered. The secrets must be left nowhere.
    Edit(&'a mut NewDecider<'a, 'a>, &'a Texts),
    /// The events are given anew. An old one that is not among them goes, though nobody selected it.
    Rewrite(RewriteRules, &'a mut NewEvents<'a>),
}

/// Sees the file just before an append.
pub(crate) type BeforeAppend<'a> = dyn FnMut(&Reader) -> Result<(), Error> + 'a;

/// What becomes of an event in [`HistoryFile::edit`](crate::HistoryFile::edit).
#[derive(Clone, Debug)]
pub enum Decision {
    /// It stays as it is.
    Keep,
    /// It goes.
    Drop,
    /// This takes its place.
    Replace(Event<'static>),
    /// Lines go that may not belong to what was selected, so a backup gets them.
    Shrink {
        /// What takes its place.
        rest: Option<Event<'static>>,
        /// What stands for it in the backup.
        saved: Event<'static>,
    },
}

/// Decides on each event in turn.
pub(crate) type Decider<'a> = Box<dyn FnMut(&Event<'_>) -> Result<Decision, Error> + 'a>;
/// Makes a decider for the old content. It may be called more than once.
pub(crate) type NewDecider<'a, 'j> = dyn FnMut(&Reader) -> Result<Decider<'j>, Error> + 'a;

/// Takes an event of the new content. If the file has it already, its index there comes too.
pub(crate) type Sink<'a> = dyn FnMut(&Event<'_>, Option<usize>) -> Result<(), Error> + 'a;
/// Gives the events of the new content, knowing the old. It may be called more than once.
pub(crate) type NewEvents<'a> = dyn FnMut(&Reader, &mut Sink<'_>) -> Result<(), Error> + 'a;

/// How a file is written anew.
#[derive(Clone, Copy)]
pub(crate) struct RewriteRules {
    /// By default the file keeps its own.
    pub format: Option<Format>,
    /// The file must hold nothing yet.
    pub is_new: bool,
    /// Every event gets a stamp if only that keeps the lines of one together.
    pub keeps_events_whole: bool,
    /// The same events are no reason to leave the file alone.
    pub is_forced: bool,
    /// The user wants the file's bytes put right, so even on a guess they may change.
    pub mends: bool,
}

impl RewriteRules {
    pub const USUAL: Self = Self {
        format: None,
        is_new: false,
        keeps_events_whole: true,
        is_forced: false,
        mends: false,
    };
}

/// The [`NewEvents`] in which every event stays.
pub(crate) fn copy_own(old: &Reader, sink: &mut Sink<'_>) -> Result<(), Error> {
    let mut indexes = 0..;
    old.for_each_or_fail(|event| sink(&event, indexes.next()))
}

/// Writes `events`, and finds by text and time which of them `old` has already.
pub(crate) fn write_traced<'a>(
    old: &Reader,
    mut events: impl Iterator<Item = Event<'a>>,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    let (mut unclaimed, mut indexes) = (HashMap::<_, VecDeque<_>>::new(), 0..);
    let holding = Holding::of(old);
    old.for_each(|event| {
        unclaimed
            .entry((holding.stored(&event).into_owned(), event.time()))
            .or_default()
            .extend(indexes.next());
        Ok::<_, Error>(())
    })?;
    events.try_for_each(|event| {
        let mut claim =
            |time| unclaimed.get_mut(&(holding.stored(&event).into_owned(), time))?.pop_front();
        sink(&event, claim(event.time()).or_else(|| claim(None)))
    })
}
