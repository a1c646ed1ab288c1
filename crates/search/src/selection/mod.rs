//! Which events are meant.

mod filters;
mod matches;
mod pattern;
mod word;

use std::{fmt, ops::Range, path::PathBuf};

use histx_store::{Texts, joined};
use memchr::memmem::Finder;

pub(crate) use self::matches::Repeats;
use self::{filters::Filters, pattern::Pattern};
pub use self::{filters::LeftOut, pattern::BadRegex};

type Test<'a> = Box<dyn Fn(&[u8]) -> bool + 'a>;

/// To find one match, a regular expression may have to read all of a command.
const MOST_MARKS: usize = 32;

/// Which events a [`Search`](crate::Search) or a [`Deletion`](crate::Deletion) is about.
///
/// An event is selected if any *selector* picks it and it passes every *filter*. With filters alone,
/// all that pass them are.
///
/// ```
/// use histx_search::Selection;
///
/// let recent_pushes = Selection::default().containing("git push").since(1_700_000_000);
/// ```
#[derive(Default)]
pub struct Selection<'a> {
    texts: Vec<Text>,
    tests: Vec<Test<'a>>,
    /// Each picks the commands that match all of its patterns.
    patterns: Vec<Vec<Pattern>>,
    pub(crate) finds_secrets: bool,
    pub(crate) duplicates: bool,
    pub(crate) filters: Filters,
}

struct Text {
    finder: Finder<'static>,
    is_unseen: bool,
}

impl Text {
    fn is_in(&self, command: &[u8]) -> bool {
        !self.finder.needle().is_empty() && self.finder.find(command).is_some()
    }
}

impl<'a> Selection<'a> {
    /// Selector: the commands that contain `text`. An empty text picks none.
    #[must_use]
    pub fn containing(mut self, text: impl AsRef<[u8]>) -> Self {
        self.texts.push(Text { finder: Finder::new(&text).into_owned(), is_unseen: false });
        self
    }

    /// As [`containing`](Self::containing), for a text that no result may show.
    #[must_use]
    pub fn containing_unseen(mut self, text: impl AsRef<[u8]>) -> Self {
        self.texts.push(Text { finder: Finder::new(&text).into_owned(), is_unseen: true });
        self
    }

    /// Selector: the commands for which `test` is true.
    #[must_use]
    pub fn matching(mut self, test: impl Fn(&[u8]) -> bool + 'a) -> Self {
        self.tests.push(Box::new(test));
        self
    }

    /// Selector: the commands with a match of `pattern`, in the syntax of the `regex` crate.
    pub fn regex(mut self, pattern: &str) -> Result<Self, BadRegex> {
        self.patterns.push(vec![Pattern::new(pattern)?]);
        Ok(self)
    }

    /// Selector: the commands that have all the `words`, in any order. A word with no capital
    /// ignores case. Without any word, it changes nothing.
    ///
    /// # Errors
    /// If a word is hundreds of kilobytes long.
    pub fn words(mut self, words: &[impl AsRef<[u8]>]) -> Result<Self, BadRegex> {
        let patterns = words.iter().map(|it| word::pattern(it.as_ref()));
        self.patterns.extend((!words.is_empty()).then(|| patterns.collect()).transpose()?);
        Ok(self)
    }

    /// Selector: the commands with a token or a password. No result shows one of those.
    #[must_use]
    pub fn secrets(self) -> Self {
        Self { finds_secrets: true, ..self }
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

    /// Whether a deletion takes it to be about a secret, and so keeps no backup.
    pub fn is_about_secrets(&self) -> bool {
        self.finds_secrets || !self.texts.is_empty()
    }

    /// The texts that the caller named.
    pub(crate) fn texts(&self) -> Texts {
        self.texts.iter().map(|text| text.finder.needle()).collect()
    }

    pub(crate) fn unseen_texts(&self) -> impl Iterator<Item = &[u8]> {
        self.texts.iter().filter(|text| text.is_unseen).map(|text| text.finder.needle())
    }

    /// The first few places in `command` that a selector points to.
    pub(crate) fn marks(&self, command: &[u8]) -> Vec<Range<usize>> {
        let mut marks = Vec::new();
        for Text { finder, .. } in &self.texts {
            let length = finder.needle().len();
            marks.extend(finder.find_iter(command).take(MOST_MARKS).map(|at| at..at + length));
        }
        for pattern in self.patterns.iter().flatten() {
            marks.extend(pattern.whole.find_iter(command).take(MOST_MARKS).map(|it| it.range()));
        }
        marks.retain(|mark| !mark.is_empty());
        joined(marks)
    }

    fn has_selectors(&self) -> bool {
        self.is_about_secrets()
            || self.duplicates
            || !self.tests.is_empty()
            || !self.patterns.is_empty()
    }

    /// Leaves the finder, duplicates and the filters aside.
    pub(crate) fn picks(&self, command: &[u8]) -> bool {
        self.texts.iter().any(|text| text.is_in(command)) || self.picks_whole(command)
    }

    /// Whether it is picked other than for a secret in it.
    pub(crate) fn picks_whole(&self, command: &[u8]) -> bool {
        !self.has_selectors()
            || self.patterns.iter().any(|all| all.iter().all(|pattern| pattern.is_match(command)))
            || self.tests.iter().any(|test| test(command))
    }
}

/// It does not show the texts, which may be secrets.
impl fmt::Debug for Selection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut selection = f.debug_struct("Selection");
        selection.field("duplicates", &self.duplicates).field("filters", &self.filters);
        selection.finish_non_exhaustive()
    }
}
