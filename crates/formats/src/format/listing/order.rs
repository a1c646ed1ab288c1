//! Which way the numbers or the times of a listing run.

/// How often the values rise from one to the next, and how often they fall.
pub(super) fn rises_and_falls(values: impl Iterator<Item = u64> + Clone) -> (usize, usize) {
    values.clone().zip(values.skip(1)).fold((0, 0), |(rises, falls), (one, next)| {
        (rises + usize::from(one < next), falls + usize::from(one > next))
    })
}
