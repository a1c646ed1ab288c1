//! Writing a damaged file anew.

use histx_formats::text::Source;

use crate::{
    Damage, DamageKind, Error, HistoryFile, Reader, Rewritten,
    error::Cause,
    gate::{Backup, Change, Plan, RewriteRules, Sink, carry_out, text_of},
    reader::latest_stamp,
};

pub(super) fn repair(file: &HistoryFile) -> Result<(Vec<Damage>, Rewritten), Error> {
    let damage = file.open()?.check()?;
    if damage.is_empty() {
        return Ok(Default::default());
    }
    let has = |kind| damage.iter().any(|damage| damage.kind() == kind);
    let (has_markers, has_future) = (has(DamageKind::ConflictMarker), has(DamageKind::FutureTime));
    let new_events = &mut |old: &Reader, sink: &mut Sink<'_>| {
        let unmarked =
            || file.reader(Source::of_bytes(text_of(old)?.as_stored().split_off_markers()?.0));
        let (unmarked, mut events) = (has_markers.then(unmarked).transpose()?, 0);
        let unreadable = unmarked.as_ref().unwrap_or(old).for_each(|event| {
            events += 1;
            let is_hidden = has_future && event.time() > Some(latest_stamp());
            sink(&if is_hidden { event.without_times() } else { event }, Some(events - 1))
        })?;
        if unreadable > events as u64 {
            return Err(Cause::OtherFormat(old.format().name()).into());
        }
        Ok(())
    };
    let how = RewriteRules { is_forced: true, mends: true, ..RewriteRules::USUAL };
    let rewritten =
        carry_out(file, Plan { change: Change::Rewrite(how, new_events), backup: Backup::Always })?;
    Ok((damage, rewritten))
}
