//! A regular expression, and the part of it that a file must have as it is stored.

use bstr::ByteSlice;
use histx_store::is_always_spelled_out;
use regex::bytes::Regex;
use regex_syntax::{
    ParserBuilder,
    hir::{Class, Hir, HirKind, Repetition},
};

/// A shorter part would be in every block.
const SHORTEST_PART: usize = 3;

/// A regular expression is not valid.
#[derive(Clone, Debug, thiserror::Error)]
#[error(transparent)]
pub struct BadRegex(pub(super) regex::Error);

pub(super) struct Pattern {
    pub whole: Regex,
    /// Every match has a match of this in it, which no format escapes.
    pub part: Option<Regex>,
}

impl Pattern {
    pub fn new(text: &str) -> Result<Self, BadRegex> {
        let whole = Regex::new(text).map_err(BadRegex)?;
        let tree = ParserBuilder::new().utf8(false).build().parse(text).ok();
        let part = tree.as_ref().and_then(required).filter(|part| length(part) >= SHORTEST_PART);
        Ok(Self { whole, part: part.and_then(|part| Regex::new(&part.to_string()).ok()) })
    }

    /// A byte that is not UTF-8 also counts as U+FFFD, so that `.` matches it.
    pub fn is_match(&self, command: &[u8]) -> bool {
        let is_utf8 = || command.is_ascii() || command.is_utf8();
        self.whole.is_match(command)
            || (!is_utf8() && self.whole.is_match(command.to_str_lossy().as_bytes()))
    }
}

fn length(tree: &Hir) -> usize {
    tree.properties().minimum_len().unwrap_or(0)
}

/// The longest part of `tree` that every match has, and that matches only plain bytes.
fn required(tree: &Hir) -> Option<Hir> {
    match tree.kind() {
        _ if is_plain(tree) => Some(tree.clone()),
        HirKind::Literal(literal) => {
            let runs = literal.0.split(|&byte| !is_always_spelled_out(byte));
            runs.max_by_key(|run| run.len()).map(Hir::literal)
        }
        HirKind::Capture(group) => required(&group.sub),
        HirKind::Repetition(Repetition { min: 1.., sub, .. }) => required(sub),
        HirKind::Alternation(branches) => {
            Some(Hir::alternation(branches.iter().map(required).collect::<Option<_>>()?))
        }
        HirKind::Concat(parts) => {
            let runs = parts.split(|part| !is_plain(part)).map(|run| Hir::concat(run.to_vec()));
            runs.chain(parts.iter().filter_map(required)).max_by_key(length)
        }
        _ => None,
    }
}

/// An anchor is not, since a command starts after a header.
fn is_plain(tree: &Hir) -> bool {
    let are_plain = |first: u32, last: u32| {
        (first..=last).all(|code| u8::try_from(code).is_ok_and(is_always_spelled_out))
    };
    match tree.kind() {
        HirKind::Look(_) => false,
        HirKind::Literal(literal) => literal.0.iter().all(|&byte| is_always_spelled_out(byte)),
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().all(|range| are_plain(range.start().into(), range.end().into()))
        }
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().all(|range| are_plain(range.start().into(), range.end().into()))
        }
        kind => kind.subs().iter().all(is_plain),
    }
}
