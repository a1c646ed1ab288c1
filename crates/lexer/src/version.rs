//! Reads the version that a shell prints.

use std::fmt;

/// The numbers of the first `N.N` or longer in `text`, such as `zsh 5.9.0.3-test (x86_64-linux)`.
pub(crate) fn numbers(text: &str) -> Result<Vec<u32>, BadVersion> {
    let candidates = text.split(|character: char| !character.is_ascii_digit() && character != '.');
    candidates
        .map(|digits| digits.split('.').map_while(|number| number.parse().ok()).collect::<Vec<_>>())
        .find(|numbers| numbers.len() > 1)
        .or_else(|| Some(vec![text.trim().parse().ok()?, 0]))
        .ok_or_else(|| BadVersion(text.to_owned()))
}

/// A text with no version number in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BadVersion(String);

impl fmt::Display for BadVersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} is not a version: write it as the shell does, such as 5.3", self.0)
    }
}

impl std::error::Error for BadVersion {}
