//! Tests on every byte of a command.

/// Whether any byte passes `test`. It tests sixteen bytes at a time, which the compiler does in a few vector instructions. It takes four
/// such chunks at once, which may overlap, since the CPU cannot foresee the length of a command.
pub fn any_byte(text: &[u8], test: impl Fn(u8) -> bool) -> bool {
    let Some(last) = text.len().checked_sub(16) else { return text.iter().any(|&byte| test(byte)) };
    (0..text.len()).step_by(64).any(|start| {
        let chunks = [0, 16, 32, 48].map(|offset| &text[last.min(start + offset)..][..16]);
        let column =
            |at: usize| chunks.iter().fold(0, |any, chunk| any | u8::from(test(chunk[at])));
        std::array::from_fn(column) != [0; 16]
    })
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
