//! Finds what two sequences of commands share, in order.
//!
//! A diff alone is easily misled by a history, which may be a few commands over and over. So long
//! shared stretches are found first, and the diff sees only what lies between them.

use std::{collections::HashSet, hash::Hash, ops::Range};

use imara_diff::{Algorithm, Diff, Interner, Token};

/// So many equal commands in a row are no accident.
const STRETCH: usize = 32;
/// The most commands between stretches that one diff sees.
const MOST_AT_ONCE: usize = 8_192;
/// With more, it sees so many of each side at a time.
const PIECE: usize = 256;

/// An index in each sequence.
pub(super) type Pair = (usize, usize);

/// Both indexes rise from each pair to the next.
pub(super) fn align(left: &[Token], right: &[Token]) -> Vec<Pair> {
    if left.is_empty() || right.is_empty() {
        return Vec::new();
    }
    let (stretches, mut pairs) = (shared_stretches(left, right), Vec::new());
    for (on_left, on_right, next) in gaps(&stretches, (left.len(), right.len())) {
        let between = common(&left[on_left.clone()], &right[on_right.clone()]);
        pairs.extend(between.iter().map(|pair| (on_left.start + pair.0, on_right.start + pair.1)));
        pairs.extend(next);
    }
    // An earlier merge may have spread one side through the other. Only what follows the last
    // stretch was typed since, and is new even if the same commands can be found further back.
    let Some(last) = stretches.last() else { return pairs };
    let shared = pairs.partition_point(|pair| pair <= last);
    let is_spread = if left.len() < right.len() { shared <= last.0 } else { shared <= last.1 };
    let as_a_whole = is_spread || is_repetitive(&left[last.0 + 1 - STRETCH..=last.0]);
    as_a_whole.then(|| contained(left, right)).flatten().unwrap_or(pairs)
}

/// A stretch such as `make` and `./a.out` over and over may have been matched in the wrong place.
fn is_repetitive(stretch: &[Token]) -> bool {
    stretch.windows(4).collect::<HashSet<_>>().len() < STRETCH / 3
}

fn shared_stretches(left: &[Token], right: &[Token]) -> Vec<Pair> {
    if left.len().min(right.len()) < STRETCH {
        return Vec::new();
    }
    let [left, right] = renumbered([left, right].map(|side| side.windows(STRETCH)));
    let mut pairs: Vec<Pair> = Vec::new();
    for (at_left, at_right) in diff(&left, &right) {
        // Windows overlap, and one may start inside the last on one side only.
        let taken = pairs.last().map_or(0, |last| {
            (last.0 + 1).saturating_sub(at_left).max((last.1 + 1).saturating_sub(at_right))
        });
        pairs.extend((taken..STRETCH).map(|offset| (at_left + offset, at_right + offset)));
    }
    pairs
}

/// The diff is quick because it may miss a little, which it must not when one side has all of the other.
fn common(left: &[Token], right: &[Token]) -> Vec<Pair> {
    contained(left, right).unwrap_or_else(|| {
        let [left, right] = renumbered([left, right].map(|side| side.iter().copied()));
        if left.len() + right.len() <= MOST_AT_ONCE {
            diff(&left, &right)
        } else {
            diff_in_pieces(&left, &right)
        }
    })
}

/// A diff of long sides that differ all along would take more than linear time.
fn diff_in_pieces(left: &[Token], right: &[Token]) -> Vec<Pair> {
    let shared = |side: &[Token], other: &[Token]| {
        let other: HashSet<_> = other.iter().collect();
        (0..side.len()).filter(|&at| other.contains(&side[at])).collect::<Vec<_>>()
    };
    let (on_left, on_right, mut pairs) = (shared(left, right), shared(right, left), Vec::new());
    let (mut ours, mut theirs) = (&on_left[..], &on_right[..]);
    while !ours.is_empty() && !theirs.is_empty() {
        let [our_piece, their_piece] = renumbered(
            [(left, ours), (right, theirs)]
                .map(|(side, rest)| rest.iter().take(PIECE).map(|&at| side[at])),
        );
        // What is found near the end of a piece may be due to the cut.
        let mut found = diff(&our_piece, &their_piece);
        found.retain(|pair| pair.0.max(pair.1) < PIECE * 3 / 4);
        pairs.extend(found.iter().map(|pair| (ours[pair.0], theirs[pair.1])));
        let done = found.last().map_or((PIECE / 2, PIECE / 2), |last| (last.0 + 1, last.1 + 1));
        (ours, theirs) =
            (ours.get(done.0..).unwrap_or_default(), theirs.get(done.1..).unwrap_or_default());
    }
    pairs
}

/// Where each of the shorter side is in the longer, if all are.
fn contained(left: &[Token], right: &[Token]) -> Option<Vec<Pair>> {
    let places = |short: &[Token], long: &[Token]| {
        let mut rest = 0..long.len();
        short.iter().map(|token| rest.find(|&at| long[at] == *token)).collect::<Option<Vec<_>>>()
    };
    if left.len() < right.len() {
        Some(places(left, right)?.into_iter().enumerate().collect())
    } else {
        Some(places(right, left)?.into_iter().zip(0..).collect())
    }
}

/// Numbers the distinct values from 0, since the diff makes tables as long as the greatest token.
fn renumbered<T: Hash + Eq>(sides: [impl ExactSizeIterator<Item = T>; 2]) -> [Vec<Token>; 2] {
    let mut tokens = Interner::new(sides[0].len() + sides[1].len());
    sides.map(|side| side.map(|value| tokens.intern(value)).collect())
}

fn diff(left: &[Token], right: &[Token]) -> Vec<Pair> {
    let mut diff = Diff::default();
    let tokens = left.iter().chain(right).map(|token| token.0 + 1).max().unwrap_or(0);
    diff.compute_with(Algorithm::Myers, left, right, tokens);
    let kept_left = (0..left.len()).filter(|&at| !diff.is_removed(at as u32));
    kept_left.zip((0..right.len()).filter(|&at| !diff.is_added(at as u32))).collect()
}

/// The runs of pairs that follow each other on both sides.
pub(super) fn runs(pairs: &[Pair]) -> impl Iterator<Item = &[Pair]> {
    pairs.chunk_by(|one, next| (one.0 + 1, one.1 + 1) == *next)
}

/// The indexes on each side that come before each pair, and then those after the last.
pub(super) fn gaps(
    pairs: &[Pair],
    lengths: Pair,
) -> impl Iterator<Item = (Range<usize>, Range<usize>, Option<Pair>)> {
    let mut from = (0, 0);
    pairs.iter().copied().map(Some).chain([None]).map(move |pair| {
        let to = pair.unwrap_or(lengths);
        let from = std::mem::replace(&mut from, (to.0 + 1, to.1 + 1));
        (from.0..to.0, from.1..to.1, pair)
    })
}
