use std::{fmt, str::FromStr};

/// The shell whose rules apply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// zsh 5.9.
    #[default]
    Zsh,
    /// bash 5.2.
    Bash,
    /// tcsh 6.24.
    Tcsh,
    /// tcsh with two classic rules: `!3d` is event 3 and then `d`, and a reference takes one modifier.
    Csh,
    /// zsh's references, with the quoting, comments and words of fish.
    Fish,
    /// zsh's references, with the quoting, comments and words of nushell.
    Nu,
    /// For a REPL that is not a shell, such as an SQL prompt. Words are split at blanks, a reference
    /// must start a word, and `!text` and `^old^new` must start the line. Any other `!` is text.
    Plain,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Dialect] =
        &[Self::Zsh, Self::Bash, Self::Tcsh, Self::Csh, Self::Fish, Self::Nu, Self::Plain];

    /// The name of the shell's program, or `plain`, which [`FromStr`] reads back.
    pub fn name(self) -> &'static str {
        match self {
            Self::Zsh => "zsh",
            Self::Bash => "bash",
            Self::Tcsh => "tcsh",
            Self::Csh => "csh",
            Self::Fish => "fish",
            Self::Nu => "nu",
            Self::Plain => "plain",
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Dialect {
    type Err = UnknownDialect;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let known = Self::ALL.iter().find(|dialect| dialect.name() == name);
        known.copied().ok_or_else(|| UnknownDialect(name.to_owned()))
    }
}

/// A name that is not one of [`Dialect::ALL`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown dialect {0:?}: use one of {names}", names = Dialect::ALL.iter().map(|it| it.name()).collect::<Vec<_>>().join(", "))]
pub struct UnknownDialect(String);
