//! Carries bytes that are not UTF-8 through the line editor, which would fail at the first.
//!
//! Each such byte travels as one of the last 128 private characters of Unicode.

/// The stand-in of the byte `b` is this plus `b`.
const STAND_INS: u32 = 0x10_FF00;

/// Turns keys into UTF-8.
#[derive(Default)]
pub struct Encoder {
    /// The start of a character.
    pending: Vec<u8>,
}

impl Encoder {
    /// Gives what is complete after one more byte.
    pub fn push(&mut self, byte: u8) -> String {
        self.pending.push(byte);
        let mut text = String::new();
        while !self.pending.is_empty() {
            match str::from_utf8(&self.pending) {
                Err(error) if error.error_len().is_none() => break,
                Ok(whole) if whole.chars().all(|character| byte_behind(character).is_none()) => {
                    text += whole;
                    self.pending.clear();
                }
                _ => text.extend(char::from_u32(STAND_INS + u32::from(self.pending.remove(0)))),
            }
        }
        text
    }
}

/// The bytes that were typed for an edited `line`.
pub fn decoded(line: &str) -> Vec<u8> {
    let bytes = |character: char| match byte_behind(character) {
        Some(byte) => vec![byte],
        None => character.to_string().into_bytes(),
    };
    line.chars().flat_map(bytes).collect()
}

/// `bytes` as a line to edit.
pub fn encoded(bytes: &[u8]) -> String {
    let mut encoder = Encoder::default();
    // The newline ends a character that is cut short.
    let mut text: String = bytes.iter().chain(b"\n").map(|&byte| encoder.push(byte)).collect();
    text.pop();
    text
}

fn byte_behind(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(STAND_INS)?).ok().filter(|byte| !byte.is_ascii())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_bytes_come_back_and_text_is_unchanged() {
        let stand_in = "\u{10ffe9}".as_bytes();
        for bytes in [b"caf\xe9\n", &b"\xe2\x82x\xff\xc3\xc3\xa9"[..], b"cut\xf0\x9f", stand_in] {
            assert_eq!(decoded(&encoded(bytes)), bytes);
        }
        assert_eq!(encoded("café €\x1b".as_bytes()), "café €\x1b");
    }
}
