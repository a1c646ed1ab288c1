//! Deleting what was found: a plan that can be shown, cut down, and then carried out as it stands.

mod approved;
mod change;
mod entry;
mod forget;
mod report;

use std::{fmt, mem};

pub use self::{approved::Approved, change::Change, forget::to_forget, report::Deleted};
use self::{change::Plan, entry::Entry};
use crate::{Findings, findings::Examined, scope::Role};

/// What is done to a command with a secret in it. One that another selector picks always goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    /// It goes.
    Remove,
    /// It stays, with `***` in the secret's place.
    Mask,
}

/// The changes that would take some [`Findings`] out of their files.
///
/// A secret goes only from where it was found. If the selection
/// [is about secrets](crate::Selection::is_about_secrets), no backup is kept, so show the
/// [`changes`](Self::changes) to the user first.
///
/// ```
/// use histx_search::{Deletion, Findings, Manner, Scope, Selection};
/// use histx_store::{Event, Format, HistoryFile};
///
/// # let folder = tempfile::tempdir()?;
/// let file = HistoryFile::new(folder.path().join(".zsh_history"), Format::Zsh);
/// file.append(&["mysql -pairflow", "cd airflow"].map(Event::new))?;
///
/// let (scope, selection) = (Scope::of([file]), Selection::default().secrets());
/// let approved = Deletion::new(Findings::new(&scope, &selection), Manner::Mask).approve();
/// assert_eq!(approved.mentions().map(|it| it.command()).collect::<Vec<_>>(), [b"cd ***"]);
/// let deleted = approved.carry_out();
/// assert_eq!((deleted.masked(), deleted.mentions_left()), (1, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Deletion<'a> {
    /// Only the files that cannot be changed still have their selected events here.
    findings: Findings<'a>,
    manner: Manner,
    plan: Plan,
}

impl<'a> Deletion<'a> {
    /// Nothing is read or written.
    pub fn new(mut findings: Findings<'a>, manner: Manner) -> Self {
        let take = |examined: &mut Examined<'_>| match (
            examined.can_be_changed(),
            &mut examined.content,
        ) {
            (true, Some(Ok(content))) => mem::take(&mut content.selected),
            _ => Vec::new(),
        };
        let selected: Vec<_> = findings.files.iter_mut().map(take).collect();
        let entries = findings.files.iter().zip(selected).map(|(examined, selected)| {
            let is_chosen = examined.source.role == Role::Chosen;
            selected
                .into_iter()
                .map(|it| Entry::of_selected(it, &findings, manner, is_chosen))
                .collect()
        });
        Self { plan: Plan(entries.collect()), findings, manner }
    }

    /// File by file, oldest first.
    pub fn changes(&self) -> impl Iterator<Item = Change<'_>> {
        self.plan.changes(&self.findings)
    }

    /// Keeps only the changes that are accepted. It asks once about each command.
    ///
    /// # Errors
    /// If `accepts` fails.
    pub fn review<E>(
        &mut self,
        accepts: impl FnMut(&Change<'_>) -> Result<bool, E>,
    ) -> Result<(), E> {
        self.plan.review(&self.findings, accepts)
    }

    /// Looks for the other commands that have the text of an accepted secret.
    pub fn approve(self) -> Approved<'a> {
        Approved::of(self)
    }

    /// Makes the changes, and leaves those other commands alone.
    pub fn carry_out(self) -> Deleted {
        self.approve().carry_out()
    }
}

impl fmt::Debug for Deletion<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.changes()).finish()
    }
}
