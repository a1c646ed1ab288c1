//! Writing a whole file anew, with the lock held from the read to the rename.

use std::{
    fs,
    io::{self, Seek},
};

use super::{
    backup::temporary_beside,
    draft::{Backup, Court, Draft, Drafted, Fill, Plan},
    handle::{HistoryFile, Target},
    lock::Lock,
    replace::{remove_leftovers, replace},
};
use crate::{
    Error, ErrorKind, Notice, Rewritten,
    report::{Outcome, Remark},
    spec::{LineFormat, Replacing},
};

/// How often to start again if bash appends meanwhile.
const ATTEMPTS: usize = 10;

type Write<'a> = dyn FnMut(Draft<'_>) -> Result<Drafted, Error> + 'a;

impl HistoryFile {
    /// Replaces the file's events with those that `fill` gives. It may be called more than once.
    pub(crate) fn rewrite(&self, plan: Plan, fill: &mut Fill<'_>) -> Result<Rewritten, Error> {
        self.reported(|| match self.target()? {
            Target::Nothing => Ok(Rewritten::default()),
            Target::Lines(lines) => {
                self.rewrite_lines(lines, plan.backup, &mut |draft| draft.write(plan, fill))
            }
            Target::Database(format) => self.rewrite_rows(format, plan, fill),
        })
    }

    /// Drops or alters some events, and leaves the rest as they are. `secrets` must be left nowhere in a database.
    pub(super) fn edit(
        &self,
        backup: Backup,
        secrets: &[Vec<u8>],
        court: &mut Court<'_, '_>,
    ) -> Result<Rewritten, Error> {
        self.reported(|| match self.target()? {
            Target::Nothing => Ok(Rewritten::default()),
            Target::Lines(lines) => {
                self.rewrite_lines(lines, backup, &mut |draft| draft.edit(court))
            }
            Target::Database(format) => self.edit_rows(format, backup, secrets, court),
        })
    }

    fn reported(
        &self,
        change: impl FnOnce() -> Result<Rewritten, Error>,
    ) -> Result<Rewritten, Error> {
        let rewritten = self.naming(change)?;
        if let Some(listener) = self.listener.filter(|_| rewritten.outcome != Outcome::NotNeeded) {
            listener(Notice::Rewritten(&rewritten));
        }
        Ok(rewritten)
    }

    fn rewrite_lines(
        &self,
        lines: &dyn LineFormat,
        backup: Backup,
        write: &mut Write<'_>,
    ) -> Result<Rewritten, Error> {
        if self.is_dry_run {
            let drafted = write(Draft {
                file: self,
                old: &self.open_or_empty()?,
                new: &tempfile::tempfile()?,
            })?;
            return Ok(self.forecast(&drafted, backup));
        }
        let mut attempts = 1..ATTEMPTS;
        loop {
            let existed = self.path.exists();
            let lock = self.lock(lines.traits().locking)?;
            match self.rewrite_locked(&lock, lines.traits().replacing, backup, write) {
                Err(error) if error.kind() == ErrorKind::Changed && attempts.next().is_some() => {}
                // Locking made it.
                Err(error)
                    if !existed && lock.file.metadata().is_ok_and(|file| file.len() == 0) =>
                {
                    _ = fs::remove_file(self.real_path());
                    return Err(error);
                }
                result => return result,
            }
        }
    }

    fn rewrite_locked(
        &self,
        lock: &Lock,
        replacing: Replacing,
        backup: Backup,
        write: &mut Write<'_>,
    ) -> Result<Rewritten, Error> {
        let target = self.real_path();
        let whole_copies = remove_leftovers(&target, &lock.file);
        let new = temporary_beside(&target)?;
        let drafted = write(Draft { file: self, old: &lock.reader, new: new.as_file() })?;
        let mut rewritten = self.forecast(&drafted, backup);
        rewritten.remarks.extend(whole_copies.into_iter().map(Remark::WholeCopy));
        if drafted.is_same {
            return Ok(rewritten);
        }
        let copy = |backup: &mut tempfile::NamedTempFile| {
            (&*lock.file).rewind()?;
            Ok(io::copy(&mut &*lock.file, backup.as_file_mut()).map(drop)?)
        };
        let pending = rewritten.backup.is_some().then(|| self.back_up(copy)).transpose()?;
        let replacing = match replacing {
            Replacing::Rename if self.is_rewritten_in_place => Replacing::InPlace,
            replacing => replacing,
        };
        self.interrupt.check()?;
        rewritten.remarks.extend(replace(&target, lock, new, replacing)?);
        Ok(Rewritten {
            outcome: Outcome::Written,
            backup: pending.and_then(|pending| pending.keep()),
            ..rewritten
        })
    }

    /// What using the draft would come to.
    pub(super) fn forecast(&self, drafted: &Drafted, backup: Backup) -> Rewritten {
        let keeps_backup = !drafted.is_same
            && (backup == Backup::Always || (backup == Backup::OnLoss && drafted.is_lossy))
            && fs::metadata(&self.path).is_ok_and(|old| old.len() > 0);
        Rewritten {
            path: self.path.clone(),
            outcome: if drafted.is_same { Outcome::Unchanged } else { Outcome::DryRun },
            tally: drafted.tally,
            backup: keeps_backup.then(|| self.next_backup()),
            remarks: Vec::new(),
        }
    }
}
