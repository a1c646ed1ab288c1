use std::borrow::Cow;

use histx_parser::{Quotes, Syntax};
use smallvec::SmallVec;

use crate::quote;

/// The text that modifiers work on: one string, the words of a tcsh event, or the elements of an array.
#[derive(Debug, Default)]
pub struct Subject<'a> {
    pub(crate) pieces: SmallVec<[Cow<'a, [u8]>; 1]>,
    /// A `:q` or `:x` that waits for the other modifiers.
    pub(crate) quoting: Option<quote::Extent>,
}

impl<'a> FromIterator<Cow<'a, [u8]>> for Subject<'a> {
    fn from_iter<I: IntoIterator<Item = Cow<'a, [u8]>>>(pieces: I) -> Self {
        Self { pieces: pieces.into_iter().collect(), quoting: None }
    }
}

impl<'a> From<Cow<'a, [u8]>> for Subject<'a> {
    fn from(text: Cow<'a, [u8]>) -> Self {
        Self { pieces: SmallVec::from_buf([text]), quoting: None }
    }
}

impl<'a> Subject<'a> {
    /// Takes out the text that [`write`](Self::write) would append. A single piece is not copied.
    #[inline]
    pub fn take_text(&mut self, syntax: Syntax, quotes: Quotes) -> Cow<'a, [u8]> {
        if let ([only], None) = (&mut self.pieces[..], self.quoting) {
            return std::mem::replace(only, Cow::Borrowed(b""));
        }
        let mut text = Vec::with_capacity(self.pieces.iter().map(|piece| piece.len() + 1).sum());
        std::mem::take(self).write(&mut text, syntax, quotes);
        text.into()
    }

    pub(crate) fn split_at_blanks(self) -> Self {
        let words =
            self.pieces.iter().flat_map(|piece| piece.split(|byte| b" \t\n".contains(byte)));
        words.filter(|word| !word.is_empty()).map(|word| word.to_vec().into()).collect()
    }

    /// Appends the text as it goes into a line, inside these `quotes`.
    pub fn write(&self, line: &mut Vec<u8>, syntax: Syntax, quotes: Quotes) {
        if let Some(extent) = self.quoting {
            return quote::deferred(&self.pieces, extent, syntax, quotes, line);
        }
        for (index, piece) in self.pieces.iter().enumerate() {
            if index > 0 {
                line.push(b' ');
            }
            line.extend_from_slice(piece);
        }
    }
}
