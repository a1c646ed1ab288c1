//! Deleting events by what they say.

use std::{cell::RefCell, ops::Range};

use super::{
    copies::{has_own_bytes, others_with},
    deletion::{Deleted, Deletion},
    found::secrets_of,
};
use crate::{
    Error, Event, HistoryFile, Reader,
    detect::Basis,
    gate::{Backup, Change, Fate, Judge, Plan, carry_out},
    scan::{Commands, Lines, without_last_newlines},
    secrets::{Secrets, masked_at},
    select::{Repeats, scrubbed},
    spec::Stamps,
};

/// A longer command may really be many, between one that Ctrl-C left open and one that seems to close it.
const MOST_SURE_LINES: usize = 5;

pub(super) fn delete(file: &HistoryFile, deletion: &Deletion<'_>) -> Result<Deleted, Error> {
    let texts = secrets_of(&deletion.selection, std::slice::from_ref(file));
    let rules = Rules { deletion, secrets: Secrets(&texts), takes_only_secrets: false };
    let mut deleted = rules.apply(file)?;
    if rules.has_secrets() {
        deleted.copies = others_with(file, rules.secrets, &deletion.selection);
    }
    Ok(deleted)
}

/// A deletion whose secrets are known.
#[derive(Clone, Copy)]
pub(super) struct Rules<'a> {
    pub deletion: &'a Deletion<'a>,
    pub secrets: Secrets<'a>,
    /// In a backup, the other selectors do not apply.
    pub takes_only_secrets: bool,
}

