//! Looking for many texts at once, and masking them.

use std::{fmt, ops::Range};

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use histx_history::{Event, Extra};
use memchr::memmem;

use crate::Format;

/// Takes the place of a secret.
pub const MASK: &str = "***";

/// Some texts, such as secrets, ready to be looked for.
#[derive(Default)]
pub struct Texts {
    /// None is empty.
    all: Vec<Vec<u8>>,
    /// For more than one.
    at_once: Option<AhoCorasick>,
}

impl<T: Into<Vec<u8>>> FromIterator<T> for Texts {
    fn from_iter<I: IntoIterator<Item = T>>(texts: I) -> Self {
        let mut all: Vec<_> = texts.into_iter().map(T::into).filter(|it| !it.is_empty()).collect();
        all.sort_unstable();
        all.dedup();
        // The default kind needs a kilobyte for each byte of the texts.
        let build =
            || AhoCorasick::builder().kind(Some(AhoCorasickKind::ContiguousNFA)).build(&all);
        Self { at_once: (all.len() > 1).then(build).and_then(Result::ok), all }
    }
}

impl Texts {
    /// None at all.
    pub const NONE: &Self = &Self { all: Vec::new(), at_once: None };

    /// Each of them once.
    pub fn all(&self) -> &[Vec<u8>] {
        &self.all
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Whether `text` has any of them.
    pub fn are_in(&self, text: &[u8]) -> bool {
        match &self.at_once {
            Some(searcher) => searcher.is_match(text),
            None => self.all.iter().any(|wanted| memmem::find(text, wanted).is_some()),
        }
    }

    /// Where they are in `text`, [`joined`].
    pub fn places(&self, text: &[u8]) -> Vec<Range<usize>> {
        let Some(searcher) = &self.at_once else {
            let places = self
                .all
                .iter()
                .flat_map(|wanted| memmem::find_iter(text, wanted).map(|at| at..at + wanted.len()));
            return joined(places.collect());
        };
        let mut places: Vec<_> = Vec::new();
        for found in searcher.find_overlapping_iter(text) {
            // Texts that end in one another would each take room at every byte.
            match places.last_mut() {
                Some(Range { start, end }) if *end == found.end() => {
                    *start = found.start().min(*start)
                }
                _ => places.push(found.range()),
            }
        }
        joined(places)
    }

    /// `text` with a [`MASK`] for each.
    pub fn masked(&self, text: &[u8]) -> Vec<u8> {
        masked_at(text, self.places(text))
    }

    /// `event` without them in its other fields, such as its folder. `None` if those have none.
    pub fn scrub<'a>(&self, event: &'a Event<'_>) -> Option<Event<'a>> {
        let extra = event.extra().filter(|_| !self.is_empty())?;
        let (_, lines) = Format::of_lines().find(|(format, _)| format.name() == extra.format)?;
        let text = lines.scrubbed(&extra.text, self)?.into();
        Some(event.borrowed().with_extra(Some(Extra { format: extra.format, text })))
    }
}

/// It does not show the texts.
impl fmt::Debug for Texts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Texts").finish_non_exhaustive()
    }
}

/// `text` with a [`MASK`] in these places. Those that overlap or touch get one, so that no piece shows.
pub fn masked_at(text: &[u8], places: Vec<Range<usize>>) -> Vec<u8> {
    let (mut masked, mut copied) = (Vec::new(), 0);
    for place in joined(places) {
        masked
            .extend([text.get(copied..place.start).unwrap_or_default(), MASK.as_bytes()].concat());
        copied = place.end;
    }
    [&masked, text.get(copied..).unwrap_or_default()].concat()
}

/// The `places` in order, with those that overlap or touch made one.
pub fn joined(mut places: Vec<Range<usize>>) -> Vec<Range<usize>> {
    places.sort_by_key(|place| place.start);
    places.dedup_by(|next, last| {
        let touches = next.start <= last.end;
        last.end = if touches { last.end.max(next.end) } else { last.end };
        touches
    });
    places
}
