//! Goes through a text a line at a time.

use memchr::{memchr, memrchr};

use super::newlines::Newlines;

/// The lines of a text, without their newlines.
#[derive(Clone, Debug)]
pub struct Lines<'a> {
    text: &'a [u8],
    at: usize,
    newlines: Newlines<'a>,
    /// False if the text is known to lack the byte that starts its format's escapes.
    pub(crate) may_have_escapes: bool,
}

impl<'a> Lines<'a> {
    /// From the start of `text`.
    pub fn new(text: &'a [u8]) -> Self {
        Self { text, at: 0, newlines: Newlines::default(), may_have_escapes: true }
    }

    /// Quicker, for reading all of a block. One search for the `escape` byte can save one in each line.
    pub(crate) fn indexed(text: &'a [u8], newlines: Newlines<'a>, escape: Option<u8>) -> Self {
        let may_have_escapes = escape.is_none_or(|byte| memchr(byte, text).is_some());
        Self { text, at: 0, newlines, may_have_escapes }
    }

    pub(crate) fn offset(&self) -> usize {
        self.at
    }

    pub(crate) fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    /// The next line without its newline; empty at the end.
    #[inline(always)]
    pub fn line(&mut self) -> &'a [u8] {
        let rest = self.rest();
        let length = self.newlines.distance_from(self.at).or_else(|| memchr(b'\n', rest));
        self.at += length.map_or(rest.len(), |length| length + 1);
        &rest[..length.unwrap_or(rest.len())]
    }

    pub(crate) fn skip_blank(&mut self) {
        self.at += self.rest().iter().take_while(|&&byte| byte == b'\n').count();
    }

    /// The text from the offset `start` up to here, newlines included.
    pub(crate) fn since(&self, start: usize) -> &'a [u8] {
        &self.text[start..self.at]
    }

    /// The same lines, from an earlier offset.
    pub(crate) fn back_at(&self, offset: usize) -> Self {
        Self { at: offset.min(self.at), ..*self }
    }

    /// Whether the line just read was the last, and had no newline.
    pub(crate) fn was_cut(&self) -> bool {
        self.at == self.text.len() && !self.text.ends_with(b"\n")
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        (!self.rest().is_empty()).then(|| self.line())
    }
}

/// `text` up to the newlines that it ends in.
pub fn without_last_newlines(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| byte != b'\n').map_or(0, |last| last + 1)]
}

/// What follows the last newline.
pub(crate) fn last_line(text: &[u8]) -> &[u8] {
    &text[memrchr(b'\n', text).map_or(0, |newline| newline + 1)..]
}

/// The lines of `text`, where one that ends in `mark` loses it and takes in the next. None is empty.
pub(crate) fn joined_at(mark: u8, text: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let mut lines = Lines::new(text);
    let joined = std::iter::from_fn(move || {
        let mut command = lines.next()?.to_vec();
        while let Some(last) = command.last_mut().filter(|last| **last == mark)
            && let Some(line) = lines.next()
        {
            *last = b'\n';
            command.extend_from_slice(line);
        }
        Some(command)
    });
    joined.filter(|command| !command.is_empty())
}

/// Each line of the result ends in a newline.
pub fn last_line_first(text: &[u8]) -> Vec<u8> {
    let lines = text.split_inclusive(|&byte| byte == b'\n').rev();
    lines
        .flat_map(|line| [line.strip_suffix(b"\n").unwrap_or(line), b"\n"])
        .flatten()
        .copied()
        .collect()
}
