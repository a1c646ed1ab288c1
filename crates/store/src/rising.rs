//! The longest rising subsequence.

/// As many of the `items` as can be kept, in order, if each must be `above` the one before.
pub(crate) fn longest_rising<T: Copy>(items: &[T], above: impl Fn(T, T) -> bool) -> Vec<T> {
    // `ends[n]` is the lowest item that a rising sequence of n + 1 ends in.
    let (mut ends, mut before) = (Vec::<usize>::new(), Vec::with_capacity(items.len()));
    for (index, &item) in items.iter().enumerate() {
        let length = ends.partition_point(|&end| above(item, items[end]));
        before.push(length.checked_sub(1).map(|shorter| ends[shorter] as u32));
        match ends.get_mut(length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let backwards = std::iter::successors(ends.pop(), |&at| before[at].map(|it| it as usize));
    let mut rising: Vec<_> = backwards.map(|index| items[index]).collect();
    rising.reverse();
    rising
}
