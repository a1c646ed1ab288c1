/// Below this length a plain loop is done before `memchr` has set itself up.
const SHORT: usize = 16;

/// The first place of either byte.
pub(crate) fn find_either(one: u8, other: u8, text: &[u8]) -> Option<usize> {
    if text.len() < SHORT {
        text.iter().position(|&byte| byte == one || byte == other)
    } else {
        memchr::memchr2(one, other, text)
    }
}

/// Whether either byte is there. References tend to be at the end of a line, so it looks there first.
#[inline]
pub(crate) fn contains_either(one: u8, other: u8, text: &[u8]) -> bool {
    if text.len() < SHORT {
        text.iter().rev().any(|&byte| byte == one || byte == other)
    } else {
        memchr::memchr2(one, other, text).is_some()
    }
}
