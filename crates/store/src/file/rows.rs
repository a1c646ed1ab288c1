//! The changes to a history that is a database, each in one transaction.

use std::collections::{HashMap, HashSet, VecDeque};

use super::{
    draft::{Backup, Court, Drafted, Fate, Fill, Plan},
    handle::HistoryFile,
    lock::PATIENCE,
};
use crate::{
    Error, Event, Format, Losses, Reader, Rewritten,
    database::{Change, Ids, RowId, Transaction},
    error::Cause,
    merge::copy_all,
    os,
    report::{Outcome, Tally},
    secrets::MASK,
};

impl HistoryFile {
    pub(super) fn append_rows(
        &self,
        format: Format,
        events: &[Event<'_>],
    ) -> Result<Losses, Error> {
        let mut losses = Losses::default();
        if !self.is_dry_run {
            let transaction = self.begin(format)?;
            events.iter().try_for_each(|event| {
                transaction.apply(&Change::Insert(None, event.borrowed()), &mut losses)
            })?;
            transaction.commit(false)?;
        }
        Ok(losses)
    }

    pub(super) fn edit_rows(
        &self,
        format: Format,
        backup: Backup,
        secrets: &[Vec<u8>],
        court: &mut Court<'_, '_>,
    ) -> Result<Rewritten, Error> {
        self.change_rows(format, backup, secrets, |old, ids| {
            let (mut judge, mut ids, mut changes) = (court(old)?, ids.of_events.iter(), Vec::new());
            copy_all(old, |event| {
                let id = *ids.next().ok_or(Cause::Changed)?;
                match judge(&event)? {
                    Fate::Keep => {}
                    Fate::Drop => changes.push(Change::Delete(id)),
                    // A mask may cut a character in two, and nushell reads only UTF-8.
                    Fate::Become(other) if str::from_utf8(event.command()).is_ok() => {
                        let text = String::from_utf8_lossy(other.command());
                        changes.push(Change::SetCommand(id, text.into_owned().into()))
                    }
                    Fate::Become(other) => {
                        changes.push(Change::SetCommand(id, other.command.into_owned()))
                    }
                }
                Ok(())
            })?;
            Ok(changes)
        })
    }

    /// An event that is there already keeps its row, with all its columns.
    pub(super) fn rewrite_rows(
        &self,
        format: Format,
        plan: Plan,
        fill: &mut Fill<'_>,
    ) -> Result<Rewritten, Error> {
        if let Some(other) = plan.format.filter(|&other| !format.is_kind_of(other)) {
            return Err(Cause::Malformed(format!(
                "a database cannot become a {other} file in place; name a new file"
            ))
            .into());
        }
        self.change_rows(format, plan.backup, &[], |old, ids| {
            let key = |event: &Event<'_>| {
                (event.time, String::from_utf8_lossy(event.command()).into_owned())
            };
            let (mut unclaimed, mut old_ids) =
                (HashMap::<_, VecDeque<_>>::new(), ids.of_events.iter().copied());
            copy_all(old, |event| {
                unclaimed.entry(key(&event)).or_default().extend(old_ids.next());
                Ok(())
            })?;
            let mut rows = Vec::new();
            fill(old, &mut |event| {
                let id = unclaimed.get_mut(&key(event)).and_then(VecDeque::pop_front);
                rows.push(id.map_or_else(|| Row::New(event.clone().into_owned()), Row::Old));
                Ok(())
            })?;
            let deletions = unclaimed.into_values().flatten().map(Change::Delete);
            Ok(deletions.chain(in_order(rows, &ids.others)).collect())
        })
    }

    fn change_rows(
        &self,
        format: Format,
        backup: Backup,
        secrets: &[Vec<u8>],
        plan: impl FnOnce(&Reader, &Ids) -> Result<Vec<Change<'static>>, Error>,
    ) -> Result<Rewritten, Error> {
        let transaction = (!self.is_dry_run).then(|| self.begin(format)).transpose()?;
        let (old, ids) = self.old_rows(format, transaction.as_ref())?;
        let changes = plan(&old, &ids)?;
        let count = |is_one: fn(&Change<'_>) -> bool| {
            changes.iter().filter(|change| is_one(change)).count() as u64
        };
        let (before, altered) =
            (ids.of_events.len() as u64, count(|change| matches!(change, Change::SetCommand(..))));
        let after = before + count(|change| matches!(change, Change::Insert(..)))
            - count(|change| matches!(change, Change::Delete(_)));
        let tally = Tally { before, after, altered, ..Tally::default() };
        let mut rewritten =
            self.forecast(&Drafted { tally, is_same: changes.is_empty(), is_lossy: false }, backup);
        let Some(transaction) = transaction else { return Ok(rewritten) };

        let pending = rewritten
            .backup
            .is_some()
            .then(|| self.back_up(|copy| transaction.back_up(copy.path())));
        let pending = pending.transpose()?;
        let replacements = secrets.iter().map(|secret| Change::Replace(secret, MASK));
        for change in changes.into_iter().chain(replacements) {
            transaction.apply(&change, &mut rewritten.tally.losses)?;
        }
        transaction.commit(!secrets.is_empty())?;
        if rewritten.outcome == Outcome::DryRun {
            rewritten.outcome = Outcome::Written;
        }
        Ok(Rewritten { backup: pending.and_then(|pending| pending.keep()), ..rewritten })
    }

    fn old_rows(
        &self,
        format: Format,
        transaction: Option<&Transaction>,
    ) -> Result<(Reader, Ids), Error> {
        if let Some(transaction) = transaction {
            let (ids, events) = transaction.rows()?;
            return Ok((Reader::of_events(&self.path, format, events), ids));
        }
        // A dry run takes no lock, and any ids will do for it.
        let old = self.open_or_empty()?;
        let of_events = (1..).take(old.count()? as usize).collect();
        Ok((old, Ids { of_events, ..Ids::default() }))
    }

    fn begin(&self, format: Format) -> Result<Transaction, Error> {
        if !self.path.exists() {
            os::open_to_append(&self.path)?;
        }
        Transaction::begin(&self.path, format, self.patience.unwrap_or(PATIENCE), &self.interrupt)
    }
}

enum Row {
    Old(RowId),
    New(Event<'static>),
}

/// The changes that give `rows` rising ids, since that is the order in which the shell shows them.
///
/// Room is made by moving older rows down. A running shell holds the id of its own command, to
/// store its status there, and so the newest rows must keep theirs.
fn in_order(mut rows: Vec<Row>, taken: &HashSet<RowId>) -> Vec<Change<'static>> {
    let newest = rows.split_off(
        rows.iter().rposition(|row| matches!(row, Row::Old(_))).map_or(0, |last| last + 1),
    );
    let (mut moves, mut insertions, mut above) = (Vec::new(), Vec::new(), RowId::MAX);
    for row in rows.into_iter().rev() {
        above = (RowId::MIN..above).rfind(|id| !taken.contains(id)).unwrap_or(above);
        match row {
            Row::Old(id) if id <= above => above = id,
            Row::Old(id) => moves.push((id, above)),
            Row::New(event) => insertions.push(Change::Insert(Some(above), event)),
        }
    }
    // All move down, so in this order each finds its place free.
    moves.sort_unstable();
    let newest = newest.into_iter().filter_map(|row| match row {
        Row::New(event) => Some(Change::Insert(None, event)),
        Row::Old(_) => None,
    });
    moves
        .into_iter()
        .map(|(from, to)| Change::Renumber { from, to })
        .chain(insertions)
        .chain(newest)
        .collect()
}
