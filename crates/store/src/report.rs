//! What a user should be told about their file.

use std::{
    fmt,
    path::{Path, PathBuf},
};

use crate::{Basis, Format, Losses};

pub(crate) type Listener = fn(Notice<'_>);

/// Something for the user to know, given to the listener of [`HistoryFile::with_listener`](crate::HistoryFile::with_listener).
/// `Display` words it, in one or more lines.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Notice<'a> {
    /// Neither the content nor the name of this file tells its format, so the usual one was taken.
    /// Another would have read or written it differently.
    FormatAssumed(&'a Path, Format),
    /// The file was written anew, or would have been but for a dry run.
    Rewritten(&'a Rewritten),
    /// Part of this file can be read in more than one way. The text says which part, and what was done.
    Unsure(&'a Path, &'a str),
    /// Something about this path that should not wait for the end of the change.
    Advice(&'a Path, &'a str),
}

impl fmt::Display for Notice<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::FormatAssumed(path, format) => {
                write!(f, "{}: histx cannot tell its format, and assumed {format}", path.display())
            }
            Self::Rewritten(rewritten) => rewritten.fmt(f),
            Self::Unsure(path, text) | Self::Advice(path, text) => {
                write!(f, "{}: {text}", path.display())
            }
        }
    }
}

/// What came of rewriting a file. `Display` words all of it but the [`losses`](Self::losses).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rewritten {
    pub(crate) path: PathBuf,
    pub(crate) outcome: Outcome,
    /// What the file was taken to be, and why.
    pub(crate) taken_as: Option<(Format, Basis)>,
    pub(crate) tally: Tally,
    pub(crate) backup: Option<PathBuf>,
    pub(crate) remarks: Vec<Remark>,
    /// The file's length after an append, if nobody else wrote meanwhile.
    pub(crate) end: Option<u64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// There was no need even to count the events.
    #[default]
    NotNeeded,
    Unchanged,
    DryRun,
    Written,
}

/// How new content differs from the old.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub before: u64,
    pub after: u64,
    /// Events that go.
    pub gone: u64,
    /// Events that stay, with other text.
    pub altered: u64,
    pub losses: Losses,
    /// The old format and the new one, if they differ.
    pub conversion: Option<(Format, Format)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Remark {
    /// So many other names lead to the old content.
    HardLinksLeft(u64),
    OwnerNotKept,
    /// The backup has the events as JSON, so that a secret can be left out.
    BackupIsJson,
    /// So many events are in a database, but not at their place in time.
    #[cfg_attr(not(feature = "sqlite"), allow(dead_code))]
    OutOfOrder(u64),
    /// What a killed rewrite in place had meant to write.
    WholeCopy(PathBuf),
}

impl Rewritten {
    /// The file, if it has new content now: not after a dry run, or if there was nothing to change.
    pub fn changed_file(&self) -> Option<&Path> {
        (self.outcome == Outcome::Written).then_some(&self.path)
    }

    /// What the format could not hold.
    pub fn losses(&self) -> Losses {
        self.tally.losses
    }

    /// The copy of the old file, or in a dry run the name that it would get. One is kept by a
    /// repair, by a change of format, and whenever text would be lost that the caller did not select.
    pub fn backup(&self) -> Option<&Path> {
        self.backup.as_deref()
    }

    /// Whether another hard link to the file keeps the old content.
    pub fn leaves_hard_links(&self) -> bool {
        self.remarks.iter().any(|remark| matches!(remark, Remark::HardLinksLeft(_)))
    }

    /// How many events the file had before, and has after. `None` if there was nothing to do.
    pub fn events(&self) -> Option<(u64, u64)> {
        (self.outcome != Outcome::NotNeeded).then_some((self.tally.before, self.tally.after))
    }
}

impl fmt::Display for Rewritten {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (path, Tally { before, after, conversion, .. }) = (self.path.display(), self.tally);
        let events = if before == 1 { "event" } else { "events" };
        let (ending, is) = match self.outcome {
            Outcome::NotNeeded => return Ok(()),
            Outcome::Unchanged => ("; there was nothing to change", "is"),
            Outcome::DryRun => ("; this is a dry run, so nothing was written", "would be"),
            Outcome::Written => ("", "is"),
        };
        write!(f, "{path}: {before} {events} before, {after} after")?;
        if let Some((old, new)) = conversion {
            write!(f, ", converted from {old} to {new}")?;
        }
        f.write_str(ending)?;
        if let (Outcome::DryRun, Some((format, basis))) = (self.outcome, self.taken_as) {
            write_plan(f, format, basis, self.tally)?;
        }
        if let Some(backup) = &self.backup {
            write!(f, "\nthe old file {is} kept as a backup: {}", backup.display())?;
        }
        self.remarks.iter().try_for_each(|remark| match remark {
            Remark::HardLinksLeft(1) => {
                write!(f, "\n{path}: its other hard link {is} left with the old content")
            }
            Remark::HardLinksLeft(count) => {
                write!(f, "\n{path}: its {count} other hard links keep the old content")
            }
            Remark::OwnerNotKept => {
                write!(f, "\n{path}: its owner or group could not be kept, so only you can read it now")
            }
            Remark::BackupIsJson => write!(f, "\nthat backup is in JSON, without the deleted text"),
            Remark::OutOfOrder(count) => write!(
                f,
                "\n{path}: another program has the database open, so no row could be moved\n\
                 events that are now out of time order: {count}\n\
                 to sort it, close nushell and then merge the file into itself"
            ),
            Remark::WholeCopy(copy) => write!(
                f,
                "\n{path} may be only partly written, since an earlier rewrite was killed; the complete content is in {}",
                copy.display()
            ),
        })
    }
}

fn write_plan(
    f: &mut fmt::Formatter<'_>,
    format: Format,
    basis: Basis,
    tally: Tally,
) -> fmt::Result {
    let why = match basis {
        Basis::Given => "as you said",
        Basis::Content => "as its content shows",
        Basis::Name => "as its name says",
        Basis::Guess => "which is only a guess",
    };
    let Tally { before, after, gone, altered, .. } = tally;
    let (stay, come) = (before - gone, (after + gone).saturating_sub(before));
    if before > 0 {
        write!(f, "\nit was read in the {format} format, {why}")?;
    }
    write!(f, "\nevents that would be removed: {gone}; kept: {stay}; added: {come}")?;
    if altered > 0 { write!(f, "; changed: {altered}") } else { Ok(()) }
}
