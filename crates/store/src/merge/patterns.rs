//! Which masked commands a command fits: those that masking some of its text would give.

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use foldhash::HashMap;
use memchr::memmem;

use crate::MASK;

pub(super) fn has_mask(command: &[u8]) -> bool {
    memchr::memchr_iter(b'*', command).any(|at| command[at..].starts_with(MASK.as_bytes()))
}

/// Whether a masked command has nothing but masks and blanks, so that anything would fit it.
pub(super) fn is_bare(masked: &[u8]) -> bool {
    pieces(masked).iter().all(|piece| piece.trim_ascii().is_empty())
}

/// The text around the masks.
fn pieces(masked: &[u8]) -> Vec<&[u8]> {
    let mut start = 0;
    let ends = memmem::find_iter(masked, MASK).chain([masked.len()]);
    ends.map(|end| &masked[std::mem::replace(&mut start, end + MASK.len())..end]).collect()
}

/// Some masked commands. Each is filed under its rarest piece, so a command is tried against few.
pub(super) struct Patterns<'a> {
    pieces: Vec<Vec<&'a [u8]>>,
    /// Finds the pieces that they are filed under.
    finder: AhoCorasick,
    filed: Vec<Vec<usize>>,
}

impl<'a> Patterns<'a> {
    pub fn new(masked: impl Iterator<Item = &'a [u8]>) -> std::io::Result<Self> {
        let pieces: Vec<_> = masked.map(pieces).collect();
        let mut uses = HashMap::<_, usize>::default();
        pieces.iter().flatten().for_each(|&piece| *uses.entry(piece).or_default() += 1);
        let mut filed = HashMap::<_, Vec<_>>::default();
        for (index, own) in pieces.iter().enumerate() {
            let rarest = own.iter().copied().min_by_key(|piece| {
                (piece.is_empty(), uses[piece], std::cmp::Reverse(piece.len()))
            });
            filed.entry(rarest.unwrap_or_default()).or_default().push(index);
        }
        let (keys, filed): (Vec<_>, _) = filed.into_iter().unzip();
        // The default kind needs a kilobyte for each byte of the pieces.
        let finder = AhoCorasick::builder().kind(Some(AhoCorasickKind::ContiguousNFA)).build(keys);
        Ok(Self { pieces, finder: finder.map_err(std::io::Error::other)?, filed })
    }

    /// The indexes of those that `command` fits, in order.
    pub fn fitting(&self, command: &[u8]) -> Vec<usize> {
        let found = self.finder.find_overlapping_iter(command);
        let mut keys: Vec<_> = found.map(|key| key.pattern().as_usize()).collect();
        keys.sort_unstable();
        keys.dedup();
        let likely = keys.into_iter().flat_map(|key| &self.filed[key]).copied();
        let mut fitting: Vec<_> = likely.filter(|&at| fits(command, &self.pieces[at])).collect();
        fitting.sort_unstable();
        fitting
    }
}

/// Each mask stands for at least one byte.
fn fits(command: &[u8], pieces: &[&[u8]]) -> bool {
    let [first, middle @ .., last] = pieces else { return false };
    let hidden = command.strip_prefix(*first).and_then(|rest| rest.strip_suffix(*last));
    let after =
        |rest: &'_ [u8], piece: &[u8]| Some(1 + memmem::find(rest.get(1..)?, piece)? + piece.len());
    hidden
        .and_then(|all| middle.iter().try_fold(all, |rest, it| Some(&rest[after(rest, it)?..])))
        .is_some_and(|rest| !rest.is_empty())
}

/// The command with the masks of both: `a *** y` and `a x ***` give `a *** ***`. A mask stands for
/// at most one word here, and the two must have some text in common.
pub(super) fn with_both_masks<'a>(mut one: &'a [u8], mut other: &'a [u8]) -> Option<Vec<u8>> {
    let (mask, mut both, mut have_common_text) = (MASK.as_bytes(), Vec::new(), false);
    while !(one.is_empty() && other.is_empty()) {
        if other.starts_with(mask) {
            (one, other) = (other, one);
        }
        if let Some(rest) = one.strip_prefix(mask) {
            let is_hidden = |&byte: &&u8| Some(byte) != rest.first() && !byte.is_ascii_whitespace();
            let hidden = Some(other.iter().take_while(is_hidden).count()).filter(|&it| it > 0)?;
            both.extend(mask);
            (one, other) = (rest, &other[hidden..]);
        } else {
            let &byte = one.first().filter(|&byte| Some(byte) == other.first())?;
            both.push(byte);
            have_common_text |= !byte.is_ascii_whitespace();
            (one, other) = (&one[1..], &other[1..]);
        }
    }
    have_common_text.then_some(both)
}
