//! Writing a whole text file anew, with the lock held from the read to the rename.

use std::{
    fs::{self, File},
    io::{self, Seek},
};

use histx_formats::spec::{LineFormat, Replacing};

use super::{
    backup::{back_up, temporary_beside},
    draft::{Draft, Purpose, for_each_staying},
    lock::{Lock, lock},
    plan::{NewDecider, NewEvents, RewriteRules},
    replace::{remove_leftovers, replace},
    verdict::{Backup, Effect, judge},
};
use crate::{
    Error, ErrorKind, Event, Format, HistoryFile, Reader, Rewritten, Texts, Writer,
    error::Cause,
    report::{Outcome, Remark},
};

/// How often to start again if bash appends meanwhile.
const ATTEMPTS: usize = 10;

enum Content<'a, 'c, 'j> {
    Edited(&'a mut NewDecider<'c, 'j>, &'a Texts),
    Replaced(RewriteRules, &'a mut NewEvents<'c>),
}

pub(super) fn edit(
    file: &HistoryFile,
    lines: &dyn LineFormat,
    new_decider: &mut NewDecider<'_, '_>,
    secrets: &Texts,
    backup: Backup,
) -> Result<Rewritten, Error> {
    Rewrite { file, lines, content: Content::Edited(new_decider, secrets), backup }.run()
}

pub(super) fn with_events(
    file: &HistoryFile,
    lines: &dyn LineFormat,
    how: RewriteRules,
    new_events: &mut NewEvents<'_>,
    backup: Backup,
) -> Result<Rewritten, Error> {
    Rewrite { file, lines, content: Content::Replaced(how, new_events), backup }.run()
}

struct Rewrite<'a, 'c, 'j> {
    file: &'a HistoryFile,
    lines: &'a dyn LineFormat,
    content: Content<'a, 'c, 'j>,
    backup: Backup,
}

impl Rewrite<'_, '_, '_> {
    fn run(mut self) -> Result<Rewritten, Error> {
        let file = self.file;
        if file.is_dry_run {
            let old = file.open_or_empty()?;
            let effect = self.draft(&old, &tempfile::tempfile()?)?;
            return Ok(judge(file, &old, self.backup, &effect));
        }
        let mut attempts = 1..ATTEMPTS;
        loop {
            let existed = file.path.exists();
            let lock = lock(file, self.lines.traits().locking)?;
            match self.run_locked(&lock) {
                Err(error) if error.kind() == ErrorKind::Changed && attempts.next().is_some() => {}
                // Locking made it.
                Err(error) if !existed && lock.file.metadata().is_ok_and(|it| it.len() == 0) => {
                    _ = fs::remove_file(file.real_path());
                    return Err(error);
                }
                result => return result,
            }
        }
    }

    fn draft(&mut self, old: &Reader, new: &File) -> Result<Effect, Error> {
        let draft = Draft { file: self.file, old, new };
        match &mut self.content {
            Content::Edited(new_decider, secrets) => draft.edit(new_decider, secrets),
            Content::Replaced(how, _) if how.is_new && old.count()? > 0 => {
                Err(Cause::WouldOverwrite.into())
            }
            Content::Replaced(how, new_events) => draft.write(*how, new_events),
        }
    }

    fn run_locked(&mut self, lock: &Lock) -> Result<Rewritten, Error> {
        let (file, target) = (self.file, self.file.real_path());
        let whole_copies = remove_leftovers(file, &lock.file);
        let new = temporary_beside(&target)?;
        let effect = self.draft(&lock.reader, new.as_file())?;
        let mut rewritten = judge(file, &lock.reader, self.backup, &effect);
        rewritten.remarks.extend(whole_copies.into_iter().map(Remark::WholeCopy));
        if effect.is_same {
            return Ok(rewritten);
        }
        let back_up = || back_up(&file.path, |backup| self.copy_old(lock, backup.as_file_mut()));
        let pending = rewritten.backup.is_some().then(back_up).transpose()?;
        let replacing = match self.lines.traits().replacing {
            Replacing::Rename if file.is_rewritten_in_place => Replacing::InPlace,
            replacing => replacing,
        };
        file.interrupt.check()?;
        rewritten.remarks.extend(replace(&target, lock, new, replacing)?);
        let backup = pending.and_then(|pending| pending.keep());
        Ok(Rewritten { outcome: Outcome::Written, backup, ..rewritten })
    }

    fn copy_old(&mut self, lock: &Lock, backup: &mut File) -> Result<(), Error> {
        if let (Content::Edited(new_decider, _), Backup::WithoutSecrets) =
            (&mut self.content, self.backup)
        {
            let mut writer = Writer::new(backup, Format::Json);
            let sink = &mut |event: &Event<'_>, _| Ok(writer.write(event)?);
            for_each_staying(&lock.reader, new_decider, Purpose::Backup, sink)?;
            return Ok(writer.finish().map(drop)?);
        }
        (&*lock.file).rewind()?;
        Ok(io::copy(&mut &*lock.file, backup).map(drop)?)
    }
}
