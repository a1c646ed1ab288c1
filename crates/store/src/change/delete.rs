//! Deleting events by what they say.

use std::{cell::RefCell, collections::HashMap, fmt, ops::Range, path::PathBuf};

use super::copies::{Copies, scrubbed};
use crate::{
    Error, Event, HistoryFile, Reader, Rewritten,
    gate::{Backup, Change, Fate, Judge, Plan, carry_out},
    scan::{Commands, without_last_newlines},
    secrets::Secrets,
    spec::Stamps,
};

/// An event's time, and its number.
type Age = (Option<u64>, u64);
type Test<'a> = Box<dyn Fn(&[u8]) -> bool + 'a>;

/// Which events [`HistoryFile::delete`] removes: each that any of its selectors picks.
///
/// ```
/// use histx_store::{Deletion, Event, Format, HistoryFile};
///
/// # let folder = tempfile::tempdir()?;
/// let file = HistoryFile::new(folder.path().join(".zsh_history"), Format::Zsh);
/// file.append(&["login --token hunter2", "ls", "ls"].map(Event::new))?;
/// let deleted = file.delete(&Deletion::default().containing("hunter2").duplicates())?;
/// assert_eq!((deleted.removed().len(), deleted.copies().len()), (2, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
pub struct Deletion<'a> {
    secrets: Vec<Vec<u8>>,
    tests: Vec<Test<'a>>,
    duplicates: bool,
    masks: bool,
}

impl<'a> Deletion<'a> {
    /// Picks the commands that contain `text`, which is taken for a secret: it also goes from
    /// every other field, and no backup is made. An empty text picks none.
    #[must_use]
    pub fn containing(mut self, text: impl Into<Vec<u8>>) -> Self {
        self.secrets.extend(Some(text.into()).filter(|text| !text.is_empty()));
        self
    }

    /// Picks the commands for which `test` is true.
    #[must_use]
    pub fn matching(mut self, test: impl Fn(&[u8]) -> bool + 'a) -> Self {
        self.tests.push(Box::new(test));
        self
    }

    /// Picks all but the newest of each command.
    #[must_use]
    pub fn duplicates(self) -> Self {
        Self { duplicates: true, ..self }
    }

    /// Keeps a command with a secret, and puts `***` in the secret's place.
    #[must_use]
    pub fn masking(self) -> Self {
        Self { masks: true, ..self }
    }

    /// Leaves duplicates aside.
    fn fate(&self, event: &Event<'_>) -> Fate {
        let secrets = Secrets(&self.secrets);
        let has_secret = secrets.are_in(event.command());
        if (has_secret && !self.masks) || self.tests.iter().any(|test| test(event.command())) {
            return Fate::Drop;
        }
        let scrubbed = event
            .extra()
            .filter(|_| !self.secrets.is_empty())
            .and_then(|extra| scrubbed(extra, secrets));
        if !has_secret && scrubbed.is_none() {
            return Fate::Keep;
        }
        let masked = Event { command: secrets.masked(event.command()).into(), ..event.borrowed() };
        // A mask can be part of the very secret.
        if secrets.are_in(masked.command()) {
            return Fate::Drop;
        }
        Fate::Become(masked.with_extra(scrubbed).into_owned())
    }

    /// For an event that may really be several. Also gives the commands that go, if others stay.
    fn fate_by_command(&self, event: &Event<'_>) -> (Fate, Option<Vec<Vec<u8>>>) {
        let (whole, text) = (self.fate(event), event.command());
        if !matches!(whole, Fate::Drop) || !text.contains(&b'\n') {
            return (whole, None);
        }
        let is_hidden = Secrets(&self.secrets).places(text);
        let (mut staying, mut going) = (Vec::new(), Vec::new());
        for lines in whole_commands(text) {
            let command = without_last_newlines(&text[lines.clone()]);
            let has_secret = is_hidden[lines.start..][..command.len()].contains(&true);
            if (has_secret && !self.masks) || matches!(self.fate(&Event::new(command)), Fate::Drop)
            {
                going.push(command.to_vec());
            } else {
                staying.extend(Secrets(&self.secrets).masked(&text[lines]));
            }
        }
        match without_last_newlines(&staying) {
            [] => (Fate::Drop, None),
            rest if rest == text => (Fate::Keep, None),
            rest => (
                Fate::Become(
                    Event { command: rest.to_vec().into(), ..event.borrowed() }.into_owned(),
                ),
                Some(going),
            ),
        }
    }

