//! Lists of words, written as one string with blanks between them.

use std::sync::OnceLock;

/// A list that is looked in often, and so is split only once.
pub struct Vocabulary {
    list: &'static str,
    words: OnceLock<Vec<&'static [u8]>>,
}

impl Vocabulary {
    pub const fn new(list: &'static str) -> Self {
        Self { list, words: OnceLock::new() }
    }

    /// Whether it has the word, in any case.
    pub fn has(&self, word: &[u8]) -> bool {
        self.words().any(|listed| listed.eq_ignore_ascii_case(word))
    }

    pub fn has_start_of(&self, text: &[u8]) -> bool {
        self.words().any(|listed| text.starts_with(listed))
    }

    /// Whether `text` ends in one of the words, in any case.
    pub fn has_end_of(&self, text: &[u8]) -> bool {
        let end = |length: usize| &text[text.len().saturating_sub(length)..];
        self.words().any(|listed| listed.eq_ignore_ascii_case(end(listed.len())))
    }

    fn words(&self) -> impl Iterator<Item = &'static [u8]> {
        let split = || self.list.split_ascii_whitespace().map(str::as_bytes).collect();
        self.words.get_or_init(split).iter().copied()
    }
}

/// Whether a short `list` has the word, in any case.
pub fn is_in(list: &str, word: &[u8]) -> bool {
    list.split_ascii_whitespace().any(|listed| listed.as_bytes().eq_ignore_ascii_case(word))
}
