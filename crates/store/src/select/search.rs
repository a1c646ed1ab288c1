//! The selected events of several files, as one history.

use std::{
    collections::{BTreeSet, VecDeque},
    fmt, io,
};

use super::{
    filters::LeftOut,
    matches::for_each_match,
    selection::Selection,
    stats::{Counter, Stats},
};
use crate::{
    Error, Event, HistoryFile, Reader,
    error::Cause,
    merge::{Merge, Order, Visit},
    secrets::{Secrets, Texts, masked_at},
};

type Test<'a> = &'a dyn Fn(&[u8]) -> bool;

/// Looks for events in several files. One that they share counts once, as in a [`merge`](crate::merge()).
///
/// ```
/// use histx_store::{Event, Format, HistoryFile, Search, Selection};
///
/// # let folder = tempfile::tempdir()?;
/// // `Home::files` gives all of a user's files.
/// let files = [HistoryFile::new(folder.path().join(".zsh_history"), Format::Zsh)];
/// files[0].append(&["git pull", "ls | wc", "sudo git push"].map(Event::new))?;
///
/// let mut found = Vec::new();
/// Search::new(&files, &Selection::default().containing("push")).for_each(|event, _file| {
///     found.push(event.text().into_owned());
///     Ok(())
/// })?;
/// assert_eq!(found, ["sudo git push"]);
///
/// let (stats, _) = Search::new(&files, &Selection::default()).stats()?;
/// assert_eq!(stats.commands()[0], ("git".to_owned(), 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Search<'a> {
    files: &'a [HistoryFile],
    selection: &'a Selection<'a>,
    limit: Option<usize>,
    is_unwanted: Option<Test<'a>>,
}

/// How a [`Search`] went.
#[derive(Debug, Default)]
pub struct Searched {
    matches: u64,
    left_out: LeftOut,
    errors: Vec<Error>,
}

impl Searched {
    /// How many events were selected, also beyond the limit.
    pub fn matches(&self) -> u64 {
        self.matches
    }

    /// The events that lack a field which a filter needs.
    pub fn left_out(&self) -> LeftOut {
        self.left_out
    }

    /// Why some files could not be read, or not whole. The others were searched all the same.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }
}

impl<'a> Search<'a> {
    /// Nothing is read yet.
    pub fn new(files: &'a [HistoryFile], selection: &'a Selection<'a>) -> Self {
        Self { files, selection, limit: None, is_unwanted: None }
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

    /// Lends each event with the first file that has it, oldest first. Events with no time keep
    /// their place in their file. A secret that was found in one event is masked in any other that
    /// merely has its text.
    ///
    /// # Errors
    /// If `visit` fails. A file that cannot be read is [noted](Searched::errors) instead.
    pub fn for_each(
        self,
        mut visit: impl FnMut(&Event<'_>, &'a HistoryFile) -> io::Result<()>,
    ) -> Result<Searched, Error> {
        let (mut merge, mut searched, mut sources) =
            (Merge::default(), Searched::default(), Vec::new());
        let mut found = BTreeSet::new();
        for file in self.files {
            let added = file.open().and_then(|reader| {
                merge.add_events(Some(reader.format()), |visit| {
                    self.read(&reader, &mut searched, &mut |event| {
                        let places = self.selection.secrets_in(event.command()).into_iter();
                        found.extend(places.map(|place| event.command()[place].to_vec()));
                        visit(event)
                    })
                })
            });
            match added {
                Ok(()) => sources.push(file),
                Err(error) => searched.errors.push(error),
            }
        }
        let (mut newest, found) = (VecDeque::new(), Texts::new(found.into_iter().collect()));
        let mut visit =
            |event: &Event<'_>, file| match self.without_mentions(event, Secrets(&found)) {
                Some(masked) => visit(&masked, file),
                None => visit(event, file),
            };
        merge.for_each_with_input(Order::ByTime, &mut |event, input| {
            searched.matches += 1;
            let Some(limit) = self.limit else { return Ok(visit(event, sources[input])?) };
            newest.push_back((event.clone().into_owned(), sources[input]));
            newest.drain(..newest.len().saturating_sub(limit));
            Ok(())
        })?;
        newest.iter().try_for_each(|(event, file)| visit(event, file))?;
        Ok(searched)
    }

    /// Counts the commands of the events, and when they ran in the system's time zone.
    ///
    /// # Errors
    /// If a temporary file fails.
    pub fn stats(self) -> Result<(Stats, Searched), Error> {
        let mut counter = Counter::default();
        let mut count = |event: &Event<'_>| match self.selection.finds_secrets() {
            true => counter.add(&self.selection.shown(event).0),
            false => counter.add(event),
        };
        let ([file], None) = (self.files, self.limit) else {
            let searched = self.for_each(|event, _| {
                count(event);
                Ok(())
            })?;
            return Ok((counter.finish(), searched));
        };
        // One file needs no merging, and the order does not matter.
        let mut searched = Searched::default();
        let read = file.open().and_then(|reader| {
            self.read(&reader, &mut searched, &mut |event| {
                count(&event);
                Ok(())
            })
        });
        searched.errors.extend(read.err());
        let stats = counter.finish();
        searched.matches = stats.events();
        Ok((stats, searched))
    }

    /// `None` if the event has the `secrets` only where they are found.
    fn without_mentions<'e>(self, event: &'e Event<'_>, secrets: Secrets<'_>) -> Option<Event<'e>> {
        let mut places = secrets.places(event.command());
        let own =
            if places.is_empty() { Vec::new() } else { self.selection.secrets_in(event.command()) };
        places
            .retain(|place| own.iter().all(|own| own.end <= place.start || place.end <= own.start));
        let masked = |places| Event {
            command: masked_at(event.command(), places).into(),
            ..event.borrowed()
        };
        (!places.is_empty()).then(|| masked(places))
    }

    fn read(
        self,
        file: &Reader,
        searched: &mut Searched,
        visit: &mut Visit<'_>,
    ) -> Result<(), Error> {
        let unreadable = for_each_match(file, self.selection, &mut searched.left_out, |event| {
            let is_unwanted = self.is_unwanted.is_some_and(|test| test(event.command()));
            if is_unwanted { Ok(()) } else { visit(event) }
        })?;
        let error = || Error::from(Cause::PassedOver(unreadable)).about(file.path());
        searched.errors.extend((unreadable > 0).then(error));
        Ok(())
    }
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut search = f.debug_struct("Search");
        search
            .field("files", &self.files)
            .field("selection", self.selection)
            .finish_non_exhaustive()
    }
}
