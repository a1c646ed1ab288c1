use std::ops::Range;

use histx_lexer::Span;

/// A typed line, of which some parts may have to stay as they are.
///
/// A reference in such a part is neither expanded nor an error. Its quotes still count.
///
/// ```
/// use histx_expand::{Dialect, Expander, Line, Span};
///
/// let line = Line::new("cp !draft.txt !$").sparing([Span::new(3, 13)]);
/// let outcome = Expander::new(Dialect::Fish).expand_line(line, &["ls /srv"])?;
/// assert_eq!(outcome.text(), b"cp !draft.txt /srv");
/// # Ok::<(), histx_expand::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Line<'a> {
    pub(crate) text: &'a [u8],
    /// Only references that overlap it are expanded.
    pub(crate) part: Range<usize>,
    /// In order of their starts.
    spared: Vec<Span>,
}

impl<'a> Line<'a> {
    /// All of `text` is to be expanded.
    pub fn new(text: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self { text: text.as_ref(), part: 0..usize::MAX, spared: Vec::new() }
    }

    /// Expands only the text that differs from `settled`, the result of an earlier expansion. Use it
    /// for a line that was put back in the editor, so that a `!` from the history is not expanded.
    #[must_use]
    pub fn changed_since(mut self, settled: &[u8]) -> Self {
        let same = |(new, old): &(&u8, &u8)| new == old;
        let start = self.text.iter().zip(settled).take_while(same).count();
        let from_end = self.text[start..].iter().rev().zip(settled[start..].iter().rev());
        self.part = start..self.text.len() - from_end.take_while(same).count();
        self
    }

    /// Leaves alone the references that start in these spans, such as words that name files.
    /// The spans must not overlap each other.
    #[must_use]
    pub fn sparing(mut self, spans: impl IntoIterator<Item = Span>) -> Self {
        self.spared.extend(spans);
        self.spared.sort_unstable_by_key(|span| (span.start(), span.end()));
        self
    }

    #[inline]
    pub(crate) fn spares(&self, reference: Span) -> bool {
        let earlier = self.spared.partition_point(|span| span.start() <= reference.start());
        reference.end() <= self.part.start
            || self.spared[..earlier].last().is_some_and(|span| reference.start() < span.end())
    }
}

impl<'a, T: AsRef<[u8]> + ?Sized> From<&'a T> for Line<'a> {
    fn from(text: &'a T) -> Self {
        Self::new(text)
    }
}
