//! The digits that stamps are made of.

/// The number at the start of `text`, and the rest. One too large is the largest.
pub(crate) fn number(text: &[u8]) -> Option<(u64, &[u8])> {
    let (value, length) =
        atoi_simd::parse_prefix_pos::<u64, false>(text).ok().or_else(|| long_number(text))?;
    Some((value, &text[length..]))
}

/// One that has more digits than a `u64`, of which the first may be zeros.
fn long_number(text: &[u8]) -> Option<(u64, usize)> {
    let length = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let digits = str::from_utf8(&text[..length]).ok().filter(|digits| !digits.is_empty())?;
    Some((digits.parse().unwrap_or(u64::MAX), length))
}

/// The number that is the whole of the first line of `text`. A copy from a terminal may have
/// blanks after it, which count for nothing if the number is as long as a time.
pub(crate) fn number_line(text: &[u8]) -> Option<u64> {
    let (value, rest) = number(text)?;
    let after_blanks = || rest.iter().find(|byte| !matches!(byte, b' ' | b'\t'));
    let ends_line = matches!(rest, [] | [b'\n', ..])
        || (text.len() - rest.len() >= 9 && matches!(after_blanks(), None | Some(b'\n')));
    ends_line.then_some(value)
}
