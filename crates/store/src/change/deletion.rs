//! What a user wants deleted, and what came of it.

use std::path::{Path, PathBuf};

use crate::{Event, LeftOut, Rewritten, Selection};

/// Which events [`HistoryFile::delete`](crate::HistoryFile::delete) removes. Make one from a
/// [`Selection`], or with the selectors here.
///
/// A text that the selection looks for, or finds, is taken for a secret: it also goes from every
/// other field, and no backup is made.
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
#[derive(Debug, Default)]
pub struct Deletion<'a> {
    pub(super) selection: Selection<'a>,
    pub(super) masks: bool,
}

impl<'a> From<Selection<'a>> for Deletion<'a> {
    fn from(selection: Selection<'a>) -> Self {
        Self { selection, masks: false }
    }
}

impl<'a> Deletion<'a> {
    /// Picks the commands that contain `text`. An empty text picks none.
    #[must_use]
    pub fn containing(self, text: impl Into<Vec<u8>>) -> Self {
        Self { selection: self.selection.containing(text), ..self }
    }

    /// Picks the commands for which `test` is true.
    #[must_use]
    pub fn matching(self, test: impl Fn(&[u8]) -> bool + 'a) -> Self {
        Self { selection: self.selection.matching(test), ..self }
    }

    /// Picks all but the newest of each command.
    #[must_use]
    pub fn duplicates(self) -> Self {
        Self { selection: self.selection.duplicates(), ..self }
    }

    /// Keeps a command with a secret, and puts `***` in the secret's place.
    #[must_use]
    pub fn masking(self) -> Self {
        Self { masks: true, ..self }
    }
}

/// What came of a [`Deletion`] in one file.
#[derive(Clone, Debug, Default)]
pub struct Deleted {
    pub(super) path: PathBuf,
    pub(super) rewritten: Rewritten,
    pub(super) removed: Vec<(u64, Event<'static>)>,
    pub(super) masked: Vec<(u64, Event<'static>)>,
    pub(super) left_out: LeftOut,
    pub(super) spared: u64,
    pub(super) copies: Vec<PathBuf>,
    pub(super) remains: bool,
    pub(super) forgetting: Option<&'static str>,
}

impl Deleted {
    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The events that stay because they lack a field which a filter needs.
    pub fn left_out(&self) -> LeftOut {
        self.left_out
    }

    /// How many events keep a secret because they do not pass a filter.
    pub fn spared(&self) -> u64 {
        self.spared
    }

    /// The counts of events, and the backup.
    pub fn rewritten(&self) -> &Rewritten {
        &self.rewritten
    }

    /// The events that went, with the numbers that they had. Where a bash file leaves it open whether
    /// several commands are one event, a secret takes only its own command, which is listed here.
    /// Secrets that were found, and not named by the caller, are masked in this list.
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
    /// stamp, in the log of a database that another program was reading, or just written back by a shell.
    pub fn remains(&self) -> bool {
        self.remains
    }

    /// What to type in each running shell that uses the file, or it may write the events back from memory.
    pub fn forgetting(&self) -> Option<&'static str> {
        self.forgetting
    }
}
