//! The changes to a history that is a database.
//!
//! They are worked out on a snapshot, with no lock on the database. If no other program has it open,
//! they are made in one transaction, and otherwise in short turns.
//!
//! nushell shows rows in the order of their ids, and writes a command's row back by id when the
//! command ends. So while another program has the database open:
//!
//! - No row moves. An older event gets a free id at its place, or else goes before all others.
//! - The lock is held for a quarter of a second at a time, since nushell gives up after 5 s.
//! - A secret is removed again after 0.6 s, in case it was written back.
//!
//! Otherwise a change is one transaction, which renumbers as few rows as it can, with ids below 1
//! if need be.

use std::{fs, io, thread, time::Duration};

use histx_formats::spec::Storage;

use super::{
    backup::{back_up, leftovers, make_like, sync_folder, temporary_beside},
    lock::{PATIENCE, lock_database},
    plan::{BeforeAppend, Change},
    row_draft::{Draft, Snapshot},
    verdict::{Backup, Effect, judge},
};
use crate::{
    Error, Event, Format, HistoryFile, Notice, Reader, Rewritten, Texts,
    database::{self, Database, Session, Step, count_losses},
    report::{Outcome, Remark, Tally},
};

/// More steps than this may take a second.
const MOST_QUICK_STEPS: usize = 20_000;
/// So may a vacuum of a larger file.
const MOST_QUICK_BYTES: u64 = 16 << 20;
/// A shell that was waiting for the lock has written by then.
const WRITE_BACK: Duration = Duration::from_millis(600);
const KEEP_CLOSED: &str =
    "this change locks the database for a while, so nushell must stay closed until it is done";

pub(super) fn change(
    file: &HistoryFile,
    format: Format,
    change: Change<'_>,
    backup: Backup,
) -> Result<Rewritten, Error> {
    let table = Table { file, format };
    match change {
        Change::Append(events, before_append) => table.append(events, before_append),
        Change::Edit(new_decider, secrets) => {
            table.rewrite(backup, secrets, |old| old.edited(new_decider))
        }
        Change::Rewrite(how, new_events) => {
            match how.format.filter(|&other| !format.is_kind_of(other)) {
                Some(other) => Err(histx_formats::Error::Malformed(format!(
                    "a database cannot become a {other} file in place; name a new file"
                ))
                .into()),
                None => table
                    .rewrite(backup, &Texts::default(), |old| old.replaced(new_events, how.is_new)),
            }
        }
    }
}

struct Table<'a> {
    file: &'a HistoryFile,
    format: Format,
}

