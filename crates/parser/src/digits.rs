/// The value of the digits in `text`.
pub(crate) fn number(text: &[u8]) -> u64 {
    let digits = text.iter().filter(|byte| byte.is_ascii_digit());
    digits.fold(0, |value, digit| value.saturating_mul(10).saturating_add(u64::from(digit - b'0')))
}

pub(crate) fn index(text: &[u8]) -> usize {
    usize::try_from(number(text)).unwrap_or(usize::MAX)
}
