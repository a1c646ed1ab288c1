//! Tests on every byte of a command.

/// Tests sixteen bytes at a time, which the compiler does in a few vector instructions.
#[inline]
pub(crate) fn any_byte(text: &[u8], test: impl Fn(u8) -> bool) -> bool {
    let has_one = |bytes: &[u8; 16]| bytes.iter().fold(false, |any, &byte| any | test(byte));
    match text.last_chunk() {
        Some(last) => text.as_chunks().0.iter().any(has_one) || has_one(last),
        None => text.iter().any(|&byte| test(byte)),
    }
}

pub(crate) fn is_utf8(text: &[u8]) -> bool {
    !any_byte(text, |byte| !byte.is_ascii()) || str::from_utf8(text).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_is_seen_at_every_place_in_every_length() {
        for length in 0..200 {
            let mut text = vec![b'a'; length];
            assert!(!any_byte(&text, |byte| byte != b'a') && is_utf8(&text));
            for place in 0..length {
                text.fill(b'a');
                text[place] = 0xc3;
                assert!(any_byte(&text, |byte| byte != b'a'), "{place} of {length}");
                assert!(!is_utf8(&text), "{place} of {length}");
            }
        }
    }
}
