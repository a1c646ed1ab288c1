//! The selected events of several files, as one history.

mod across;
mod context;
mod kept;

use std::{fmt, io, ops::Range};

use histx_secrets::{Kind, Secret};
use histx_store::{Error, Event, HistoryFile, MASK, Texts};
use memchr::memmem;

use self::{
    across::Across,
    kept::{Found, Kept},
};
use crate::{Findings, LeftOut, Leftover, Reason, Scope, Selection, Stats, stats::Counter};

type Test<'a> = &'a dyn Fn(&[u8]) -> bool;
/// Takes an event, with its number if that is known.
type Visit<'a> = dyn FnMut(Event<'_>, Option<u64>) -> Result<(), Error> + 'a;

/// Looks for events in several files. One that they share counts once, as in a
/// [`merge`](histx_store::merge()).
#[derive(Clone, Copy)]
pub struct Search<'a> {
    scope: &'a Scope,
    selection: &'a Selection<'a>,
    limit: Option<usize>,
    is_unique: bool,
    context: u64,
    is_unwanted: Option<Test<'a>>,
}

/// An event that a [`Search`] found, or one [around](Search::with_context) it.
#[derive(Debug)]
pub struct Match<'a> {
    found: Found<'a>,
    secrets: &'a [Secret],
    has_masks: bool,
    selection: &'a Selection<'a>,
}

impl Match<'_> {
    /// The event, with a mask for each secret that was found in any event, and for each unseen text.
    pub fn event(&self) -> &Event<'_> {
        &self.found.event
    }

    /// The first file that has it.
    pub fn file(&self) -> &HistoryFile {
        self.found.file
    }

    /// How many matches it stands for: one, unless the search is [unique](Search::unique), and none for context.
    pub fn count(&self) -> u64 {
        self.found.count
    }

    /// Whether it is there only because it is near a match.
    pub fn is_context(&self) -> bool {
        self.found.count == 0
    }

    /// In a search with context, whether it does not follow the event before it in one file.
    pub fn follows_gap(&self) -> bool {
        self.found.follows_gap
    }

    /// What the secrets are that were found in it.
    pub fn kinds(&self) -> Vec<Kind> {
        kinds_of(self.secrets)
    }

    /// The places in its command to highlight, in order.
    pub fn marks(&self) -> Vec<Range<usize>> {
        let command = self.event().command();
        let mut marks = if self.is_context() { Vec::new() } else { self.selection.marks(command) };
        if self.has_masks {
            marks.extend(memmem::find_iter(command, MASK).map(|at| at..at + MASK.len()));
        }
        histx_store::joined(marks)
    }
}

pub(crate) fn kinds_of<'a>(secrets: impl IntoIterator<Item = &'a Secret>) -> Vec<Kind> {
    let mut kinds = Vec::new();
    for secret in secrets {
        if !kinds.contains(&secret.kind()) {
            kinds.push(secret.kind());
        }
    }
    kinds
}

/// How a [`Search`] went.
#[derive(Debug, Default)]
pub struct Searched {
    matches: u64,
    left_out: LeftOut,
    leftovers: Vec<Leftover>,
}

impl Searched {
    /// How many events were given, apart from context.
    pub fn matches(&self) -> u64 {
        self.matches
    }

    /// The events that lack a field which a filter needs.
    pub fn left_out(&self) -> LeftOut {
        self.left_out
    }

    /// The files that could not be searched whole, or that have a secret outside any event.
    pub fn leftovers(&self) -> &[Leftover] {
        &self.leftovers
    }
}

impl<'a> Search<'a> {
    /// Nothing is read yet.
    pub fn new(scope: &'a Scope, selection: &'a Selection<'a>) -> Self {
        Self { scope, selection, limit: None, is_unique: false, context: 0, is_unwanted: None }
    }

    /// Keeps only so many of the newest events.
    #[must_use]
    pub fn newest(self, limit: usize) -> Self {
        Self { limit: Some(limit), ..self }
    }

    /// Gives each command once, at its newest event, with a [count](Match::count).
    #[must_use]
    pub fn unique(self) -> Self {
        Self { is_unique: true, ..self }
    }

    /// Adds so many events before and after each match, from its file, which is read again for them.
    /// Events that follow one another there stay together.
    #[must_use]
    pub fn with_context(self, events: u64) -> Self {
        Self { context: events, ..self }
    }

    /// Leaves out the commands for which `is_unwanted` is true, such as the call that started the search.
    #[must_use]
    pub fn except(self, is_unwanted: &'a dyn Fn(&[u8]) -> bool) -> Self {
        Self { is_unwanted: Some(is_unwanted), ..self }
    }

