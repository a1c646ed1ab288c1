//! What a user should be told about their file.

use std::{
    fmt,
    path::{Path, PathBuf},
};

use crate::{format::Format, spec::Losses};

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
}

impl fmt::Display for Notice<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::FormatAssumed(path, format) => write!(
                f,
                "{}: neither its content nor its name tells its format, so it was taken as {format}",
                path.display()
            ),
            Self::Rewritten(rewritten) => rewritten.fmt(f),
            Self::Unsure(path, doubt) => write!(f, "{}: {doubt}", path.display()),
        }
    }
}

/// What came of rewriting a file. `Display` words all of it but the [`losses`](Self::losses).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rewritten {
    pub(crate) path: PathBuf,
    pub(crate) outcome: Outcome,
    pub(crate) tally: Tally,
    pub(crate) backup: Option<PathBuf>,
    pub(crate) remarks: Vec<Remark>,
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
    /// What a killed rewrite in place had meant to write.
    WholeCopy(PathBuf),
}

impl Rewritten {
    /// What the format could not hold.
    pub fn losses(&self) -> Losses {
        self.tally.losses
    }

    /// The copy of the old file, or in a dry run the name that it would get. One is kept by a
    /// repair, by a change of format, and whenever the old file held more than the new one can.
    pub fn backup(&self) -> Option<&Path> {
        self.backup.as_deref()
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
            Remark::WholeCopy(copy) => write!(
                f,
                "\n{path} may be torn, as an earlier rewrite was killed; what that was writing is in {}",
                copy.display()
            ),
        })
    }
}
