//! zsh's patterns, and bash's where they differ.
//!
//! A pattern is parsed once into a tree. If it holds only `*`, `?`, `[...]` and plain characters,
//! the glob crate matches it ([`slider`]). Anything else is compiled for a matcher that tries each
//! branch at each place at most once ([`backtrack`]), so that no pattern takes exponential time.

mod backtrack;
mod class;
mod error;
mod parse;
mod program;
mod slider;
mod symbols;
#[cfg(test)]
mod tests;
mod tree;
mod unit;

use std::ops::Range;

use histx_parser::{Syntax, excerpt};

pub use self::error::PatternError;
use self::{
    backtrack::Backtracker,
    error::Problem,
    program::{Captures, Program},
    slider::Slider,
    symbols::Origin,
    tree::{Node, Tree},
    unit::Unit,
};
use crate::{Budget, Limit};

/// A shell pattern, as `HIST_SUBST_PATTERN`, `fc -m` and `HISTIGNORE` take it.
///
/// ```
/// use histx_modifiers::{Dialect, Pattern};
///
/// let pattern = Pattern::new("git (push|pull) *<1-99>", Dialect::Zsh)?;
/// assert!(pattern.is_match("git push origin v12")?);
/// assert!(!pattern.is_match("git push origin vx")?);
/// # Ok::<(), histx_modifiers::PatternError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pattern {
    tree: Tree,
    slider: Option<Slider>,
    program: Program,
}

impl Pattern {
    /// Parses a pattern that must match a whole text.
    ///
    /// zsh, fish, nu and plain have zsh's patterns, extended under [`ExtendedGlob`](crate::Switch::ExtendedGlob).
    /// The others have `*`, `?` and `[...]`, and `@(a|b)` and its kin under [`ExtGlob`](crate::Switch::ExtGlob).
    ///
    /// # Errors
    ///
    /// If the pattern is misspelt, or too large.
    pub fn new(pattern: impl AsRef<[u8]>, syntax: impl Into<Syntax>) -> Result<Self, PatternError> {
        Self::build(pattern.as_ref(), syntax.into(), Origin::Argument)
    }

    /// Whether the pattern matches all of `text`.
    ///
    /// # Errors
    ///
    /// If finding out is past the limit on work.
    pub fn is_match(&self, text: impl AsRef<[u8]>) -> Result<bool, PatternError> {
        let mut budget = Budget::default();
        let found = self
            .search(text.as_ref(), &mut budget)
            .and_then(|mut search| search.find(0, &mut budget));
        found
            .map(|found| found.is_some())
            .map_err(|_| PatternError { problem: Problem::TooMuchWork, pattern: None })
    }

    /// Parses the left side of `:s`, which may match anywhere unless `#` or `%` anchors it.
    pub(crate) fn for_substitution(left: &[u8], syntax: Syntax) -> Result<Self, PatternError> {
        Self::build(left, syntax, Origin::Substitution)
    }

    fn build(text: &[u8], syntax: Syntax, origin: Origin) -> Result<Self, PatternError> {
        let failed = |problem| PatternError { problem, pattern: Some(excerpt(text)) };
        let tree = parse::parse(text, syntax, origin).map_err(failed)?;
        Ok(Self { slider: Slider::new(&tree), program: Program::new(&tree).map_err(failed)?, tree })
    }

    /// The one text that it matches, if it has no wildcard.
    pub(crate) fn literal(&self) -> Option<Vec<u8>> {
        let bytes = self.tree.nodes.iter().map(|node| match node {
            Node::Unit(Unit::Character(character)) => Some(character.to_string().into_bytes()),
            Node::Unit(Unit::Byte(byte)) => Some(vec![*byte]),
            _ => None,
        });
        bytes.collect::<Option<Vec<_>>>().map(|bytes| bytes.concat())
    }

    pub(crate) fn search<'a>(
        &'a self,
        text: &'a [u8],
        budget: &mut Budget,
    ) -> Result<Search<'a>, Limit> {
        let engine = match self.slider.as_ref().zip(str::from_utf8(text).ok()) {
            Some((slider, text)) => Engine::Slider(slider, text),
            None => Engine::Backtracker(Backtracker::new(&self.program, text, 0, budget)?),
        };
        Ok(Search { tree: &self.tree, engine })
    }
}

/// A search through one text.
pub(crate) struct Search<'a> {
    tree: &'a Tree,
    engine: Engine<'a>,
}

enum Engine<'a> {
    Slider(&'a Slider, &'a str),
    Backtracker(Backtracker<'a>),
}

impl Search<'_> {
    /// The leftmost match that starts at `from` or later. Each call must start past the last match.
    pub fn find(&mut self, from: usize, budget: &mut Budget) -> Result<Option<Found>, Limit> {
        if self.tree.anchored_start && from > 0 {
            return Ok(None);
        }
        let found = match &mut self.engine {
            Engine::Slider(slider, text) => {
                slider.find(text, from, budget)?.map(|whole| (whole, Captures::default()))
            }
            Engine::Backtracker(matcher) => matcher.find(from, self.tree.anchored_start, budget)?,
        };
        Ok(found.map(|(whole, captures)| Found {
            whole,
            captures,
            groups: self.tree.groups,
            names_whole: self.tree.names_whole,
        }))
    }
}

/// A match, and what its `(#b)` groups took.
pub(crate) struct Found {
    whole: Range<usize>,
    captures: Captures,
    groups: usize,
    names_whole: bool,
}

impl Found {
    pub fn whole(&self) -> Range<usize> {
        self.whole.clone()
    }

    /// `$MATCH`, which only `(#m)` sets.
    pub fn named_whole(&self) -> Option<Range<usize>> {
        self.names_whole.then(|| self.whole())
    }

    pub fn groups(&self) -> impl Iterator<Item = Range<usize>> {
        self.captures
            .chunks(2)
            .take(self.groups)
            .map(|ends| ends[0] as usize..ends[1].max(ends[0]) as usize)
    }
}