    /// Lends each event, oldest first. Events with no time keep their place in their file.
    ///
    /// # Errors
    /// If `visit` fails. A file that cannot be read is [noted](Searched::leftovers) instead.
    pub fn for_each(
        self,
        mut visit: impl FnMut(&Match<'_>) -> io::Result<()>,
    ) -> Result<Searched, Error> {
        let mut across = Across::new(self);
        let mut searched = Searched::default();
        let findings =
            self.selection.finds_secrets.then(|| Findings::new(self.scope, self.selection));
        match &findings {
            Some(findings) => across.add_findings(findings, &mut searched)?,
            None => self.scope.files().for_each(|file| across.add_file(file, &mut searched)),
        }
        let unseen: Texts = self.selection.unseen_texts().collect();
        let hidden = findings.as_ref().map_or(&unseen, |findings| &findings.hidden);
        let mut show = |found: Found<'_>| {
            let Found { event, .. } = &found;
            let secrets = findings.as_ref().map_or(&[][..], |it| it.secrets_in(event.command()));
            // The file may have gained it since the secrets were found, and then nothing would hide it.
            let has_new_secret = || {
                findings.is_some()
                    && secrets.is_empty()
                    && !histx_secrets::find(event.command()).is_empty()
            };
            if found.count == 0 && has_new_secret() {
                return Ok(());
            }
            searched.matches += u64::from(found.count > 0);
            let has_masks = hidden.are_in(event.command());
            let scrubbed = hidden.scrub(event).unwrap_or_else(|| event.borrowed());
            let event = match has_masks {
                true => scrubbed.with_command(hidden.masked(event.command())),
                false => scrubbed,
            };
            let found = Found { event, ..found };
            visit(&Match { found, secrets, has_masks, selection: self.selection })
        };
        if self.gives_all() {
            across
                .for_each(|event, file, number| show(Found::new(event.borrowed(), file, number)))?;
            return Ok(searched);
        }
        let mut kept = Kept::new(self.limit, self.is_unique);
        across.for_each(|event, file, number| {
            kept.push(Found::new(event.clone().into_owned(), file, number), hidden);
            Ok(())
        })?;
        let all = match self.context {
            0 => kept.finish(),
            around => context::add(kept.finish(), around, &mut searched.leftovers),
        };
        all.into_iter().try_for_each(show)?;
        Ok(searched)
    }

    /// Counts the commands of the events, and when they ran in the system's time zone.
    ///
    /// # Errors
    /// If a temporary file fails.
    pub fn stats(self) -> Result<(Stats, Searched), Error> {
        let mut counter = Counter::default();
        let ([only], true, false) =
            (&self.scope.sources[..], self.gives_all(), self.selection.is_about_secrets())
        else {
            let searched = self.for_each(|found| {
                counter.add(found.event());
                Ok(())
            })?;
            return Ok((counter.finish(), searched));
        };
        // One file needs no merging, and the order does not matter.
        let mut searched = Searched::default();
        let read = only.file.open().and_then(|reader| {
            self.read(&reader, &mut searched, &mut |event, _| {
                counter.add(&event);
                Ok(())
            })
        });
        searched.leftovers.extend(read.err().map(|error| Leftover::failed(&only.file, error)));
        let stats = counter.finish();
        searched.matches = stats.events();
        Ok((stats, searched))
    }

    fn read(
        self,
        file: &histx_store::Reader,
        searched: &mut Searched,
        visit: &mut Visit<'_>,
    ) -> Result<(), Error> {
        let (selection, left_out) = (self.selection, &mut searched.left_out);
        let mut visit = |number, event: Event<'_>| {
            if self.wants(&event) { visit(event, number) } else { Ok(()) }
        };
        let unreadable = match self.context {
            0 => selection.for_each_match(file, left_out, |event| visit(None, event))?,
            _ => selection.for_each_numbered_match(file, left_out, |number, event| {
                visit(Some(number), event)
            })?,
        };
        let leftover = || Leftover::new(file.path(), Reason::UnreadableLines(unreadable));
        searched.leftovers.extend((unreadable > 0).then(leftover));
        Ok(())
    }

    /// Whether it gives each match as it comes, and nothing else.
    fn gives_all(self) -> bool {
        self.limit.is_none() && !self.is_unique && self.context == 0
    }

    fn wants(self, event: &Event<'_>) -> bool {
        self.is_unwanted.is_none_or(|is_unwanted| !is_unwanted(event.command()))
    }
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut search = f.debug_struct("Search");
        search.field("scope", self.scope).field("selection", self.selection).finish_non_exhaustive()
    }
}
