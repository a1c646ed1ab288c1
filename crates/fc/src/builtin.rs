//! The builtins by name.

/// Which builtin is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Builtin {
    /// `fc`, which tcsh does not have.
    Fc,
    /// `history`.
    History,
    /// zsh's `r`. In bash it is the customary alias for `fc -s`.
    R,
}

impl Builtin {
    /// Its name in the shell.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fc => "fc",
            Self::History => "history",
            Self::R => "r",
        }
    }

    /// The builtin of this name.
    pub fn named(name: impl AsRef<[u8]>) -> Option<Self> {
        [Self::Fc, Self::History, Self::R]
            .into_iter()
            .find(|it| it.name().as_bytes() == name.as_ref())
    }
}