impl Rules<'_> {
    pub fn has_secrets(self) -> bool {
        !self.secrets.texts().is_empty() || self.deletion.selection.finds_secrets()
    }

    pub fn apply(self, file: &HistoryFile) -> Result<Deleted, Error> {
        let (format, selection) = (file.open()?.format(), &self.deletion.selection);
        let backup = if self.has_secrets() { Backup::WithoutSecrets } else { Backup::Always };
        // What a filter leaves may keep the secret.
        let everywhere = if selection.filters.are_set() { Secrets::NONE } else { self.secrets };
        let deleted = &RefCell::new(Deleted::default());
        let court = &mut |old: &Reader| {
            let drops_repeats = selection.duplicates && !self.takes_only_secrets;
            let repeats = drops_repeats.then(|| Repeats::of(old)).transpose()?;
            // With no backup, no command may go only because it was read as a part of another.
            let splits = self.has_secrets() && has_unsure_ends(old);
            let is_guess = self.has_secrets() && old.basis == Basis::Guess;
            let mut number = 0;
            deleted.take();
            let judge = move |event: &Event<'_>| {
                number += 1;
                let (fate, parts) =
                    match repeats.as_ref().is_some_and(|it| it.has_newer(number, event)) {
                        true => (Fate::Drop, None),
                        false if splits => self.fate_by_command(event),
                        false if is_guess => (self.fate_on_a_guess(event), None),
                        false => (self.fate(event), None),
                    };
                Ok(self.filtered(&mut deleted.borrow_mut(), (number, event), fate, parts))
            };
            Ok(Box::new(judge) as Judge<'_>)
        };
        let rewritten = carry_out(file, Plan { change: Change::Edit(court, everywhere), backup })?;
        Ok(Deleted {
            path: file.path.clone(),
            rewritten,
            remains: !file.is_dry_run && has_own_bytes(file, everywhere),
            forgetting: format.definition().forgetting,
            ..deleted.take()
        })
    }

    pub fn places(self, command: &[u8]) -> Vec<Range<usize>> {
        [self.secrets.places(command), self.deletion.selection.secrets_in(command)].concat()
    }

    /// Leaves duplicates and the filters aside.
    pub fn fate(self, event: &Event<'_>) -> Fate {
        let (selection, command) = (&self.deletion.selection, event.command());
        let places = self.places(command);
        let by_filter_alone = selection.filters.are_set() && !selection.has_selectors();
        if (!places.is_empty() && !self.deletion.masks)
            || (!self.takes_only_secrets && (by_filter_alone || selection.picks_whole(command)))
        {
            return Fate::Drop;
        }
        let extra = event.extra().filter(|_| !self.secrets.texts().is_empty());
        let scrubbed = extra.and_then(|extra| scrubbed(extra, self.secrets));
        if places.is_empty() && scrubbed.is_none() {
            return Fate::Keep;
        }
        let masked = Event { command: masked_at(command, places).into(), ..event.borrowed() };
        // A mask can be part of the very secret.
        if self.secrets.are_in(masked.command()) {
            return Fate::Drop;
        }
        Fate::Become(masked.with_extra(scrubbed).into_owned())
    }

    /// In another format, the lines of the event would be commands of their own.
    fn fate_on_a_guess(self, event: &Event<'_>) -> Fate {
        let (fate, text) = (self.fate(event), event.command());
        if !matches!(fate, Fate::Drop) || !text.contains(&b'\n') {
            return fate;
        }
        let saved =
            Event { command: masked_at(text, self.places(text)).into(), ..event.borrowed() };
        match self.secrets.are_in(saved.command()) {
            true => fate,
            false => Fate::Shrink { rest: None, saved: saved.into_owned() },
        }
    }

    /// For an event that may really be several. Also gives the commands that go, if others stay.
    fn fate_by_command(self, event: &Event<'_>) -> (Fate, Option<Vec<Vec<u8>>>) {
        let (whole, text) = (self.fate(event), event.command());
        if !matches!(whole, Fate::Drop) || !text.contains(&b'\n') {
            return (whole, None);
        }
        let (places, mut staying, mut going) = (self.places(text), Vec::new(), Vec::new());
        for lines in whole_commands(text) {
            let command = without_last_newlines(&text[lines.clone()]);
            let end = lines.start + command.len();
            // A secret may have several lines.
            let has_secret =
                places.iter().any(|place| place.start < end && lines.start < place.end);
            match self.fate(&Event::new(command)) {
                Fate::Keep if !has_secret => staying.extend_from_slice(&text[lines]),
                Fate::Become(masked) => {
                    staying.extend([masked.command(), &text[end..lines.end]].concat())
                }
                _ => going.push(command.to_vec()),
            }
        }
        match without_last_newlines(&staying) {
            [] => (Fate::Drop, None),
            rest if rest == text => (Fate::Keep, None),
            rest => {
                let rest = Event { command: rest.to_vec().into(), ..event.borrowed() };
                let (rest, saved) = (rest.into_owned(), masked_at(text, places));
                let is_long =
                    |command: &Vec<u8>| Lines::new(command).nth(MOST_SURE_LINES).is_some();
                if !going.iter().any(is_long) || self.secrets.are_in(&saved) {
                    return (Fate::Become(rest), Some(going));
                }
                let saved = Event { command: saved.into(), ..rest.clone() };
                (Fate::Shrink { rest: Some(rest), saved }, Some(going))
            }
        }
    }

    /// Notes the `fate` of an event that passes the filters, and keeps any other.
    fn filtered(
        self,
        deleted: &mut Deleted,
        (number, event): (u64, &Event<'_>),
        fate: Fate,
        parts: Option<Vec<Vec<u8>>>,
    ) -> Fate {
        let selection = &self.deletion.selection;
        if matches!(fate, Fate::Keep) {
            return fate;
        }
        if !selection.filters.pass(event, &mut deleted.left_out) {
            deleted.spared += u64::from(!self.places(event.command()).is_empty());
            return Fate::Keep;
        }
        let listed = |command: &[u8]| {
            let hidden = if selection.finds_secrets() { self.places(command) } else { Vec::new() };
            (
                number,
                Event { command: masked_at(command, hidden).into(), ..event.borrowed() }
                    .into_owned(),
            )
        };
        match (&fate, parts) {
            (_, Some(parts)) => deleted.removed.extend(parts.iter().map(|it| listed(it))),
            (Fate::Become(masked), None) => deleted.masked.push((number, masked.clone())),
            _ => deleted.removed.push(listed(event.command())),
        }
        fate
    }
}

/// Only stamps end bash's events, so the commands of a session that wrote none are read as one.
fn has_unsure_ends(file: &Reader) -> bool {
    file.text().is_some_and(|text| {
        text.layout.lines.traits().stamps == Stamps::Delimiting || text.joined().is_some()
    })
}

/// Whether an event of `file` may really be several.
pub(super) fn may_be_several(file: &Reader, event: &Event<'_>) -> bool {
    has_unsure_ends(file) && whole_commands(event.command()).len() > 1
}

/// The lines of each whole command, with the empty ones after it.
fn whole_commands(text: &[u8]) -> Vec<Range<usize>> {
    let (mut commands, mut all) = (Commands::new(text), Vec::<Range<usize>>::new());
    while let Some(line) = commands.next_line() {
        let start = commands.offset();
        commands.pass_command();
        match all.last_mut() {
            Some(last) if line.is_empty() => last.end = commands.offset(),
            _ => all.push(start..commands.offset()),
        }
    }
    all
}