impl Table<'_> {
    fn append(
        &self,
        events: &[Event<'_>],
        before_append: &mut BeforeAppend<'_>,
    ) -> Result<Rewritten, Error> {
        let (mut tally, old) = (Tally::default(), self.file.open_or_empty()?);
        events.iter().for_each(|event| count_losses(event, &mut tally.losses));
        if self.file.is_dry_run {
            let tally =
                Tally { before: old.count()?, after: old.count()? + events.len() as u64, ..tally };
            return Ok(judge(self.file, &old, Backup::OnLoss, &Effect::of(tally)));
        }
        before_append(&old)?;
        if !self.exists() {
            let _lock = lock_database(self.file)?;
            self.create()?;
        }
        let steps: Vec<_> =
            events.iter().map(|event| Step::Insert(None, event.borrowed())).collect();
        self.session()?.apply_in_turns(&steps)?;
        Ok(Rewritten { tally, ..Rewritten::default() })
    }

    fn rewrite(
        &self,
        backup: Backup,
        secrets: &Texts,
        draft: impl FnOnce(&Snapshot) -> Result<Draft, Error>,
    ) -> Result<Rewritten, Error> {
        let file = self.file;
        let _lock = (!file.is_dry_run).then(|| lock_database(file)).transpose()?;
        let old = self.snapshot()?;
        let draft = draft(&old)?;
        let mut rewritten = judge(file, &old.reader, backup, &draft.effect());
        drop(old);
        if file.is_dry_run {
            return Ok(rewritten);
        }
        leftovers(file).into_iter().for_each(|(path, _)| _ = fs::remove_file(path));
        self.create()?;
        if rewritten.outcome == Outcome::Unchanged && backup != Backup::WithoutSecrets {
            // Closing it removes the log that a killed writer left.
            return self.session().map(|_| rewritten);
        }
        // It stays if the change fails, since a part of that may have been made.
        if rewritten.backup.is_some() {
            rewritten.backup =
                back_up(&file.path, |copy| self.session()?.back_up(copy.path()))?.keep();
        }
        let misplaced = self.write(draft, (backup == Backup::WithoutSecrets).then_some(secrets))?;
        rewritten.remarks.extend((misplaced > 0).then_some(Remark::OutOfOrder(misplaced)));
        if rewritten.outcome == Outcome::DryRun {
            rewritten.outcome = Outcome::Written;
        }
        Ok(rewritten)
    }

    /// With `secrets`, nothing of the old rows may stay in the file's bytes. Gives the number of rows
    /// that are not at their place.
    fn write(&self, draft: Draft, secrets: Option<&Texts>) -> Result<u64, Error> {
        let alone = Session::alone(&self.file.path, self.patience(), &self.file.interrupt)?;
        let is_in_use = alone.is_none();
        let mut session = alone.map_or_else(|| self.session(), Ok)?;
        let (steps, misplaced) = draft.steps(&session.ids()?, !is_in_use);
        // Only moves must keep a shell from starting meanwhile. Readers need not wait for the rest.
        if !is_in_use && !steps.iter().any(|step| matches!(step, Step::Move { .. })) {
            drop(session);
            session = self.session()?;
        }
        let is_large = secrets.is_some() && fs::metadata(&self.file.path)?.len() > MOST_QUICK_BYTES;
        if is_in_use {
            session.apply_in_turns(&steps)?;
        } else {
            if steps.len() > MOST_QUICK_STEPS || is_large {
                self.file.tell(Notice::Advice(&self.file.path, KEEP_CLOSED));
            }
            session.apply(&steps)?;
        }
        let Some(secrets) = secrets else { return Ok(misplaced) };
        mask_everywhere(&session, secrets)?;
        if is_in_use {
            // When a command ends, nushell reads its row, waits for the lock, and writes it all back.
            thread::sleep(WRITE_BACK);
            session.apply_in_turns(&steps)?;
            mask_everywhere(&session, secrets)?;
        }
        // The change stands either way, and the caller looks for what is left.
        if !(is_in_use && is_large) {
            _ = session.vacuum();
        }
        _ = session.empty_log();
        Ok(misplaced)
    }

    fn exists(&self) -> bool {
        fs::metadata(&self.file.path).is_ok_and(|file| file.len() > 0)
    }

    /// Unless it exists. It is made aside, so that a kill leaves no half of one.
    fn create(&self) -> Result<(), Error> {
        let Storage::Database(schema) = self.format.definition().storage else { return Ok(()) };
        if self.exists() {
            return Ok(());
        }
        let path = self.file.real_path();
        let new = temporary_beside(&path)?;
        database::create(new.path(), schema)?;
        if let Ok(empty) = fs::metadata(&path) {
            make_like(&empty, new.as_file())?;
        }
        new.persist(&path).map_err(io::Error::from)?;
        sync_folder(&path);
        Ok(())
    }

    fn snapshot(&self) -> Result<Snapshot, Error> {
        let (ids, events) = if self.exists() {
            Database::open(&self.file.path, self.file.patience)?.rows()?
        } else {
            Default::default()
        };
        Ok(Snapshot { ids, reader: Reader::of_events(&self.file.path, self.format, events) })
    }

    fn patience(&self) -> Duration {
        self.file.patience.unwrap_or(PATIENCE)
    }

    fn session(&self) -> Result<Session, Error> {
        Session::open(&self.file.path, self.patience(), &self.file.interrupt)
    }
}

fn mask_everywhere(session: &Session, secrets: &Texts) -> Result<(), Error> {
    secrets.all().iter().try_for_each(|secret| {
        let steps: Vec<_> =
            session.ids_with(secret)?.into_iter().map(|id| Step::Mask(id, secret)).collect();
        session.apply_in_turns(&steps)
    })
}
