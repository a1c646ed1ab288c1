//! Commands made from templates, so that no token is in the repository.

use std::ops::Range;

const DIGITS: &str = "0123456789";
const SMALL: &str = "abcdefghijklmnopqrstuvwxyz";
const CAPITALS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

pub struct Sample {
    pub command: String,
    pub secrets: Vec<Range<usize>>,
}

impl Sample {
    /// In the template, each secret stands between `«` and `»`, and `{20a}` is 20 random characters
    /// of the alphabet `a`.
    pub fn new(template: &str, random: &mut fastrand::Rng) -> Self {
        let (mut command, mut secrets, mut start) = (String::new(), Vec::new(), 0);
        let mut rest = template.chars();
        while let Some(character) = rest.next() {
            match (character, gap(rest.as_str())) {
                ('«', _) => start = command.len(),
                ('»', _) => secrets.push(start..command.len()),
                ('{', Some((length, alphabet, after))) => {
                    command.extend((0..length).filter_map(|_| random.choice(&alphabet)));
                    rest = after.chars();
                }
                _ => command.push(character),
            }
        }
        Self { command, secrets }
    }
}

/// The length and alphabet of `20a}`, and the text after it.
fn gap(text: &str) -> Option<(usize, Vec<char>, &str)> {
    let (inside, after) = text.split_once('}')?;
    let (length, name) = inside.split_at_checked(inside.len().checked_sub(1)?)?;
    let alphabet: &[&str] = match name {
        "d" => &[DIGITS],
        "h" => &[DIGITS, "abcdef"],
        "H" => &[DIGITS, "ABCDEF"],
        "l" => &[DIGITS, SMALL],
        "U" => &[DIGITS, CAPITALS],
        "a" => &[DIGITS, SMALL, CAPITALS],
        "u" => &[DIGITS, SMALL, CAPITALS, "-_"],
        "b" => &[DIGITS, SMALL, CAPITALS, "+/"],
        _ => return None,
    };
    Some((length.parse().ok()?, alphabet.concat().chars().collect(), after))
}
