//! The bounds that make every expansion end: modifiers can double a text, or repeat for ever.

const MIB: usize = 1 << 20;

/// One of the bounds that make every expansion end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// The length of a line, or of a result.
    #[error("the text is too long: the limit is {} MiB", self.most() / MIB)]
    Length,
    /// How deep quotes and substitutions go.
    #[error("the nesting is too deep: the limit is {} levels", self.most())]
    Nesting,
    /// The bytes that one line may have read and written for it.
    #[error("this takes too much work: the limit is {} MiB of text processed", self.most() / MIB)]
    Work,
}

impl Limit {
    /// The largest value that is allowed.
    pub const fn most(self) -> usize {
        match self {
            Self::Length => 16 * MIB,
            Self::Nesting => 10_000,
            Self::Work => 128 * MIB,
        }
    }

    /// Holds `amount` against this limit.
    ///
    /// # Errors
    ///
    /// The limit itself, if `amount` is past it.
    pub fn check(self, amount: usize) -> Result<(), Self> {
        if amount > self.most() { Err(self) } else { Ok(()) }
    }
}

/// The work done so far for one line or word.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    spent: usize,
}

impl Budget {
    /// In bytes.
    pub fn spent(&self) -> usize {
        self.spent
    }

    /// Counts a pass over `bytes`, or work that takes about as long.
    ///
    /// # Errors
    ///
    /// [`Limit::Work`], once the sum is past it.
    #[inline]
    pub fn spend(&mut self, bytes: usize) -> Result<(), Limit> {
        self.spent = self.spent.saturating_add(bytes);
        Limit::Work.check(self.spent)
    }
}
