//! A history file by name.

use std::{
    io,
    path::{Path, PathBuf},
    sync::{Arc, atomic::AtomicBool},
    time::Duration,
};

use rustix::fs::OFlags;

use super::lock;
use crate::{
    Error, ErrorKind, Event, Format, Losses, Policy, Reader,
    detect::Hints,
    read::{Source, open_file},
};

/// The path of a history file, and how to treat it. It holds nothing open, as shells replace their files.
///
/// Every change takes the lock that the file's own shell takes, and leaves either the old file or
/// the new one.
#[derive(Clone, Debug)]
pub struct HistoryFile {
    pub(super) path: PathBuf,
    pub(super) hints: Hints,
    pub(super) stamps: Option<bool>,
    pub(super) patience: Option<Duration>,
    pub(super) interrupt: Option<Arc<AtomicBool>>,
}

impl HistoryFile {
    /// The format is detected from the content. `usual` is for a file that is new, or could be in several.
    pub fn new(path: impl Into<PathBuf>, usual: Format) -> Self {
        let hints = Hints { format: usual, is_certain: false, comment: None };
        Self { path: path.into(), hints, stamps: None, patience: None, interrupt: None }
    }

    /// Takes the file to be in this format, whatever it looks like.
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        Self { hints: Hints { format, is_certain: true, ..self.hints }, ..self }
    }

    /// Sets the character that starts a bash time stamp, which is otherwise detected.
    #[must_use]
    pub fn with_comment(self, comment: u8) -> Self {
        Self { hints: Hints { comment: Some(comment), ..self.hints }, ..self }
    }

    /// Says whether new zsh and bash events get their time, as `EXTENDED_HISTORY` and `HISTTIMEFORMAT` do.
    /// By default they do if the file's last record has one, or the file is empty.
    #[must_use]
    pub fn with_stamps(self, stamps: bool) -> Self {
        Self { stamps: Some(stamps), ..self }
    }

    /// Sets how long to wait for a lock: by default 8 s, and 12 s for zsh's, which is stale after 10.
    #[must_use]
    pub fn with_patience(self, patience: Duration) -> Self {
        Self { patience: Some(patience), ..self }
    }

    /// Gives up waiting or rewriting once `flag` is set, and cleans up. Set it in a signal handler:
    /// a lock file that is left behind makes tcsh hang.
    #[must_use]
    pub fn with_interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Another file, treated the same way but with its format detected.
    #[must_use]
    pub fn sibling(&self, path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), hints: Hints { is_certain: false, ..self.hints }, ..self.clone() }
    }

    /// Records a command straight into the file, as a list with this `policy` would.
    pub fn record(&self, event: Event<'_>, policy: &Policy) -> Result<Losses, Error> {
        if !policy.admits(&event, &self.open_or_empty()?)? {
            return Ok(Losses::default());
        }
        let losses = self.append(std::slice::from_ref(&event))?;
        if policy.erases_older() {
            self.erase_older(event.command())?;
        }
        Ok(losses)
    }

    /// The path, as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether both paths lead to one existing file.
    pub fn is_same_file(&self, other: &Self) -> bool {
        lock::identity(&self.path)
            .is_some_and(|identity| lock::identity(&other.path) == Some(identity))
    }

    /// Opens the file for reading. That takes no lock and writes nothing.
    pub fn open(&self) -> Result<Reader, Error> {
        self.naming(|| self.reader(Source::new(open_file(&self.path, OFlags::RDONLY)?.into())?))
    }

    /// As [`open`](Self::open), but a file that does not exist has no events.
    pub fn open_or_empty(&self) -> Result<Reader, Error> {
        match self.open() {
            Err(error) if error.kind() == ErrorKind::Io(io::ErrorKind::NotFound) => {
                self.reader(Source::default())
            }
            opened => opened,
        }
    }

    pub(super) fn reader(&self, source: Source) -> Result<Reader, Error> {
        Reader::new(&self.path, source, self.hints)
    }

    pub(super) fn naming<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        work().map_err(|error| error.about(&self.path))
    }

    /// The path with something added to its last component.
    pub(super) fn beside(&self, suffix: &str) -> PathBuf {
        let mut name = self.path.clone().into_os_string();
        name.push(suffix);
        name.into()
    }
}
