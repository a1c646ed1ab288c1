//! What became of a line.

use std::{borrow::Borrow, ops::Range};

use histx_lexer::Span;
use smallvec::SmallVec;

use crate::{Error, error::Cause};

/// The result of [`Expander::expand`](crate::Expander::expand). `T` is `str` or `[u8]`.
#[derive(Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome<'a, T: ToOwned + ?Sized = str> {
    /// There was nothing to expand: run the line as it is.
    Unchanged(&'a T),
    /// Echo the new line, record it and run it.
    Expanded(Expansion<T::Owned>),
    /// It had `:p`: echo the new line and record it, but do not run it.
    Print(Expansion<T::Owned>),
}

impl<T: ToOwned<Owned: Clone> + ?Sized> Clone for Outcome<'_, T> {
    fn clone(&self) -> Self {
        match self {
            Self::Unchanged(line) => Self::Unchanged(line),
            Self::Expanded(expansion) => Self::Expanded(expansion.clone()),
            Self::Print(expansion) => Self::Print(expansion.clone()),
        }
    }
}

impl<T: ToOwned + ?Sized> Outcome<'_, T> {
    /// The line after expansion, owned.
    pub fn into_text(self) -> T::Owned {
        match self {
            Self::Unchanged(line) => line.to_owned(),
            Self::Expanded(expansion) | Self::Print(expansion) => expansion.text,
        }
    }

    /// The line after expansion.
    pub fn text(&self) -> &T {
        match self {
            Self::Unchanged(line) => line,
            Self::Expanded(expansion) | Self::Print(expansion) => expansion.text.borrow(),
        }
    }
}

/// An expanded line. `T` is `String` or `Vec<u8>`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expansion<T = String> {
    pub(crate) text: T,
    pub(crate) replacements: Replacements,
    /// The line before tcsh rebuilt it from its words, if that changed it.
    pub(crate) spliced: Option<T>,
}

/// Each span of the typed line that was replaced, and where its text is in the spliced line.
pub(crate) type Replacements = SmallVec<[(Span, Range<usize>); 1]>;

impl<T> Expansion<T> {
    /// The new line.
    pub fn text(&self) -> &T {
        &self.text
    }

    /// The new line, owned.
    pub fn into_text(self) -> T {
        self.text
    }

    fn spliced(&self) -> &T {
        self.spliced.as_ref().unwrap_or(&self.text)
    }
}

impl Expansion<String> {
    /// Each span of the typed line that was replaced, and what took its place.
    pub fn replacements(&self) -> impl Iterator<Item = (Span, &str)> {
        let spliced = self.spliced();
        self.replacements
            .iter()
            .map(|(span, range)| (*span, spliced.get(range.clone()).unwrap_or_default()))
    }
}

impl Expansion<Vec<u8>> {
    /// Each span of the typed line that was replaced, and what took its place.
    pub fn replacements(&self) -> impl Iterator<Item = (Span, &[u8])> {
        let spliced = self.spliced();
        self.replacements.iter().map(|(span, range)| (*span, &spliced[range.clone()]))
    }
}

/// Fails with [`NotUtf8`](crate::ErrorKind::NotUtf8) at the reference that brought in other bytes.
impl TryFrom<Expansion<Vec<u8>>> for Expansion<String> {
    type Error = Error;

    fn try_from(expansion: Expansion<Vec<u8>>) -> Result<Self, Error> {
        let Expansion { text, replacements, spliced } = expansion;
        let blame = |error: std::string::FromUtf8Error| {
            let culprit = replacements
                .iter()
                .rfind(|(_, range)| range.start <= error.utf8_error().valid_up_to());
            Cause::NotUtf8.at(culprit.map(|&(span, _)| span).unwrap_or_default())
        };
        let spliced = spliced.map(String::from_utf8).transpose().map_err(blame)?;
        let text = String::from_utf8(text).map_err(blame)?;
        Ok(Self { text, replacements, spliced })
    }
}
