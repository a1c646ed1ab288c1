//! Which commands a list keeps.

use std::{borrow::Cow, fmt, io, sync::Arc};

use super::ListDialect;
use crate::{Event, History, Query};

type Rule = dyn Fn(&[u8], Option<&[u8]>) -> bool + Send + Sync;
type Test = dyn Fn(&[u8]) -> bool + Send + Sync;
type Rewrite = dyn Fn(&[u8]) -> Vec<Cow<'_, [u8]>> + Send + Sync;

/// The rules of a [`List`](crate::List). The default keeps everything.
#[derive(Clone, Default)]
pub struct Policy {
    pub(super) size: Option<usize>,
    pub(super) duplicates: Duplicates,
    pub(super) leading_space: LeadingSpace,
    pub(super) dialect: ListDialect,
    pub(super) is_unique: bool,
    pub(super) saves_unique: bool,
    pub(super) expiry_reach: Option<usize>,
    pub(super) unsaved: Option<Arc<Test>>,
    ignore: Option<Arc<Rule>>,
    linger: Option<Arc<Test>>,
    rewrite: Option<Arc<Rewrite>>,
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

/// What a shell's own hook, such as `zshaddhistory`, has decided about one command.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Keep {
    /// The policy decides.
    #[default]
    Usual,
    /// It stays in the list until the next command, and is never saved.
    Lingering,
    /// It stays in the list, if the policy wants it, but is never saved.
    NeverSaved,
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

    /// Lets each command for which `rule` is true [linger](LeadingSpace::Linger), as `HIST_NO_STORE` does.
    #[must_use]
    pub fn lingering(self, rule: impl Fn(&[u8]) -> bool + Send + Sync + 'static) -> Self {
        Self { linger: Some(Arc::new(rule)), ..self }
    }

    /// Keeps each command for which `rule` is true in the list but out of files, as `HISTORY_IGNORE` does.
    #[must_use]
    pub fn not_saving(self, rule: impl Fn(&[u8]) -> bool + Send + Sync + 'static) -> Self {
        Self { unsaved: Some(Arc::new(rule)), ..self }
    }

    /// Records a typed command as the events that `rule` makes of it, which may be none or several.
    #[must_use]
    pub fn rewriting(
        self,
        rule: impl Fn(&[u8]) -> Vec<Cow<'_, [u8]>> + Send + Sync + 'static,
    ) -> Self {
        Self { rewrite: Some(Arc::new(rule)), ..self }
    }

    /// Sets which shell the list imitates.
    #[must_use]
    pub fn with_dialect(self, dialect: ListDialect) -> Self {
        Self { dialect, ..self }
    }

    /// Drops older copies also of events that were not typed, as `HIST_IGNORE_ALL_DUPS` does.
    #[must_use]
    pub fn with_unique_events(self, is_unique: bool) -> Self {
        Self { is_unique, ..self }
    }

    /// Drops older copies when a file is [sifted](Self::sift), as `HIST_SAVE_NO_DUPS` does.
    #[must_use]
    pub fn with_unique_saving(self, saves_unique: bool) -> Self {
        Self { saves_unique, ..self }
    }

    /// Lets a full list or file drop older copies first, as `HIST_EXPIRE_DUPS_FIRST` does.
    /// As in zsh, a list looks for one past as many other events as the file may hold.
    #[must_use]
    pub fn expiring_copies_first(self, file_size: Option<usize>) -> Self {
        Self { expiry_reach: Some(file_size.unwrap_or(usize::MAX)), ..self }
    }

    /// The events that a typed command [becomes](Self::rewriting), for a store other than a [`List`](crate::List).
    pub fn as_recorded<'a>(&self, event: &'a Event<'_>) -> Vec<Event<'a>> {
        event.in_parts(self.rewritten(event.command()))
    }

    pub(super) fn rewritten<'a>(&self, command: &'a [u8]) -> Vec<Cow<'a, [u8]>> {
        self.rewrite.as_ref().map_or_else(|| vec![command.into()], |rewrite| rewrite(command))
    }

    /// Whether `event` is one to go straight into the file that `history` reads.
    pub fn admits(&self, event: &Event<'_>, history: &dyn History) -> io::Result<bool> {
        Ok(!self.lingers(event) && self.saves(event.command()) && self.wants(event, history)?)
    }

    /// Whether `event` is one to be kept, judged against `history`, which is only read if a rule needs it.
    pub(super) fn wants(&self, event: &Event<'_>, history: &dyn History) -> io::Result<bool> {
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
    pub fn erases_older(&self) -> bool {
        matches!(self.duplicates, Duplicates::EraseOlder | Duplicates::IgnoreRepeatAndEraseOlder)
    }

    pub(super) fn ignores_repeat(&self) -> bool {
        matches!(self.duplicates, Duplicates::IgnoreRepeat | Duplicates::IgnoreRepeatAndEraseOlder)
    }

    pub(super) fn saves(&self, command: &[u8]) -> bool {
        self.unsaved.as_ref().is_none_or(|rule| !rule(command))
    }

    pub(super) fn lingers(&self, event: &Event<'_>) -> bool {
        (self.leading_space == LeadingSpace::Linger && self.is_private(event))
            || self.linger.as_ref().is_some_and(|rule| rule(event.command()))
    }

    fn is_private(&self, event: &Event<'_>) -> bool {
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
