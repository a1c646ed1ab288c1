//! A deletion in many histories, and in the copies beside them.

use std::{collections::HashSet, io};

use super::{
    copies::{copies_of, has_own_bytes, is_named_as_copy, missing_at_home, sessions_at_home},
    delete::Rules,
    deletion::{Deleted, Deletion},
    found::secrets_of,
};
use crate::{
    Error, ErrorKind, Format, HistoryFile, Reader, detect::Basis, error::Cause, gate::Fate,
    report::Remark, secrets::Secrets, select::for_each_match,
};

impl Deletion<'_> {
    /// Deletes from each of `files`, and removes secrets from the copies beside them too: backups,
    /// session files and sync conflicts.
    ///
    /// There is a result for each file that has something to delete. An error says why a file could not
    /// be cleaned, and what to do there. A compressed copy always gives one, since it cannot be searched.
    pub fn sweep(&self, files: &[HistoryFile]) -> Vec<Result<Deleted, Error>> {
        let (mut all, mut is_copy_by_name) = (files.to_vec(), Vec::new());
        let mut known: HashSet<_> = files.iter().map(HistoryFile::real_path).collect();
        let has_secrets = self.selection.finds_secrets() || !self.selection.texts.is_empty();
        let missing =
            files.first().filter(|_| has_secrets).map(missing_at_home).unwrap_or_default();
        for file in files.iter().chain(&missing).filter(|_| has_secrets) {
            for copy in copies_of(file).into_iter().chain(sessions_at_home(file)) {
                if known.insert(copy.real_path()) {
                    is_copy_by_name.push(is_named_as_copy(&copy.path, &file.path));
                    all.push(copy);
                }
            }
        }
        let texts = secrets_of(&self.selection, &all);
        let rules = Rules { deletion: self, secrets: Secrets(&texts), takes_only_secrets: false };
        let of_copies = Rules { takes_only_secrets: true, ..rules };
        let (originals, copies) = all.split_at(files.len());
        let originals = originals.iter().map(|file| clean(file, rules, true));
        let copies = copies
            .iter()
            .zip(is_copy_by_name)
            .map(|(file, is_named)| clean(file, of_copies, is_named));
        let mut outcomes: Vec<_> = originals.chain(copies).filter_map(Result::transpose).collect();
        let linked = outcomes.iter().flatten().filter(|_| has_secrets).filter_map(left_in_links);
        outcomes.extend(linked.map(Err).collect::<Vec<_>>());
        outcomes
    }
}

fn left_in_links(deleted: &Deleted) -> Option<Error> {
    let advice = "another hard link to this file still has the text; run this again with --file and that name";
    let has_links =
        deleted.rewritten.remarks.iter().any(|it| matches!(it, Remark::HardLinksLeft(_)));
    has_links.then(|| Error::from(Cause::CannotClean(advice.to_owned())).about(&deleted.path))
}

/// `None` if the file has nothing to delete.
fn clean(
    file: &HistoryFile,
    rules: Rules<'_>,
    is_history_by_name: bool,
) -> Result<Option<Deleted>, Error> {
    let cannot =
        |advice: &str| Err(Error::from(Cause::CannotClean(advice.to_owned())).about(&file.path));
    let has_bytes = || has_own_bytes(file, rules.secrets);
    let reader = match file.open() {
        Ok(reader) => reader,
        // The cleaning of its original removed this leftover.
        Err(error) if error.kind() == ErrorKind::Io(io::ErrorKind::NotFound) => {
            return Ok(None);
        }
        Err(error) if error.is_about_compression() => {
            return cannot(
                "this copy is compressed, so it may have the text; remove it, or unpack it and run this again",
            );
        }
        Err(error)
            if matches!(error.kind(), ErrorKind::NotHistory | ErrorKind::Corrupt)
                && rules.takes_only_secrets =>
        {
            return if has_bytes() { cannot(NO_HISTORY) } else { Ok(None) };
        }
        Err(error) => return Err(error),
    };
    let (format, basis, is_database) = (reader.format(), reader.basis, reader.database().is_some());
    let found = survey(&reader, rules)?;
    let is_in_other_text = !rules.deletion.selection.filters.are_set()
        && reader.other_texts.iter().any(|text| !rules.places(text).is_empty());
    drop(reader);
    match found {
        _ if is_in_other_text => return cannot(OUTSIDE_EVENTS),
        Survey::Nothing if !has_bytes() => return Ok(None),
        Survey::OnlyLeftOut(deleted) => {
            return Ok(Some(Deleted { path: file.path.clone(), ..*deleted }));
        }
        _ if !is_history_by_name && basis != Basis::Content => return cannot(NO_HISTORY),
        _ => {}
    }
    match rules.apply(file) {
        Err(error)
            if error.kind() == ErrorKind::ReadOnly
                && is_database
                && matches!(found, Survey::Nothing) =>
        {
            cannot(
                "no command has the text, but the database keeps the bytes of deleted rows; \
             to clear them, run sqlite3 on it with 'VACUUM; PRAGMA wal_checkpoint(TRUNCATE)'",
            )
        }
        Err(error) if error.kind() == ErrorKind::ReadOnly && format == Format::Atuin => cannot(
            "histx never changes atuin's database; remove the commands with `atuin search --delete`",
        ),
        Err(error) if error.kind() == ErrorKind::ReadOnly => cannot(&format!(
            "histx cannot write the {format} format; remove the commands with the program that keeps it, or remove the file"
        )),
        Err(error) if error.kind() == ErrorKind::NotHistory && rules.takes_only_secrets => {
            cannot(NO_HISTORY)
        }
        applied => applied.map(Some),
    }
}

const OUTSIDE_EVENTS: &str = "this file has the text outside its events, as in a deleted command, \
    saved output or the saved environment, and histx cannot write its format; edit or remove it yourself";
const NO_HISTORY: &str = "this file has the text, but may not be a history, so it was not touched; edit or remove it yourself";

enum Survey {
    Nothing,
    /// Nothing goes, but the user should hear why not.
    OnlyLeftOut(Box<Deleted>),
    Something,
}

/// Looks at a file without locking it.
fn survey(file: &Reader, rules: Rules<'_>) -> Result<Survey, Error> {
    let (selection, mut unchanged, mut has_any) =
        (&rules.deletion.selection, Deleted::default(), false);
    file.for_each(|event| {
        if !has_any && !matches!(rules.fate(&event), Fate::Keep) {
            has_any = selection.filters.pass(&event, &mut unchanged.left_out);
            unchanged.spared += u64::from(rules.secrets.are_in(event.command()));
        }
        Ok::<_, Error>(())
    })?;
    if selection.duplicates && !rules.takes_only_secrets && !has_any {
        unchanged.left_out = Default::default();
        for_each_match(file, selection, &mut unchanged.left_out, |_| {
            has_any = true;
            Ok(())
        })?;
    }
    Ok(match has_any {
        true => Survey::Something,
        false if unchanged.spared + unchanged.left_out.count() > 0 => {
            Survey::OnlyLeftOut(unchanged.into())
        }
        false => Survey::Nothing,
    })
}
