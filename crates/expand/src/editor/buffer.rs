//! The line in the editor.

use std::ops::Range;

/// A text and a cursor, which is always between two characters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Buffer {
    text: String,
    cursor: usize,
}

impl Buffer {
    /// `cursor` is a byte offset. One inside a character or past the end moves back.
    pub fn new(text: impl Into<String>, cursor: usize) -> Self {
        let text = text.into();
        let cursor = (0..=cursor.min(text.len())).rfind(|&index| text.is_char_boundary(index));
        Self { cursor: cursor.unwrap_or(0), text }
    }

    /// With the cursor after the text.
    pub fn at_end(text: impl Into<String>) -> Self {
        Self::new(text, usize::MAX)
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The cursor, as a byte offset.
    pub fn cursor(&self) -> usize {
        self.cursor
    }

    /// With the cursor after the `new` text.
    pub(super) fn replacing(&self, old: Range<usize>, new: &str) -> Self {
        Self::new(
            [&self.text[..old.start], new, &self.text[old.end..]].concat(),
            old.start + new.len(),
        )
    }

    /// With the cursor at the same text as before, or after the `new` text if that is gone.
    pub(super) fn splicing(mut self, old: Range<usize>, new: &str) -> Option<Self> {
        self.text.get(old.clone())?;
        if self.cursor > old.start {
            self.cursor = self.cursor.max(old.end) - old.len() + new.len();
        }
        self.text.replace_range(old, new);
        Some(self)
    }
}
