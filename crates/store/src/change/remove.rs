//! Removing events by number, as repeats, by a policy, or to fit a size.

use std::ops::{ControlFlow, Range};

use crate::{
    Direction, Error, History, HistoryFile, Policy, Query, Reader, Rewritten, Size, Texts,
    error::Cause,
    gate::{Backup, Change, Decision, NewDecider, Plan, carry_out},
};

fn edit<'a>(
    file: &HistoryFile,
    backup: Backup,
    new_decider: &'a mut NewDecider<'a, 'a>,
) -> Result<Rewritten, Error> {
    carry_out(file, Plan { change: Change::Edit(new_decider, Texts::NONE), backup })
}

pub(super) fn numbered(
    file: &HistoryFile,
    seen: &Reader,
    numbers: Range<u64>,
) -> Result<Rewritten, Error> {
    let mut unwanted = Vec::new();
    seen.visit(numbers.clone(), Direction::Forward, |_, event| {
        unwanted.push(event.clone().into_owned());
        ControlFlow::Continue(())
    })?;
    // The user may have meant only one of them.
    let has_several = unwanted.iter().any(|event| seen.commands_in(event).len() > 1);
    let (numbers, unwanted) = (&numbers, &unwanted);
    edit(file, if has_several { Backup::Always } else { Backup::OnLoss }, &mut |_| {
        let (mut number, mut unwanted) = (0, unwanted.iter());
        Ok(Box::new(move |event| {
            number += 1;
            match numbers.contains(&number).then(|| unwanted.next()).flatten() {
                None => Ok(Decision::Keep),
                Some(expected) if expected == event => Ok(Decision::Drop),
                Some(_) => Err(Cause::Changed.into()),
            }
        }))
    })
}

/// Removes all copies of `command` but the newest. A file with only one is not touched.
pub(super) fn older_copies(file: &HistoryFile, command: &[u8]) -> Result<(), Error> {
    let count = |reader: &Reader| {
        let mut copies = 0_u64;
        reader.search(Query::Prefix(command), &mut |other| {
            copies += u64::from(other == command);
            false
        })?;
        Ok::<_, Error>(copies.saturating_sub(1))
    };
    if count(&file.open_or_empty()?)? == 0 {
        return Ok(());
    }
    let erased = edit(file, Backup::OnLoss, &mut |old| {
        let mut unwanted = 0..count(old)?;
        Ok(Box::new(move |event| {
            let is_older = event.command() == command && unwanted.next().is_some();
            Ok(if is_older { Decision::Drop } else { Decision::Keep })
        }))
    });
    erased.map(drop)
}

pub(super) fn unwanted(file: &HistoryFile, policy: &Policy) -> Result<(), Error> {
    let sifted = |reader: &Reader| {
        let mut list = reader.whole_list()?;
        policy.sift(&mut list);
        Ok::<_, Error>(list)
    };
    let has_none =
        |reader: Reader| Ok::<_, Error>(sifted(&reader)?.len() as u64 == reader.count()?);
    if !policy.sifts() || has_none(file.open_or_empty()?)? {
        return Ok(());
    }
    let done = edit(file, Backup::OnLoss, &mut |old| {
        let (staying, mut number) = (sifted(old)?, 0);
        Ok(Box::new(move |_| {
            number += 1;
            Ok(if staying.get(number).is_some() { Decision::Keep } else { Decision::Drop })
        }))
    });
    done.map(drop)
}

pub(super) fn oldest(file: &HistoryFile, size: Size) -> Result<Rewritten, Error> {
    if excess(&file.open_or_empty()?, size)? == 0 {
        return Ok(Rewritten::default());
    }
    let backup = if file.backs_up_overwrites { Backup::Always } else { Backup::OnLoss };
    edit(file, backup, &mut |old| {
        let mut excess = excess(old, size)?;
        Ok(Box::new(move |event| {
            let decision = if excess == 0 { Decision::Keep } else { Decision::Drop };
            excess = excess.saturating_sub(size.weight(event));
            Ok(decision)
        }))
    })
}

fn excess(reader: &Reader, size: Size) -> Result<u64, Error> {
    let mut total = 0;
    reader.for_each(|event| {
        total += size.weight(&event);
        Ok::<_, Error>(())
    })?;
    Ok(total.saturating_sub(size.most()))
}