    /// The newest event of each command.
    fn newest(&self, old: &Reader) -> Result<HashMap<Vec<u8>, Age>, Error> {
        let (mut newest, mut place) = (HashMap::<Vec<u8>, _>::new(), (None, 0));
        old.for_each(|event| {
            // An event with no time is as new as the one before it.
            place = (event.time().or(place.0), place.1 + 1);
            match newest.get_mut(event.command()) {
                Some(known) => *known = place.max(*known),
                None => _ = newest.insert(event.command().to_vec(), place),
            }
            Ok::<_, Error>(())
        })?;
        Ok(newest)
    }
}

/// It does not show the secrets.
impl fmt::Debug for Deletion<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Deletion")
            .field("duplicates", &self.duplicates)
            .field("masks", &self.masks)
            .finish_non_exhaustive()
    }
}

/// What came of a [`Deletion`].
#[derive(Clone, Debug, Default)]
pub struct Deleted {
    rewritten: Rewritten,
    removed: Vec<(u64, Event<'static>)>,
    masked: Vec<(u64, Event<'static>)>,
    copies: Vec<PathBuf>,
    remains: bool,
    forgetting: Option<&'static str>,
}

impl Deleted {
    /// `removed` is the commands that go from an event which stays.
    fn note(&mut self, number: u64, event: &Event<'_>, fate: &Fate, removed: Option<Vec<Vec<u8>>>) {
        let part = |command: Vec<u8>| (number, Event::read(command, event.time));
        match (fate, removed) {
            (Fate::Keep, _) => {}
            (Fate::Drop, _) => self.removed.push((number, event.clone().into_owned())),
            (Fate::Become(_), Some(commands)) => {
                self.removed.extend(commands.into_iter().map(part))
            }
            (Fate::Become(masked), None) => self.masked.push((number, masked.clone())),
        }
    }

    /// The counts of events, and the backup.
    pub fn rewritten(&self) -> &Rewritten {
        &self.rewritten
    }

    /// The events that went, with the numbers that they had. Where a bash file leaves it open whether
    /// several commands are one event, a secret takes only its own command, which is listed here.
    pub fn removed(&self) -> &[(u64, Event<'static>)] {
        &self.removed
    }

    /// The events that stay with a secret taken out, as they are now.
    pub fn masked(&self) -> &[(u64, Event<'static>)] {
        &self.masked
    }

    /// The backups and leftovers beside the file that still have a secret.
    pub fn copies(&self) -> &[PathBuf] {
        &self.copies
    }

    /// Whether a secret's bytes are still in the file itself: across several events, in a time
    /// stamp, or in the log of a database that another program was reading.
    pub fn remains(&self) -> bool {
        self.remains
    }

    /// What to type in each running shell that uses the file, or it may write the events back from memory.
    pub fn forgetting(&self) -> Option<&'static str> {
        self.forgetting
    }
}

pub(super) fn delete(file: &HistoryFile, deletion: &Deletion<'_>) -> Result<Deleted, Error> {
    let (format, secrets) = (file.open()?.format(), Secrets(&deletion.secrets));
    let backup = if secrets.0.is_empty() { Backup::Always } else { Backup::WithoutSecrets };
    let deleted = &RefCell::new(Deleted::default());
    let court = &mut |old: &Reader| {
        let newest = deletion.duplicates.then(|| deletion.newest(old)).transpose()?;
        // With no backup, no command may go only because it was read as a part of another.
        let splits = backup == Backup::WithoutSecrets && has_unsure_ends(old);
        let mut number = 0;
        deleted.take();
        let judge = move |event: &Event<'_>| {
            number += 1;
            let newest = newest.as_ref().and_then(|newest| newest.get(event.command()));
            let (fate, removed) = match newest {
                Some(&(_, newest)) if newest != number => (Fate::Drop, None),
                _ if splits => deletion.fate_by_command(event),
                _ => (deletion.fate(event), None),
            };
            deleted.borrow_mut().note(number, event, &fate, removed);
            Ok(fate)
        };
        Ok(Box::new(judge) as Judge<'_>)
    };
    let rewritten = carry_out(file, Plan { change: Change::Edit(court, secrets), backup })?;
    let mut deleted =
        Deleted { rewritten, forgetting: format.definition().forgetting, ..deleted.take() };
    if !secrets.0.is_empty() {
        let found = Copies::beside(file, format, secrets);
        (deleted.remains, deleted.copies) = (found.is_in_own && !file.is_dry_run, found.others);
    }
    Ok(deleted)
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
