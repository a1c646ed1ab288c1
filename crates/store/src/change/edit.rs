//! Removing or altering the events that a caller chooses.

use crate::{
    Error, Event, HistoryFile, Reader, Rewritten, Texts,
    gate::{Backup, Change, Decider, Decision, Plan, carry_out},
};

/// What [`HistoryFile::edit`] does with the text that it takes out.
#[derive(Clone, Copy, Debug)]
pub enum OldText<'a> {
    /// The old file is kept as a backup.
    BackedUp,
    /// It is a secret, so it gets into no backup, and a database is vacuumed. In a database, these
    /// texts are also masked in every column of every row.
    Erased(&'a Texts),
}

impl HistoryFile {
    /// Removes or alters events. Those that stay keep their bytes.
    ///
    /// `prepare` sees the file under its lock, and gives the function that decides on each event,
    /// oldest first. It may be called more than once.
    pub fn edit<D: FnMut(&Event<'_>) -> Decision>(
        &self,
        old_text: OldText<'_>,
        mut prepare: impl FnMut(&Reader) -> Result<D, Error>,
    ) -> Result<Rewritten, Error> {
        let (backup, secrets) = match old_text {
            OldText::BackedUp => (Backup::Always, &Texts::default()),
            OldText::Erased(texts) => (Backup::WithoutSecrets, texts),
        };
        let new_decider = &mut |old: &Reader| {
            let mut decide = prepare(old)?;
            Ok(Box::new(move |event: &Event<'_>| Ok(decide(event))) as Decider<'_>)
        };
        carry_out(self, Plan { change: Change::Edit(new_decider, secrets), backup })
    }
}
