//! The one way by which a file is changed.
//!
//! Each command makes a [`Plan`], and [`carry_out`] does the rest:
//!
//! 1. [`target`] finds out what the file is, and refuses one that is plainly something else.
//! 2. The new content is worked out: by [`append`], by [`rewrite`] for a text, by `rows` for a database.
//! 3. [`verdict`] judges what that would do. Text that the user did not select is kept in a backup.
//! 4. Unless it is a dry run, the change is made under the shell's own [`lock`].

mod append;
mod backup;
mod digest;
mod draft;
mod folder;
mod foreign;
mod lock;
#[cfg(feature = "sqlite")]
mod placing;
mod plan;
mod replace;
mod rewrite;
#[cfg(feature = "sqlite")]
mod row_draft;
#[cfg(feature = "sqlite")]
mod rows;
mod target;
mod verbatim;
mod verdict;

pub use self::plan::Decision;
use self::target::{Kind, Target};
pub(crate) use self::{
    lock::text_of,
    plan::{
        BeforeAppend, Change, Decider, NewDecider, Plan, RewriteRules, Sink, copy_own, write_traced,
    },
    target::{awaited_format, refuse_other_format},
    verdict::Backup,
};
use crate::{Error, HistoryFile, Notice, Rewritten, report::Outcome};

pub(crate) fn carry_out(file: &HistoryFile, plan: Plan<'_>) -> Result<Rewritten, Error> {
    let is_new = matches!(plan.change, Change::Rewrite(RewriteRules { is_new: true, .. }, _));
    let rewritten = file.naming(|| {
        let Target { file, kind } = Target::of(file, &plan.change)?;
        folder::within(&file, || match (kind, plan.change) {
            (Kind::Nothing, _) => Ok(Rewritten::default()),
            (Kind::Lines(lines), Change::Append(events, before_append)) => {
                append::append(&file, lines, events, before_append)
            }
            (Kind::Lines(lines), Change::Edit(new_decider, secrets)) => {
                rewrite::edit(&file, lines, new_decider, secrets, plan.backup)
            }
            (Kind::Lines(lines), Change::Rewrite(how, new_events)) => {
                rewrite::with_events(&file, lines, how, new_events, plan.backup)
            }
            #[cfg(feature = "sqlite")]
            (Kind::Database(format), change) => rows::change(&file, format, change, plan.backup),
        })
    })?;
    if let Some(backup) = rewritten.backup.as_ref().filter(|_| !file.is_dry_run) {
        // The change is made either way, and its report names the backup.
        _ = file.note_backup(backup);
    }
    // With nothing to replace there is nothing to report, unless that is all that was asked for.
    if rewritten.outcome != Outcome::NotNeeded && (file.is_dry_run || !is_new) {
        file.tell(Notice::Rewritten(&rewritten));
    }
    Ok(rewritten)
}
