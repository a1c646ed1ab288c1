//! Whether a change must keep the old file.

use std::fs;

use super::backup::next_backup;
use crate::{
    HistoryFile, Reader, Rewritten,
    report::{Outcome, Remark, Tally},
};

/// When the old file is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Backup {
    /// The user's choice is easy to get wrong, as a pattern is.
    Always,
    /// If text would be lost that the user did not select, or the format changes.
    OnLoss,
    /// Only if text would be lost, and then without the events and the secrets that were selected.
    WithoutSecrets,
    /// A running shell saves its own list.
    Never,
}

/// What a change would do to the old content.
pub(super) struct Effect {
    pub tally: Tally,
    /// The new content holds just what the old does.
    pub is_same: bool,
    /// Some text would go, or be altered, that the user did not select.
    pub loses_text: bool,
    /// All or a part of the file would be in another format.
    pub changes_format: bool,
}

impl Effect {
    /// For a change that does only what the user selected.
    pub fn of(tally: Tally) -> Self {
        let is_same = tally.before == tally.after && tally.gone + tally.altered == 0;
        Self { tally, is_same, loses_text: false, changes_format: false }
    }
}

/// The report of a dry run. If it names a backup, the change must make one.
pub(super) fn judge(
    file: &HistoryFile,
    old: &Reader,
    backup: Backup,
    effect: &Effect,
) -> Rewritten {
    let needs_backup = match backup {
        Backup::Always => true,
        Backup::OnLoss => effect.loses_text || effect.changes_format,
        Backup::WithoutSecrets => effect.loses_text,
        Backup::Never => false,
    };
    let keeps_backup =
        needs_backup && !effect.is_same && fs::metadata(&file.path).is_ok_and(|old| old.len() > 0);
    let is_json = keeps_backup && backup == Backup::WithoutSecrets;
    Rewritten {
        path: file.path.clone(),
        outcome: if effect.is_same { Outcome::Unchanged } else { Outcome::DryRun },
        taken_as: Some((old.format(), old.basis)),
        tally: effect.tally,
        backup: keeps_backup.then(|| next_backup(&file.path)),
        remarks: Vec::from_iter(is_json.then_some(Remark::BackupIsJson)),
        end: None,
    }
}
