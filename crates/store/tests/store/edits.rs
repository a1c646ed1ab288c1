//! Some edits of a file, for the tests of more than one folder.

use std::collections::HashMap;

use histx_store::{Decision, Error, Event, HistoryFile, OldText, Rewritten, Texts};

pub fn remove(file: &HistoryFile, text: impl AsRef<[u8]>) -> Result<Rewritten, Error> {
    erase(file, text.as_ref(), |_, _| Decision::Drop)
}

pub fn mask(file: &HistoryFile, text: impl AsRef<[u8]>) -> Result<Rewritten, Error> {
    erase(file, text.as_ref(), |event, texts| {
        Decision::Replace(event.clone().with_command(texts.masked(event.command())).into_owned())
    })
}

fn erase(
    file: &HistoryFile,
    text: &[u8],
    decision: fn(&Event<'_>, &Texts) -> Decision,
) -> Result<Rewritten, Error> {
    let texts = Texts::from_iter([text]);
    let decide = |event: &Event<'_>| match texts.are_in(event.command()) {
        true => decision(event, &texts),
        false => Decision::Keep,
    };
    file.edit(OldText::Erased(&texts), |_| Ok(decide))
}

/// Keeps the last of each command.
pub fn remove_repeats(file: &HistoryFile) -> Result<Rewritten, Error> {
    file.edit(OldText::BackedUp, |old| {
        let mut to_come = HashMap::<_, u32>::new();
        old.for_each(|event| {
            *to_come.entry(event.command().to_vec()).or_default() += 1;
            Ok::<_, Error>(())
        })?;
        Ok(move |event: &Event<'_>| {
            let count = to_come.get_mut(event.command()).unwrap();
            *count -= 1;
            if *count == 0 { Decision::Keep } else { Decision::Drop }
        })
    })
}
