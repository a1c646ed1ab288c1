//! A cursor over lines, and the digits that stamps are made of.

use memchr::memchr;

#[derive(Clone, Debug)]
pub(crate) struct Lines<'a> {
    text: &'a [u8],
    at: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { text, at: 0 }
    }

    #[inline]
    pub fn offset(&self) -> usize {
        self.at
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    /// The next line without its newline; empty at the end.
    #[inline]
    pub fn line(&mut self) -> &'a [u8] {
        let rest = self.rest();
        let length = memchr(b'\n', rest);
        self.at += length.map_or(rest.len(), |length| length + 1);
        &rest[..length.unwrap_or(rest.len())]
    }

    #[inline]
    pub fn skip_blank(&mut self) {
        self.at += self.rest().iter().take_while(|&&byte| byte == b'\n').count();
    }

    /// The text from the offset `start` up to here, newlines included.
    #[inline]
    pub fn since(&self, start: usize) -> &'a [u8] {
        &self.text[start..self.at]
    }

    /// Whether the line just read was the last, and had no newline.
    #[inline]
    pub fn was_cut(&self) -> bool {
        self.at == self.text.len() && !self.text.ends_with(b"\n")
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        (!self.rest().is_empty()).then(|| self.line())
    }
}

/// The number at the start of `text`, and the rest. One too large is the largest.
#[inline]
pub(super) fn number(text: &[u8]) -> Option<(u64, &[u8])> {
    let (digits, rest) =
        text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let value = match digits.len() {
        0 => return None,
        1..20 => digits.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0')),
        _ => str::from_utf8(digits).ok()?.parse().unwrap_or(u64::MAX),
    };
    Some((value, rest))
}

/// The number that is the whole of the first line of `text`.
#[inline]
pub(super) fn number_line(text: &[u8]) -> Option<u64> {
    number(text).filter(|(_, rest)| matches!(rest, [] | [b'\n', ..])).map(|(value, _)| value)
}

pub(super) fn without_last_newlines(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| byte != b'\n').map_or(0, |last| last + 1)]
}
