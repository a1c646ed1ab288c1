//! Two machines may each have masked another secret in the same command.

use crate::MASK;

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
