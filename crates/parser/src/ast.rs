//! What a reference says.

use std::{fmt, num::NonZeroUsize};

use bstr::ByteSlice;
use histx_lexer::{Quotes, Span};

use crate::{SyntaxError, few::Few};

/// One reference, such as `!-2:1-3:h`. `^old^new` is the previous event with one substitution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference<'a> {
    pub(crate) span: Span,
    pub(crate) quotes: Quotes,
    pub(crate) event: Option<(Event<'a>, Span)>,
    pub(crate) words: Option<(Designator, Span)>,
    pub(crate) modifiers: Few<Modifier<'a>>,
    pub(crate) error: Option<Box<SyntaxError>>,
}

impl<'a> Reference<'a> {
    pub(crate) fn empty() -> Self {
        Self {
            span: Span::default(),
            quotes: Quotes::None,
            event: None,
            words: None,
            modifiers: Few::None,
            error: None,
        }
    }

    /// Where the whole reference is.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The quotes that it stands in.
    pub fn quotes(&self) -> Quotes {
        self.quotes
    }

    /// The event that it names, and where, from the `!` on. `None` in `!$`.
    pub fn event(&self) -> Option<(Event<'a>, Span)> {
        self.event
    }

    /// The words that it selects, and where. `None` for the whole event.
    pub fn words(&self) -> Option<(Designator, Span)> {
        self.words
    }

    /// Its modifiers, up to the mistake if there is one.
    pub fn modifiers(&self) -> &[Modifier<'a>] {
        &self.modifiers
    }

    /// The mistake that ends it.
    pub fn error(&self) -> Option<&SyntaxError> {
        self.error.as_deref()
    }
}

/// An event designator. A number too large for its type is the largest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Event<'a> {
    /// `!!`
    Previous,
    /// `!3`
    Number(u64),
    /// `!-3`
    Back(u64),
    /// `!str`
    Prefix(&'a [u8]),
    /// `!?str?`
    Search(&'a [u8]),
    /// `!#`
    CurrentLine,
}

/// A word designator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Designator {
    /// `x`
    One(Bound),
    /// `x-y`, or `-y` from word 0.
    Range(Bound, Bound),
    /// `x*`
    From(Bound),
    /// `x-`: as `x*`, without the last word.
    UntilLast(Bound),
    /// `*`
    Arguments,
}

/// One end of a [`Designator`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// A number; `^` is 1.
    Index(usize),
    /// `$`
    Last,
    /// `%`
    Matched,
}

/// One modifier with its prefixes, such as `:gs/a/b/`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modifier<'a> {
    pub(crate) span: Span,
    pub(crate) action: Action<'a>,
    pub(crate) global: bool,
    pub(crate) split: Option<Split<'a>>,
    pub(crate) times: Times,
}

impl<'a> Modifier<'a> {
    /// Where it is, with its colon.
    pub fn span(&self) -> Span {
        self.span
    }

    /// What it does.
    pub fn action(&self) -> Action<'a> {
        self.action
    }

    /// Whether it acts on every match: zsh's `g` and `:G`, bash's `g` and `a`, tcsh's `a`.
    pub fn is_global(&self) -> bool {
        self.global
    }

    /// The pieces that it acts on one by one: zsh's `w` and `W`, bash's `G`, tcsh's `g`.
    pub fn split(&self) -> Option<Split<'a>> {
        self.split
    }

    /// How often it is applied.
    pub fn times(&self) -> Times {
        self.times
    }
}

/// What a [`Modifier`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action<'a> {
    /// `h`, or `hN` to keep that many leading components.
    Head(Option<NonZeroUsize>),
    /// `t`, or `tN` to keep that many trailing components.
    Tail(Option<NonZeroUsize>),
    /// `r`
    Root,
    /// `e`
    Extension,
    /// `l`
    Lower,
    /// `u`
    Upper,
    /// `q`
    Quote,
    /// `x`
    QuoteWords,
    /// `Q`
    Unquote,
    /// `p`
    Print,
    /// `a`
    Absolute,
    /// `A`
    AbsoluteResolved,
    /// `P`
    RealPath,
    /// `c`
    Command,
    /// `s/old/new/`
    Substitute(Substitution<'a>),
    /// `&`
    Repeat,
}

/// The parts of `s/old/new/` as typed, backslashes included.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Substitution<'a> {
    pub(crate) delimiter: &'a [u8],
    pub(crate) left: &'a [u8],
    pub(crate) left_start: usize,
    pub(crate) right: &'a [u8],
    pub(crate) is_pattern: bool,
}

impl<'a> Substitution<'a> {
    /// The character around the two sides.
    pub fn delimiter(&self) -> &'a [u8] {
        self.delimiter
    }

    /// What to find.
    pub fn left(&self) -> &'a [u8] {
        self.left
    }

    /// Where [`left`](Self::left) is.
    pub fn left_span(&self) -> Span {
        Span::new(self.left_start, self.left_start + self.left.len())
    }

    /// What to put in its place.
    pub fn right(&self) -> &'a [u8] {
        self.right
    }

    /// Whether it is zsh 5.10's `:S`, whose left side is a pattern whatever the options.
    pub fn is_pattern(&self) -> bool {
        self.is_pattern
    }
}

/// How text is divided for a modifier that acts on each piece.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Split<'a> {
    /// Into words.
    Words,
    /// At this separator; into characters if it is empty.
    Fields(&'a [u8]),
}

/// How often a modifier is applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Times {
    /// Once, or as often as zsh's `F` says.
    Exactly(u64),
    /// zsh's `f`: until the text stops changing.
    UntilStable,
}

// Derived output would show text as lists of numbers.

impl fmt::Debug for Event<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Previous => write!(f, "Previous"),
            Self::Number(number) => write!(f, "Number({number})"),
            Self::Back(count) => write!(f, "Back({count})"),
            Self::Prefix(text) => write!(f, "Prefix({:?})", text.as_bstr()),
            Self::Search(text) => write!(f, "Search({:?})", text.as_bstr()),
            Self::CurrentLine => write!(f, "CurrentLine"),
        }
    }
}

impl fmt::Debug for Substitution<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} -> {:?}", self.left.as_bstr(), self.right.as_bstr())
    }
}

impl fmt::Debug for Split<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Words => write!(f, "Words"),
            Self::Fields(separator) => write!(f, "Fields({:?})", separator.as_bstr()),
        }
    }
}
