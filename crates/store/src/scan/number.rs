//! The digits that stamps are made of.

/// The number at the start of `text`, and the rest. One too large is the largest.
#[inline(always)]
pub(crate) fn number(text: &[u8]) -> Option<(u64, &[u8])> {
    let (mut value, mut rest) = (0_u64, text);
    // A stamp has ten digits, and a file has millions of stamps: take eight at once.
    if let Some((eight, after)) = text.split_first_chunk::<8>() {
        let digits = u64::from_le_bytes(*eight) ^ 0x3030_3030_3030_3030;
        if (digits | digits.wrapping_add(0x0606_0606_0606_0606)) & 0xf0f0_f0f0_f0f0_f0f0 == 0 {
            let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
            let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
            (value, rest) = ((fours & 0xffff) * 10_000 + (fours >> 32), after);
        }
    }
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        (value, rest) = (value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0')), after);
    }
    match text.len() - rest.len() {
        0 => None,
        1..20 => Some((value, rest)),
        length => Some((str::from_utf8(&text[..length]).ok()?.parse().unwrap_or(u64::MAX), rest)),
    }
}

/// The number that is the whole of the first line of `text`. A copy from a terminal may have
/// blanks after it, which count for nothing if the number is as long as a time.
#[inline]
pub(crate) fn number_line(text: &[u8]) -> Option<u64> {
    let (value, rest) = number(text)?;
    let after_blanks = || rest.iter().find(|byte| !matches!(byte, b' ' | b'\t'));
    let ends_line = matches!(rest, [] | [b'\n', ..])
        || (text.len() - rest.len() >= 9 && matches!(after_blanks(), None | Some(b'\n')));
    ends_line.then_some(value)
}
