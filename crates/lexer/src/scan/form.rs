//! How a reference begins. Some dialects allow a form in one place and not in another.

/// What follows the `!`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// `!!`, `!$`, `!^`, `!*`, `!:1`, `!-2`, `!?str`
    Symbol,
    /// `!#`
    CurrentLine,
    /// `!3`, but not `!0`, since no event has that number.
    Number,
    /// `!str`, and all else.
    Other,
    /// A `!:`, `!-` or `!?` with nothing that completes it.
    Incomplete,
}

impl Form {
    /// `text` starts with the `!`.
    pub(super) fn of(text: &[u8]) -> Self {
        match *text {
            [bang, next, ..] if next == bang => Self::Symbol,
            [_, b'$' | b'^' | b'*', ..] | [_, b'-', b'0'..=b'9', ..] => Self::Symbol,
            [_, b':', next, ..] if next.is_ascii_alphanumeric() || b"^$*%-&".contains(&next) => {
                Self::Symbol
            }
            [_, b'?', next, ..] if !next.is_ascii_whitespace() => Self::Symbol,
            [_, b':' | b'-' | b'?', ..] => Self::Incomplete,
            [_, b'#', ..] => Self::CurrentLine,
            [_, b'1'..=b'9', ..] => Self::Number,
            _ => Self::Other,
        }
    }
}
