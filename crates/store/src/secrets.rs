//! Texts that must be left nowhere in a file.

use memchr::memmem;

/// Takes the place of a secret.
pub(crate) const MASK: &str = "***";

/// None is empty.
#[derive(Clone, Copy)]
pub(crate) struct Secrets<'a>(pub &'a [Vec<u8>]);

impl Secrets<'_> {
    pub fn are_in(self, text: &[u8]) -> bool {
        self.0.iter().any(|secret| memmem::find(text, secret).is_some())
    }

    /// For each byte, whether it is part of a secret.
    pub fn places(self, text: &[u8]) -> Vec<bool> {
        let mut is_hidden = vec![false; text.len()];
        for secret in self.0 {
            memmem::find_iter(text, secret)
                .for_each(|at| is_hidden[at..at + secret.len()].fill(true));
        }
        is_hidden
    }

    /// Secrets that overlap get one mask, so that no piece of either shows.
    pub fn masked(self, text: &[u8]) -> Vec<u8> {
        let (mut masked, mut rest) = (Vec::new(), text);
        for run in self.places(text).chunk_by(|one, next| one == next) {
            let (part, after) = rest.split_at(run.len());
            masked.extend_from_slice(if run[0] { MASK.as_bytes() } else { part });
            rest = after;
        }
        masked
    }
}
