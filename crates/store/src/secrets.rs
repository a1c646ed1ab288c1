//! Texts that must be left nowhere in a file.

use std::ops::Range;

use aho_corasick::AhoCorasick;
use memchr::memmem;

/// Takes the place of a secret.
pub(crate) const MASK: &str = "***";

/// Some texts, none of them empty, ready to be looked for.
pub(crate) struct Texts {
    all: Vec<Vec<u8>>,
    /// For more than one.
    at_once: Option<AhoCorasick>,
}

impl Texts {
    pub fn new(all: Vec<Vec<u8>>) -> Self {
        Self { at_once: (all.len() > 1).then(|| AhoCorasick::new(&all).ok()).flatten(), all }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Secrets<'a>(pub &'a Texts);

impl<'a> Secrets<'a> {
    pub const NONE: Self = Self(&Texts { all: Vec::new(), at_once: None });

    pub fn texts(self) -> &'a [Vec<u8>] {
        &self.0.all
    }

    pub fn are_in(self, text: &[u8]) -> bool {
        match &self.0.at_once {
            Some(searcher) => searcher.is_match(text),
            None => self.texts().iter().any(|secret| memmem::find(text, secret).is_some()),
        }
    }

    /// They may overlap.
    pub fn places(self, text: &[u8]) -> Vec<Range<usize>> {
        let of =
            |secret: &'a Vec<u8>| memmem::find_iter(text, secret).map(|at| at..at + secret.len());
        match &self.0.at_once {
            Some(searcher) => {
                searcher.find_overlapping_iter(text).map(|found| found.range()).collect()
            }
            None => self.texts().iter().flat_map(of).collect(),
        }
    }

    pub fn masked(self, text: &[u8]) -> Vec<u8> {
        masked_at(text, self.places(text))
    }
}

/// Places that overlap or touch get one mask, so that no piece of either shows.
pub(crate) fn masked_at(text: &[u8], places: Vec<Range<usize>>) -> Vec<u8> {
    let (mut masked, mut copied) = (Vec::new(), 0);
    for place in joined(places) {
        masked.extend([&text[copied..place.start], MASK.as_bytes()].concat());
        copied = place.end;
    }
    [&masked, &text[copied..]].concat()
}

/// In order, with those that overlap or touch made one.
pub(crate) fn joined(mut places: Vec<Range<usize>>) -> Vec<Range<usize>> {
    places.sort_by_key(|place| place.start);
    places.dedup_by(|next, last| {
        let touches = next.start <= last.end;
        last.end = if touches { last.end.max(next.end) } else { last.end };
        touches
    });
    places
}
