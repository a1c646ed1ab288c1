//! Which commands a list keeps.

use std::{fmt, io, sync::Arc};

use crate::{Event, History, Query};

type Rule = dyn Fn(&[u8], Option<&[u8]>) -> bool + Send + Sync;

/// The rules of a [`List`](crate::List). The default keeps everything.
#[derive(Clone, Default)]
pub struct Policy {
    pub(super) size: Option<usize>,
    pub(super) duplicates: Duplicates,
    pub(super) leading_space: LeadingSpace,
    pub(super) ignore: Option<Arc<Rule>>,
}

/// What happens to a command that is in the list already.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Duplicates {
    /// It is added again.
    #[default]
    Keep,
    /// It is not added if it is the newest: `HIST_IGNORE_DUPS`, `ignoredups`, `histdup=prev`.
    IgnoreRepeat,
    /// It is not added: `histdup=all`.
    IgnoreAny,
    /// The older ones go: `erasedups`, `histdup=erase`.
    EraseOlder,
    /// Both `IgnoreRepeat` and `EraseOlder`: `HIST_IGNORE_ALL_DUPS`.
    IgnoreRepeatAndEraseOlder,
}

/// What happens to a command that was typed with a space before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LeadingSpace {
    /// It is like any other.
    #[default]
    Keep,
    /// It is not added: bash's `ignorespace`.
    Ignore,
    /// It stays until the next command, and is never saved: zsh's `HIST_IGNORE_SPACE`.
    Linger,
}

impl Policy {
    /// Keeps at most this many events, and always the newest: `HISTSIZE`, tcsh's `history`.
    #[must_use]
    pub fn with_size(self, size: Option<usize>) -> Self {
        Self { size, ..self }
    }

    /// The most events that are kept.
    pub fn size(&self) -> Option<usize> {
        self.size
    }

    /// Sets the rule for duplicates.
    #[must_use]
    pub fn with_duplicates(self, duplicates: Duplicates) -> Self {
        Self { duplicates, ..self }
    }

    /// Sets the rule for a leading space.
    #[must_use]
    pub fn with_leading_space(self, leading_space: LeadingSpace) -> Self {
        Self { leading_space, ..self }
    }

    /// Leaves out each command for which `rule` is true, as `HISTIGNORE` does. It also gets the command before.
    #[must_use]
    pub fn ignoring(
        self,
        rule: impl Fn(&[u8], Option<&[u8]>) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self { ignore: Some(Arc::new(rule)), ..self }
    }

    /// Whether `event` is one to be saved, judged against `history`, which is only read if a rule needs it.
    pub(crate) fn admits(&self, event: &Event<'_>, history: &dyn History) -> io::Result<bool> {
        let command = event.command();
        let previous = if self.ignore.is_some() || self.duplicates != Duplicates::Keep {
            history.recent(1)?
        } else {
            None
        };
        let is_duplicate = match self.duplicates {
            Duplicates::Keep | Duplicates::EraseOlder => false,
            Duplicates::IgnoreRepeat | Duplicates::IgnoreRepeatAndEraseOlder => {
                previous.as_deref() == Some(command)
            }
            Duplicates::IgnoreAny => {
                history.search(Query::Prefix(command), &mut |other| other == command)?.is_some()
            }
        };
        let is_ignored =
            self.ignore.as_ref().is_some_and(|rule| rule(command, previous.as_deref()));
        Ok(!(is_duplicate
            || is_ignored
            || self.is_private(event)
            || command.trim_ascii().is_empty()))
    }

    /// Whether adding a command removes its older copies.
    pub(crate) fn erases_older(&self) -> bool {
        matches!(self.duplicates, Duplicates::EraseOlder | Duplicates::IgnoreRepeatAndEraseOlder)
    }

    pub(super) fn is_private(&self, event: &Event<'_>) -> bool {
        self.leading_space != LeadingSpace::Keep && event.literal().starts_with(b" ")
    }
}

impl fmt::Debug for Policy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { size, duplicates, leading_space, .. } = self;
        f.debug_struct("Policy")
            .field("size", size)
            .field("duplicates", duplicates)
            .field("leading_space", leading_space)
            .finish_non_exhaustive()
    }
}
