use super::{Designators, Lookup, Modifiers, Quoting, Recording, References, WordSplitting};
use crate::switch::Switches;

/// The rules of one dialect.
#[derive(Debug)]
#[non_exhaustive]
pub struct Rules {
    pub(crate) switches: Switches,
    pub(crate) on_by_default: Switches,
    pub(crate) quoting: Quoting,
    pub(crate) references: References,
    pub(crate) words: WordSplitting,
    pub(crate) recording: Recording,
    /// How an event is found.
    pub lookup: Lookup,
    /// What a word designator gives.
    pub designators: Designators,
    /// Which modifiers exist, and how they act.
    pub modifiers: Modifiers,
    /// Whose builtins and messages the dialect has.
    pub builtins: Builtins,
    /// What becomes of a command of several lines when one of them fails or has `:p`.
    pub dropped_on_failure: Dropped,
}

/// Whose `fc`, `history` and messages the dialect has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtins {
    /// Those of zsh.
    Zsh,
    /// Those of bash.
    Bash,
    /// Those of tcsh.
    Tcsh,
}

/// What is not run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dropped {
    /// That line alone.
    Line,
    /// The whole command.
    Command,
}
