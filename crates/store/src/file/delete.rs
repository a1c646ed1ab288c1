//! Deleting events by what they say, and making sure that a secret is gone.

use std::{
    cell::RefCell,
    collections::{BTreeSet, HashMap},
    fmt, fs,
    path::{Path, PathBuf},
};

use super::{
    draft::{Backup, Fate},
    handle::{HistoryFile, folder_of},
};
use crate::{Error, Event, Format, Reader, Rewritten, event::Extra, secrets::Secrets};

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

/// `None` if it has no secret.
fn scrubbed(extra: &Extra<'_>, secrets: Secrets<'_>) -> Option<Extra<'static>> {
    let (_, lines) = Format::of_lines().find(|(format, _)| format.name() == extra.format)?;
    Some(Extra { format: extra.format, text: lines.scrubbed(&extra.text, secrets)?.into() })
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
    /// The counts of events, and the backup.
    pub fn rewritten(&self) -> &Rewritten {
        &self.rewritten
    }

    /// The events that went, with the numbers that they had.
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

impl HistoryFile {
    /// Removes whole events. Unless a secret is among what goes, the old file is kept as a backup.
    pub fn delete(&self, deletion: &Deletion<'_>) -> Result<Deleted, Error> {
        let format = self.open()?.format();
        let backup = if deletion.secrets.is_empty() { Backup::Always } else { Backup::Never };
        let deleted = &RefCell::new(Deleted::default());
        let rewritten = self.edit(backup, &deletion.secrets, &mut |old| {
            let newest = deletion.duplicates.then(|| deletion.newest(old)).transpose()?;
            let mut number = 0;
            deleted.take();
            Ok(Box::new(move |event| {
                number += 1;
                let newest = newest.as_ref().and_then(|newest| newest.get(event.command()));
                let fate = if newest.is_some_and(|&(_, newest)| newest != number) {
                    Fate::Drop
                } else {
                    deletion.fate(event)
                };
                match &fate {
                    Fate::Keep => {}
                    Fate::Drop => {
                        deleted.borrow_mut().removed.push((number, event.clone().into_owned()))
                    }
                    Fate::Become(masked) => {
                        deleted.borrow_mut().masked.push((number, masked.clone()))
                    }
                }
                Ok(fate)
            }))
        })?;
        let mut deleted =
            Deleted { rewritten, forgetting: format.definition().forgetting, ..deleted.take() };
        if !deletion.secrets.is_empty() {
            let (secrets, real) = (Secrets(&deletion.secrets), self.real_path());
            let logs = ["-wal", "-journal"].map(|suffix| self.sibling(&real).beside(suffix));
            let is_own = |path: &PathBuf| {
                logs.contains(path)
                    || self.is_same_file(&self.sibling(path))
                        && path.canonicalize().is_ok_and(|path| path == real)
            };
            let (own, others): (Vec<_>, Vec<_>) = self.namesakes().into_iter().partition(is_own);
            deleted.remains = !self.is_dry_run && own.iter().any(|path| has_bytes(path, secrets));
            deleted.copies = others
                .into_iter()
                .filter(|path| has_bytes(path, secrets) || self.has_event(path, format, secrets))
                .collect();
        }
        Ok(deleted)
    }

    /// The regular files beside this one, or beside what it links to, that have its name in theirs.
    fn namesakes(&self) -> BTreeSet<PathBuf> {
        let beside = |path: PathBuf| {
            let name = path.file_name().unwrap_or_default().as_encoded_bytes().to_vec();
            let entries = folder_of(&path)
                .canonicalize()
                .and_then(fs::read_dir)
                .into_iter()
                .flatten()
                .flatten();
            entries
                .filter(move |entry| is_namesake(entry.file_name().as_encoded_bytes(), &name))
                .map(|entry| entry.path())
        };
        [self.path.clone(), self.real_path()]
            .into_iter()
            .flat_map(beside)
            .filter(|path| path.is_file())
            .collect()
    }

    /// A format may spell the secret otherwise.
    fn has_event(&self, path: &Path, format: Format, secrets: Secrets<'_>) -> bool {
        let mut found = false;
        let read = HistoryFile::new(path, format).open().and_then(|copy| {
            copy.for_each(|event| {
                found |= secrets.are_in(event.command())
                    || event.extra().is_some_and(|extra| scrubbed(extra, secrets).is_some());
                Ok::<_, Error>(())
            })
        });
        read.is_ok() && found
    }
}

/// As `h.bak`, `h~`, `.h.swp` and `laptop.h` are of `h`, and `hosts` is not.
fn is_namesake(other: &[u8], name: &[u8]) -> bool {
    let is_apart = |edge: Option<&u8>, neighbour: Option<&u8>| {
        !(edge.is_some_and(u8::is_ascii_alphabetic)
            && neighbour.is_some_and(u8::is_ascii_alphabetic))
    };
    memchr::memmem::find_iter(other, name).any(|at| {
        is_apart(name.first(), other[..at].last())
            && is_apart(name.last(), other.get(at + name.len()))
    })
}

fn has_bytes(path: &Path, secrets: Secrets<'_>) -> bool {
    fs::read(path).is_ok_and(|bytes| secrets.are_in(&bytes))
}
