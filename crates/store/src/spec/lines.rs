//! Lines, and the digits that stamps are made of.

use memchr::{memchr, memchr_iter, memrchr};

use super::scan::{Newlines, any_byte};

#[derive(Clone, Debug)]
pub(crate) struct Lines<'a> {
    text: &'a [u8],
    at: usize,
    newlines: Newlines<'a>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { text, at: 0, newlines: Newlines::default() }
    }

    /// Quicker, for reading all of a block.
    #[inline]
    pub fn indexed(text: &'a [u8], newlines: Newlines<'a>) -> Self {
        Self { text, at: 0, newlines }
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
    #[inline(always)]
    pub fn line(&mut self) -> &'a [u8] {
        let rest = self.rest();
        let length = self.newlines.distance_from(self.at).or_else(|| memchr(b'\n', rest));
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

    #[inline]
    pub fn go_to(&mut self, offset: usize) {
        self.at = offset.min(self.text.len());
    }

    /// The same lines, from an earlier offset.
    #[inline]
    pub fn back_at(&self, offset: usize) -> Self {
        Self { at: offset.min(self.at), ..*self }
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
#[inline(always)]
pub(crate) fn number(text: &[u8]) -> Option<(u64, &[u8])> {
    let (mut value, mut rest) = (0_u64, text);
    // A stamp has ten digits, and a file has millions of stamps: take eight at once.
    if let Some((eight, after)) = text.split_first_chunk::<8>() {
        let digits = u64::from_le_bytes(*eight) ^ 0x3030_3030_3030_3030;
        if (digits | digits.wrapping_add(0x0606_0606_0606_0606)) & 0xf0f0_f0f0_f0f0_f0f0 == 0 {
            let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
            let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
            (value, rest) = ((fours & 0xffff) * 10_000 + (fours >> 32), after);
        }
    }
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        (value, rest) = (value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0')), after);
    }
    match text.len() - rest.len() {
        0 => None,
        1..20 => Some((value, rest)),
        length => Some((str::from_utf8(&text[..length]).ok()?.parse().unwrap_or(u64::MAX), rest)),
    }
}

/// The number that is the whole of the first line of `text`. A copy from a terminal may have
/// blanks after it, which count for nothing if the number is as long as a time.
#[inline]
pub(crate) fn number_line(text: &[u8]) -> Option<u64> {
    let (value, rest) = number(text)?;
    let after_blanks = || rest.iter().find(|byte| !matches!(byte, b' ' | b'\t'));
    let ends_line = matches!(rest, [] | [b'\n', ..])
        || (text.len() - rest.len() >= 9 && matches!(after_blanks(), None | Some(b'\n')));
    ends_line.then_some(value)
}

pub(crate) fn without_last_newlines(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| byte != b'\n').map_or(0, |last| last + 1)]
}

/// Appends a line of a format with no escapes. It cannot hold NUL, and a CR at its end would be
/// read as half of a CRLF. Says whether the line had to be changed.
pub(crate) fn push_line(line: &[u8], out: &mut Vec<u8>) -> bool {
    let start = out.len();
    if any_byte(line, |byte| byte == 0) {
        out.extend(line.iter().filter(|&&byte| byte != 0));
    } else {
        out.extend_from_slice(line);
    }
    let hidden = out[start..].ends_with(b"\r") || (out.len() == start && !line.is_empty());
    let changed = hidden || out.len() - start != line.len();
    out.extend(hidden.then_some(b' '));
    out.push(b'\n');
    changed
}

/// Appends a line that [is plain](super::Writing::is_plain).
#[inline(always)]
pub(crate) fn push_plain_line(line: &[u8], out: &mut Vec<u8>) {
    out.extend_from_slice(line);
    out.push(b'\n');
}

/// What follows the last newline.
pub(crate) fn last_line(text: &[u8]) -> &[u8] {
    &text[memrchr(b'\n', text).map_or(0, |newline| newline + 1)..]
}

#[inline]
pub(crate) fn push_number(number: u64, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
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

/// As `split` at each newline, and faster.
pub(crate) fn split_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut start = 0;
    memchr_iter(b'\n', text)
        .chain([text.len()])
        .map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}
