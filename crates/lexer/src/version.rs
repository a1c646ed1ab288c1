//! Reads the version that a shell prints.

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
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a version: write it as the shell does, such as 5.3")]
pub struct BadVersion(String);
