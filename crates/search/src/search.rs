//! The selected events of several files, as one history.

use std::{collections::VecDeque, fmt, io, ops::Range};

use histx_secrets::{Kind, Secret};
use histx_store::{Error, Event, HistoryFile, MASK, Merge, Order, Texts};
use memchr::memmem;

use crate::{
    Findings, LeftOut, Leftover, Reason, Scope, Selection, Stats, leftover::outside_events,
    stats::Counter,
};

type Test<'a> = &'a dyn Fn(&[u8]) -> bool;
type Visit<'a> = dyn FnMut(Event<'_>) -> Result<(), Error> + 'a;

/// Looks for events in several files. One that they share counts once, as in a
/// [`merge`](histx_store::merge()).
#[derive(Clone, Copy)]
pub struct Search<'a> {
    scope: &'a Scope,
    selection: &'a Selection<'a>,
    limit: Option<usize>,
    is_unwanted: Option<Test<'a>>,
}

/// An event that a [`Search`] found.
#[derive(Debug)]
pub struct Match<'a> {
    event: Event<'a>,
    file: &'a HistoryFile,
    secrets: &'a [Secret],
    has_masks: bool,
    selection: &'a Selection<'a>,
}

impl Match<'_> {
    /// The event, with a mask for each secret that was found in any event, and for each unseen text.
    pub fn event(&self) -> &Event<'_> {
        &self.event
    }

    /// The first file that has it.
    pub fn file(&self) -> &HistoryFile {
        self.file
    }

    /// What the secrets are that were found in it.
    pub fn kinds(&self) -> Vec<Kind> {
        kinds_of(self.secrets)
    }

    /// The places in its command to highlight, in order.
    pub fn marks(&self) -> Vec<Range<usize>> {
        let mut marks = self.selection.marks(self.event.command());
        if self.has_masks {
            marks.extend(
                memmem::find_iter(self.event.command(), MASK).map(|at| at..at + MASK.len()),
            );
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
    /// How many events were given.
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
        Self { scope, selection, limit: None, is_unwanted: None }
    }

    /// Keeps only so many of the newest events.
    #[must_use]
    pub fn newest(self, limit: usize) -> Self {
        Self { limit: Some(limit), ..self }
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
        let mut across = Across { search: self, merge: Merge::default(), files: Vec::new() };
        let mut searched = Searched::default();
        let findings =
            self.selection.finds_secrets.then(|| Findings::new(self.scope, self.selection));
        match &findings {
            Some(findings) => across.add_findings(findings, &mut searched)?,
            None => self.scope.files().for_each(|file| across.add_file(file, &mut searched)),
        }
        let unseen: Texts = self.selection.unseen_texts().collect();
        let hidden = findings.as_ref().map_or(&unseen, |findings| &findings.hidden);
        across.for_each(|event, file| {
            searched.matches += 1;
            let secrets = findings.as_ref().map_or(&[][..], |it| it.secrets_in(event.command()));
            let has_masks = hidden.are_in(event.command());
            let scrubbed = hidden.scrub(event).unwrap_or_else(|| event.borrowed());
            let event = match has_masks {
                true => scrubbed.with_command(hidden.masked(event.command())),
                false => scrubbed,
            };
            visit(&Match { event, file, secrets, has_masks, selection: self.selection })
        })?;
        Ok(searched)
    }

    /// Counts the commands of the events, and when they ran in the system's time zone.
    ///
    /// # Errors
    /// If a temporary file fails.
    pub fn stats(self) -> Result<(Stats, Searched), Error> {
        let mut counter = Counter::default();
        let ([only], None, false) =
            (&self.scope.sources[..], self.limit, self.selection.is_about_secrets())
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
            self.read(&reader, &mut searched, &mut |event| {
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
        let unreadable = self.selection.for_each_match(file, &mut searched.left_out, |event| {
            if self.wants(&event) { visit(event) } else { Ok(()) }
        })?;
        let leftover = || Leftover::new(file.path(), Reason::UnreadableLines(unreadable));
        searched.leftovers.extend((unreadable > 0).then(leftover));
        Ok(())
    }

    fn wants(self, event: &Event<'_>) -> bool {
        self.is_unwanted.is_none_or(|is_unwanted| !is_unwanted(event.command()))
    }
}

/// Puts the matches of several files in one order.
struct Across<'a> {
    search: Search<'a>,
    merge: Merge,
    /// That of each input of the merge.
    files: Vec<&'a HistoryFile>,
}

impl<'a> Across<'a> {
    fn add_file(&mut self, file: &'a HistoryFile, searched: &mut Searched) {
        let added = file.open().and_then(|reader| {
            let read = |visit: &mut Visit<'_>| self.search.read(&reader, searched, visit);
            self.merge.add_events(Some(reader.format()), read)
        });
        match added {
            Ok(()) => self.files.push(file),
            Err(error) => searched.leftovers.push(Leftover::failed(file, error)),
        }
    }

    fn add_findings(
        &mut self,
        findings: &Findings<'a>,
        searched: &mut Searched,
    ) -> Result<(), Error> {
        searched.left_out = findings.left_out;
        searched.leftovers = outside_events(findings);
        for examined in &findings.files {
            let Some(content) = examined.content() else { continue };
            let events = content.selected.iter().map(|selected| selected.event.borrowed());
            let mut events = events.filter(|event| self.search.wants(event));
            self.merge.add_events(Some(content.format), |visit| events.try_for_each(visit))?;
            self.files.push(&examined.source.file);
        }
        Ok(())
    }

    fn for_each(
        mut self,
        mut visit: impl FnMut(&Event<'_>, &'a HistoryFile) -> io::Result<()>,
    ) -> Result<(), Error> {
        let mut newest = VecDeque::new();
        self.merge.for_each_with_input(Order::ByTime, &mut |event, input| {
            let Some(limit) = self.search.limit else {
                return Ok(visit(event, self.files[input])?);
            };
            newest.push_back((event.clone().into_owned(), self.files[input]));
            newest.drain(..newest.len().saturating_sub(limit));
            Ok(())
        })?;
        Ok(newest.iter().try_for_each(|(event, file)| visit(event, file))?)
    }
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut search = f.debug_struct("Search");
        search.field("scope", self.scope).field("selection", self.selection).finish_non_exhaustive()
    }
}
