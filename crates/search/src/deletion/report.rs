//! What came of a deletion.

use std::sync::Arc;

use histx_store::{Format, HistoryFile, Rewritten, Texts};

use super::entry::{Cut, Entry};
use crate::{
    Findings, LeftOut, Leftover, Reason, Scope, Selection,
    leftover::{has_in_events, in_untouched},
};

/// What a [`Deletion`](crate::Deletion) did, or in a dry run would do.
#[derive(Clone, Debug, Default)]
pub struct Deleted {
    removed: u64,
    masked: u64,
    refused: u64,
    mentions_left: u64,
    left_out: LeftOut,
    finds_secrets: bool,
    pub(super) spared: u64,
    pub(super) leftovers: Vec<Leftover>,
    pub(super) rewritten: Vec<Rewritten>,
    pub(super) cleaned: Vec<Format>,
    /// The secrets that went.
    pub(super) texts: Arc<Texts>,
}

impl Deleted {
    pub(super) fn of(findings: &Findings<'_>) -> Self {
        let (left_out, spared) = (findings.left_out, findings.spared);
        Self {
            left_out,
            spared,
            finds_secrets: findings.selection.finds_secrets,
            ..Self::default()
        }
    }

    pub(super) fn count(&mut self, entries: &[Entry], mentions: &[Entry]) {
        for (entries, left) in [(entries, &mut self.refused), (mentions, &mut self.mentions_left)] {
            for part in entries.iter().flat_map(|entry| &entry.parts) {
                match part.cut {
                    _ if !part.is_accepted => *left += 1,
                    Cut::Remove => self.removed += 1,
                    Cut::Mask(_) => self.masked += 1,
                }
            }
        }
    }

    /// How many commands went.
    pub fn removed(&self) -> u64 {
        self.removed
    }

    /// How many stay with a secret taken out.
    pub fn masked(&self) -> u64 {
        self.masked
    }

    /// How many changes the [review](crate::Deletion::review) did not accept.
    pub fn refused(&self) -> u64 {
        self.refused
    }

    /// How many [mentions](crate::Approved::mentions) stay.
    pub fn mentions_left(&self) -> u64 {
        self.mentions_left
    }

    /// How many events keep a secret because they do not pass a filter.
    pub fn spared(&self) -> u64 {
        self.spared
    }

    /// The events that stay because they lack a field which a filter needs.
    pub fn left_out(&self) -> LeftOut {
        self.left_out
    }

    /// The files that could not be read or cleaned.
    pub fn leftovers(&self) -> &[Leftover] {
        &self.leftovers
    }

    /// The counts of events, and the backup, of each file that there was something to do in.
    pub fn rewritten(&self) -> &[Rewritten] {
        &self.rewritten
    }

    /// The format of each file that a secret went from. See [`to_forget`](crate::to_forget).
    pub fn cleaned(&self) -> &[Format] {
        &self.cleaned
    }

    /// The files of a `wider` scope, other than the one that was `cleaned`, that have a secret too
    /// or cannot be read.
    pub fn elsewhere(&self, wider: &Scope, cleaned: &HistoryFile) -> Vec<Leftover> {
        let others = wider.without(cleaned);
        let selection = match self.finds_secrets {
            true => Selection::default().secrets(),
            false => Selection::default().containing(""),
        };
        let findings = Findings::new(&others, &selection);
        let leftovers = findings.files.iter().filter_map(|examined| {
            let file = &examined.source.file;
            let Some(content) = examined.content().filter(|_| examined.can_be_changed()) else {
                return in_untouched(&findings, examined, &self.texts);
            };
            let reason = match content.selected.is_empty() {
                false => Reason::NotChosen,
                true if !has_in_events(file, &self.texts).unwrap_or(true) => return None,
                true if self.finds_secrets => Reason::Mentions,
                true => Reason::NotChosen,
            };
            Some(Leftover::new(file.path(), reason))
        });
        leftovers.collect()
    }
}
