/// Below this length a plain loop is done before `memchr` has set itself up.
const SHORT: usize = 16;

/// The first place of either byte.
#[inline]
pub(crate) fn find_either(one: u8, other: u8, text: &[u8]) -> Option<usize> {
    if text.len() < SHORT {
        text.iter().position(|&byte| byte == one || byte == other)
    } else {
        memchr::memchr2(one, other, text)
    }
}
