//! The typed form of a pattern.

use super::{class::Class, unit::Unit};

#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    pub nodes: Vec<Node>,
    pub anchored_start: bool,
    pub anchored_end: bool,
    /// How many groups `(#b)` captures.
    pub groups: usize,
    /// `(#m)`.
    pub names_whole: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Node {
    Unit(Unit),
    /// `?`
    Any,
    /// `*`
    Star,
    Class(Class),
    /// `<low-high>`
    Number {
        low: u64,
        high: u64,
    },
    /// `(#s)`
    Start,
    /// `(#e)`
    End,
    /// `(a|b)`; `capture` counts from 0.
    Group {
        branches: Vec<Vec<Node>>,
        capture: Option<usize>,
    },
    /// `a#`, `a##`, `a(#c2,3)`
    Repeat {
        node: Box<Node>,
        least: usize,
        most: Option<usize>,
    },
    /// `a~b`, and `^b` as `*~b`.
    Except {
        wanted: Vec<Node>,
        unwanted: Vec<Vec<Node>>,
    },
}
