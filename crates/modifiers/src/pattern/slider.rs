//! Searches with the glob crate, in linear time.
//!
//! A `glob::Pattern` matches whole strings only, and trying every substring is cubic. So the
//! pattern is cut at its stars, and each piece of fixed width slides along the text: the last from
//! the right, for the longest match, and the others from the left.

use std::ops::Range;

use super::{
    class::Class,
    tree::{Node, Tree},
    unit::Unit,
};
use crate::{Budget, Limit};

/// The glob crate recurses on long patterns, and a slide costs the width at every place.
const WIDEST: usize = 256;

#[derive(Clone, Debug)]
pub(super) struct Slider {
    first: Piece,
    /// The piece after each star.
    later: Vec<Piece>,
    anchored_start: bool,
    anchored_end: bool,
}

#[derive(Clone, Debug)]
struct Piece {
    glob: glob::Pattern,
    /// In characters.
    width: usize,
}

impl Slider {
    /// `None` if the glob crate cannot express the pattern.
    pub fn new(tree: &Tree) -> Option<Self> {
        let mut pieces = tree.nodes.split(|node| matches!(node, Node::Star)).map(Piece::new);
        let (first, later) = (pieces.next()??, pieces.collect::<Option<_>>()?);
        Some(Self {
            first,
            later,
            anchored_start: tree.anchored_start,
            anchored_end: tree.anchored_end,
        })
    }

    pub fn find(
        &self,
        text: &str,
        from: usize,
        budget: &mut Budget,
    ) -> Result<Option<Range<usize>>, Limit> {
        let (start_tries, end_tries) = (tries(self.anchored_start), tries(self.anchored_end));
        let Some((last, middle)) = self.later.split_last() else {
            return match self.anchored_end {
                true => Ok(self
                    .first
                    .rightmost(text, from, 1, budget)?
                    .filter(|found| !self.anchored_start || found.start == 0)),
                false => self.first.leftmost(text, from, start_tries, budget),
            };
        };
        let Some(Range { start, mut end }) =
            self.first.leftmost(text, from, start_tries, budget)?
        else {
            return Ok(None);
        };
        for piece in middle {
            let Some(found) = piece.leftmost(text, end, usize::MAX, budget)? else {
                return Ok(None);
            };
            end = found.end;
        }
        Ok(last.rightmost(text, end, end_tries, budget)?.map(|found| start..found.end))
    }
}

fn tries(anchored: bool) -> usize {
    if anchored { 1 } else { usize::MAX }
}

impl Piece {
    fn new(nodes: &[Node]) -> Option<Self> {
        let spelled = nodes.iter().map(|node| match node {
            Node::Unit(Unit::Character(character)) => {
                Some(glob::Pattern::escape(&character.to_string()))
            }
            Node::Any => Some("?".to_owned()),
            Node::Class(class) => spell_class(class),
            _ => None,
        });
        let glob = glob::Pattern::new(&spelled.collect::<Option<String>>()?).ok()?;
        (glob.as_str().len() <= WIDEST).then_some(Self { glob, width: nodes.len() })
    }

    fn leftmost(
        &self,
        text: &str,
        from: usize,
        tries: usize,
        budget: &mut Budget,
    ) -> Result<Option<Range<usize>>, Limit> {
        let windows = boundaries(text, from).zip(boundaries(text, from).skip(self.width));
        self.first_match(text, windows.take(tries), budget)
    }

    fn rightmost(
        &self,
        text: &str,
        from: usize,
        tries: usize,
        budget: &mut Budget,
    ) -> Result<Option<Range<usize>>, Limit> {
        let windows =
            boundaries(text, from).rev().skip(self.width).zip(boundaries(text, from).rev());
        self.first_match(text, windows.take(tries), budget)
    }

    fn first_match(
        &self,
        text: &str,
        windows: impl Iterator<Item = (usize, usize)>,
        budget: &mut Budget,
    ) -> Result<Option<Range<usize>>, Limit> {
        for (start, end) in windows {
            budget.spend(2 + self.glob.as_str().len() / 4)?;
            if self.glob.matches(&text[start..end]) {
                return Ok(Some(start..end));
            }
        }
        Ok(None)
    }
}

fn boundaries(text: &str, from: usize) -> impl DoubleEndedIterator<Item = usize> {
    (from..=text.len()).filter(|&offset| text.is_char_boundary(offset))
}

/// The glob crate has no named classes, and no way to quote `]`, `-` or `!` in a class.
fn spell_class(class: &Class) -> Option<String> {
    let plain = |unit| match unit {
        Unit::Character(character) if !"]-!".contains(character) => Some(character),
        _ => None,
    };
    let ranges =
        class.ranges.iter().map(|&(low, high)| Some(format!("{}-{}", plain(low)?, plain(high)?)));
    let ranges: String = ranges.collect::<Option<_>>().filter(|_| class.named.is_empty())?;
    Some(format!("[{}{ranges}]", if class.negated { "!" } else { "" }))
}
