//! Which events are meant.

use std::{fmt, ops::Range, path::PathBuf};

use memchr::memmem::Finder;

use super::filters::Filters;
#[cfg(feature = "regex")]
use super::pattern::Pattern;
use crate::{
    Event, Format,
    event::Extra,
    secrets::{MASK, Secrets, Texts, joined},
};

type Test<'a> = Box<dyn Fn(&[u8]) -> bool + 'a>;
type SecretFinder<'a> = Box<dyn Fn(&[u8]) -> Vec<Range<usize>> + 'a>;

/// How much of a long secret is shown, so that its owner can tell which it is.
const SHOWN_OF_SECRET: usize = 4;
const SHORTEST_PARTLY_SHOWN: usize = 20;

/// Which events a [`Search`](crate::Search) or a [`Deletion`](crate::Deletion) is about.
///
/// An event is selected if any *selector* picks it and it passes every *filter*. With filters alone,
/// all that pass them are.
///
/// ```
/// use histx_store::Selection;
///
/// let recent_pushes = Selection::default().containing("git push").since(1_700_000_000);
/// ```
#[derive(Default)]
pub struct Selection<'a> {
    pub(crate) texts: Vec<Finder<'static>>,
    tests: Vec<Test<'a>>,
    #[cfg(feature = "regex")]
    pub(super) patterns: Vec<Pattern>,
    finder: Option<SecretFinder<'a>>,
    pub(crate) duplicates: bool,
    pub(crate) filters: Filters,
    /// It had a selector that picks nothing.
    has_empty_text: bool,
}

impl<'a> Selection<'a> {
    /// Selector: the commands that contain `text`. An empty text picks none.
    #[must_use]
    pub fn containing(mut self, text: impl Into<Vec<u8>>) -> Self {
        let text = text.into();
        self.has_empty_text |= text.is_empty();
        self.texts.extend((!text.is_empty()).then(|| Finder::new(&text).into_owned()));
        self
    }

    /// Selector: the commands for which `test` is true.
    #[must_use]
    pub fn matching(mut self, test: impl Fn(&[u8]) -> bool + 'a) -> Self {
        self.tests.push(Box::new(test));
        self
    }

    /// Selector: the commands with a match of `pattern`, in the syntax of the `regex` crate.
    ///
    /// # Errors
    /// If the pattern is not valid.
    #[cfg(feature = "regex")]
    pub fn regex(mut self, pattern: &str) -> Result<Self, crate::Error> {
        self.patterns.push(Pattern::new(pattern)?);
        Ok(self)
    }

    /// Selector: the commands in which `find` gives the place of a secret. The crate `histx-secrets`
    /// can find them.
    #[must_use]
    pub fn secrets(self, find: impl Fn(&[u8]) -> Vec<Range<usize>> + 'a) -> Self {
        Self { finder: Some(Box::new(find)), ..self }
    }

    /// Selector: in each file, all but the newest of each command.
    #[must_use]
    pub fn duplicates(self) -> Self {
        Self { duplicates: true, ..self }
    }

    /// Filter: the events from this second on.
    #[must_use]
    pub fn since(mut self, seconds: u64) -> Self {
        self.filters.since = Some(seconds);
        self
    }

    /// Filter: the events up to and including this second.
    #[must_use]
    pub fn until(mut self, seconds: u64) -> Self {
        self.filters.until = Some(seconds);
        self
    }

    /// Filter: the commands that ran in this folder or below it. Give each absolute path that it goes by.
    #[must_use]
    pub fn in_folder(mut self, paths: impl IntoIterator<Item = PathBuf>) -> Self {
        self.filters.folder = paths.into_iter().collect();
        self
    }

    /// Filter: the commands whose exit status was not 0.
    #[must_use]
    pub fn failed(mut self) -> Self {
        self.filters.failed = true;
        self
    }

    /// Whether it has no selector and no filter. A search then gives every event, and a deletion removes none.
    pub fn is_empty(&self) -> bool {
        !self.has_selectors() && !self.filters.are_set()
    }

    /// `event` as it may be shown, and the places in its command that were selected. Of each secret,
    /// at most the first four bytes are left.
    pub fn shown<'e>(&self, event: &'e Event<'_>) -> (Event<'e>, Vec<Range<usize>>) {
        let command = event.command();
        let found = Texts::new(
            self.secrets_in(command).into_iter().map(|at| command[at].to_vec()).collect(),
        );
        let (mut text, mut places, mut copied) = (Vec::new(), Vec::new(), 0);
        for secret in joined(Secrets(&found).places(command)) {
            let is_long =
                secret.len() >= SHORTEST_PARTLY_SHOWN && command[secret.clone()].is_ascii();
            let shown = if is_long { SHOWN_OF_SECRET } else { 0 };
            text.extend([&command[copied..secret.start + shown], MASK.as_bytes()].concat());
            places.push(text.len() - MASK.len() - shown..text.len());
            copied = secret.end;
        }
        let mut event = event.borrowed();
        if copied > 0 {
            let extra = event.extra().and_then(|extra| scrubbed(extra, Secrets(&found)));
            event = Event { command: [&text, &command[copied..]].concat().into(), ..event }
                .with_extra(extra);
        }
        for text in &self.texts {
            places.extend(text.find_iter(event.command()).map(|at| at..at + text.needle().len()));
        }
        #[cfg(feature = "regex")]
        for pattern in &self.patterns {
            places.extend(pattern.whole.find_iter(event.command()).map(|found| found.range()));
        }
        places.retain(|place| !place.is_empty());
        (event, joined(places))
    }

    pub(crate) fn has_selectors(&self) -> bool {
        #[cfg(feature = "regex")]
        if !self.patterns.is_empty() {
            return true;
        }
        self.has_empty_text || !self.texts.is_empty() || self.has_opaque_selectors()
    }

    /// Whether it may pick a command whatever text that has.
    pub(super) fn has_opaque_selectors(&self) -> bool {
        !self.tests.is_empty() || self.finder.is_some() || self.duplicates
    }

    pub(crate) fn finds_secrets(&self) -> bool {
        self.finder.is_some()
    }

    /// Leaves the filters and duplicates aside.
    pub(super) fn picks(&self, command: &[u8]) -> bool {
        self.texts.iter().any(|text| text.find(command).is_some())
            || self.picks_whole(command)
            || !self.secrets_in(command).is_empty()
    }

    /// Whether a selector picks it that does not point at a secret.
    pub(crate) fn picks_whole(&self, command: &[u8]) -> bool {
        #[cfg(feature = "regex")]
        if self.patterns.iter().any(|pattern| pattern.whole.is_match(command)) {
            return true;
        }
        self.tests.iter().any(|test| test(command))
    }

    pub(crate) fn secrets_in(&self, command: &[u8]) -> Vec<Range<usize>> {
        let mut places = self.finder.as_ref().map(|find| find(command)).unwrap_or_default();
        places.retain(|place| !place.is_empty() && place.end <= command.len());
        places
    }
}

/// An event's extra fields without the secrets. `None` if they have none.
pub(crate) fn scrubbed(extra: &Extra<'_>, secrets: Secrets<'_>) -> Option<Extra<'static>> {
    let (_, lines) = Format::of_lines().find(|(format, _)| format.name() == extra.format)?;
    Some(Extra { format: extra.format, text: lines.scrubbed(&extra.text, secrets)?.into() })
}

/// It does not show the texts, which may be secrets.
impl fmt::Debug for Selection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut selection = f.debug_struct("Selection");
        selection.field("duplicates", &self.duplicates).field("filters", &self.filters);
        selection.finish_non_exhaustive()
    }
}
