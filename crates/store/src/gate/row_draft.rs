//! From the events that a database should have to the steps that give it those.

use std::collections::HashSet;

use twox_hash::XxHash3_128;

use super::{
    placing::{in_free_ids, moves, with_fewest_moves},
    plan::{Decision, NewDecider, NewEvents},
    verdict::Effect,
};
use crate::{
    Error, Event, Reader,
    database::{RowId, Step, count_losses, fills_columns},
    error::Cause,
    report::Tally,
};

/// The events of a database at one moment, and the id of each.
pub(super) struct Snapshot {
    pub ids: Vec<RowId>,
    pub reader: Reader,
}

/// An event that is there already keeps its row, with all its columns.
#[derive(Default)]
pub(super) struct Draft {
    tally: Tally,
    updates: Vec<Step<'static>>,
    /// The rows in their new order: the id of an old one, or `None` for the next of `new`.
    /// It is empty if nothing is to be placed.
    order: Vec<Option<RowId>>,
    new: Vec<Event<'static>>,
    deletions: Vec<RowId>,
    loses_text: bool,
}

/// What a row has, as far as a merge could improve on it.
struct Known {
    time: Option<u64>,
    command: u128,
    has_duration: bool,
    has_fields: bool,
}

impl Known {
    fn of(event: &Event<'_>) -> Self {
        Self {
            time: event.time(),
            command: XxHash3_128::oneshot(String::from_utf8_lossy(event.command()).as_bytes()),
            has_duration: event.duration().is_some(),
            has_fields: event.extra().is_some(),
        }
    }

    fn lacks_some_of(&self, event: &Event<'_>) -> bool {
        event.time().is_some_and(|time| Some(time) != self.time)
            || (!self.has_duration && event.duration() > Some(0))
            || (!self.has_fields && fills_columns(event))
    }
}

impl Snapshot {
    pub fn edited(&self, new_decider: &mut NewDecider<'_, '_>) -> Result<Draft, Error> {
        let (mut decide, mut ids, mut draft) =
            (new_decider(&self.reader)?, self.ids.iter(), Draft::default());
        self.reader.for_each_or_fail(|event| {
            let id = *ids.next().ok_or(Cause::Changed)?;
            match decide(&event)? {
                Decision::Keep => {}
                Decision::Drop | Decision::Shrink { rest: None, .. } => draft.deletions.push(id),
                // A mask may cut a character in two, and nushell reads only UTF-8.
                Decision::Replace(other) if str::from_utf8(event.command()).is_ok() => {
                    draft.set_command(id, String::from_utf8_lossy(other.command()).as_bytes())
                }
                Decision::Replace(other) | Decision::Shrink { rest: Some(other), .. } => {
                    draft.set_command(id, other.command())
                }
            }
            Ok(())
        })?;
        Ok(draft.counted(self.ids.len()))
    }

    pub fn replaced(
        &self,
        new_events: &mut NewEvents<'_>,
        must_be_empty: bool,
    ) -> Result<Draft, Error> {
        if must_be_empty && !self.ids.is_empty() {
            return Err(Cause::WouldOverwrite.into());
        }
        let (mut unclaimed, mut draft) = (Vec::new(), Draft::default());
        self.reader.for_each_or_fail(|event| {
            unclaimed.push(Some(Known::of(&event)));
            Ok(())
        })?;
        new_events(&self.reader, &mut |event, index| {
            let row = index.and_then(|index| Some((self.ids[index], unclaimed[index].take()?)));
            draft.order.push(row.as_ref().map(|(id, _)| *id));
            let Some((id, known)) = row else {
                count_losses(event, &mut draft.tally.losses);
                draft.new.push(event.clone().into_owned());
                return Ok(());
            };
            if known.command != Known::of(event).command {
                draft.set_command(id, String::from_utf8_lossy(event.command()).as_bytes());
            }
            if known.lacks_some_of(event) {
                draft.updates.push(Step::Complete(id, event.clone().into_owned()));
            }
            Ok(())
        })?;
        let left_out = self.ids.iter().zip(unclaimed).filter(|(_, known)| known.is_some());
        draft.deletions = left_out.map(|(&id, _)| id).collect();
        draft.loses_text = !draft.deletions.is_empty();
        Ok(draft.counted(self.ids.len()))
    }
}

impl Draft {
    fn set_command(&mut self, id: RowId, command: &[u8]) {
        self.updates.push(Step::SetCommand(id, command.to_vec()));
        self.tally.altered += 1;
    }

    fn counted(mut self, before: usize) -> Self {
        let (before, gone) = (before as u64, self.deletions.len() as u64);
        self.tally =
            Tally { before, gone, after: before - gone + self.new.len() as u64, ..self.tally };
        self
    }

    fn is_in_order(&self) -> bool {
        self.order.iter().flatten().is_sorted()
    }

    pub fn effect(&self) -> Effect {
        let usual = Effect::of(self.tally);
        let is_same = usual.is_same && self.updates.is_empty() && self.is_in_order();
        Effect { is_same, loses_text: self.loses_text, ..usual }
    }

    /// `taken` is the ids that the table has now. Also gives how many rows are not at their place.
    /// Deletions come last, so that nothing is lost if only some of the steps are made.
    pub fn steps(self, taken: &[RowId], may_move: bool) -> (Vec<Step<'static>>, u64) {
        let unmoved = in_free_ids(&self.order, taken);
        let moved = || {
            let placed: HashSet<_> = self.order.iter().flatten().collect();
            let fixed: Vec<_> = taken.iter().copied().filter(|id| !placed.contains(id)).collect();
            let placing = with_fewest_moves(&self.order, &fixed)?;
            Some((moves(&self.order, &placing.ids, taken)?, placing))
        };
        let is_placed = unmoved.misplaced == 0 && self.is_in_order();
        let (moves, placing) =
            (may_move && !is_placed).then(moved).flatten().unwrap_or((Vec::new(), unmoved));
        let ids = self.order.iter().zip(placing.ids);
        let new_ids = ids.filter(|(old, _)| old.is_none()).map(|(_, id)| id);
        let mut steps = self.updates;
        steps.extend(moves.into_iter().map(|(from, to)| Step::Move { from, to }));
        steps.extend(new_ids.zip(self.new).map(|(id, event)| Step::Insert(id, event)));
        steps.extend(self.deletions.into_iter().map(Step::Delete));
        (steps, placing.misplaced)
    }
}
