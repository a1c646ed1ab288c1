//! A history file standing in for a list. Listing it takes constant memory.

use std::{ops::Range, path::PathBuf};

use histx_store::{
    Direction, Event, History, HistoryFile, List, LiveHistory, Losses, Output, Reader, Saving,
    Transfer, Visitor,
};

use super::{
    interface::{Push, Reading, Remarks, Subject, Writing},
    reading::{all_read, events_to_add},
};
use crate::{Error, Flag, Options, error::Cause, options::file::trim};

/// A history file for [`Request::start`](crate::Request::start).
#[derive(Debug)]
pub struct FileTarget {
    file: HistoryFile,
    reader: Reader,
    options: Options,
    /// What is left of the file's events, if [some are dropped](Self::without_copies).
    loaded: Option<List>,
    is_dry_run: bool,
    is_rerun: fn(&[u8]) -> bool,
}

impl FileTarget {
    /// `reader` is `file` as the builtin should see it. The `options` say what is recorded, how far
    /// back the builtin sees, and how large the file may grow.
    pub fn new(file: HistoryFile, reader: Reader, options: Options) -> Self {
        Self { file, reader, options, loaded: None, is_dry_run: false, is_rerun: |_| false }
    }

    /// For a builtin that only reads: hides the older copies that a shell with these options drops as it loads.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn without_copies(self) -> Result<Self, Error> {
        let drops =
            [Flag::HistIgnoreAllDups, Flag::HistExpireDupsFirst].map(|it| self.options.is_on(it));
        let loaded =
            drops.contains(&true).then(|| self.options.list_of(&self.reader)).transpose()?;
        Ok(Self { loaded, ..self })
    }

    /// Tells which commands are themselves calls of `r` or `fc` on this file. Unless it is given by
    /// number, none of those is rerun, since it would pick itself again.
    #[must_use]
    pub fn skipping_reruns(self, is_rerun: fn(&[u8]) -> bool) -> Self {
        Self { is_rerun, ..self }
    }

    /// Writes no file at all.
    #[must_use]
    pub fn dry_run(self) -> Self {
        Self { is_dry_run: true, ..self }
    }

    /// `None` for the history's own file.
    fn other(&self, path: Option<PathBuf>) -> Option<HistoryFile> {
        Some(self.file.sibling(path?)).filter(|other| !other.is_same_file(&self.file))
    }

    fn change(&self, change: impl FnOnce() -> Result<Losses, Error>) -> Result<Remarks, Error> {
        if self.is_dry_run {
            return Ok(Remarks::default());
        }
        let losses = change()?;
        self.options.file_size().map(|size| trim(&self.file, size)).transpose()?;
        Ok(losses.into())
    }
}

impl Subject for FileTarget {
    fn history(&self) -> &dyn History {
        self.loaded.as_ref().map_or(&self.reader, |list| list)
    }

    fn visit(
        &self,
        numbers: Range<u64>,
        direction: Direction,
        visitor: &mut Visitor<'_>,
    ) -> Result<(), Error> {
        if let Some(list) = &self.loaded {
            return Ok(list.walk(numbers, direction, visitor)?);
        }
        let oldest = if self.options.policy().size().is_some() { self.numbers()?.start } else { 0 };
        Ok(self.reader.visit(numbers.start.max(oldest)..numbers.end, direction, visitor)?)
    }

    fn numbers(&self) -> Result<Range<u64>, Error> {
        if let Some(list) = &self.loaded {
            return Ok(list.numbers()?);
        }
        let end = self.reader.numbers()?.end;
        Ok(self
            .options
            .policy()
            .size()
            .map_or(1, |size| end.saturating_sub(size.max(1) as u64).max(1))..end)
    }

    fn options(&self) -> Option<&Options> {
        Some(&self.options)
    }

    fn own_line(&self) -> Option<u64> {
        None
    }

    fn may_rerun(&self, event: &Event<'_>) -> bool {
        !(self.is_rerun)(event.command())
    }

    fn store(&mut self, event: Event<'_>) -> Result<Remarks, Error> {
        self.change(|| Ok(self.file.record(event, self.options.policy())?))
    }

    fn delete(&mut self, numbers: Range<u64>) -> Result<Remarks, Error> {
        self.change(|| Ok(self.file.remove(&self.reader, numbers)?.losses()))
    }

    fn clear(&mut self, _: bool) -> Result<(), Error> {
        Err(Cause::NeedsLiveList("`history -c`").into())
    }

    fn read(&mut self, path: Option<PathBuf>, reading: Reading) -> Result<Remarks, Error> {
        // The file's own events are in it already.
        let Some(other) = self.other(path) else { return Ok(Remarks::default()) };
        self.change(|| match reading {
            Reading::Merged => {
                let inputs = [self.file.clone(), other];
                Ok(Transfer::merge(&inputs, None).write(Output::File(&self.file))?.losses())
            }
            _ => Ok(self.file.append(&events_to_add(self, &other.open()?, reading)?)?),
        })
    }

    fn write(&mut self, path: Option<PathBuf>, writing: Writing) -> Result<Remarks, Error> {
        // As in zsh, only the rewrite that follows `-I` drops copies for `HIST_SAVE_NO_DUPS`.
        let sifting = match writing.only_new {
            true => self.options.policy().clone(),
            false => self.options.policy().clone().with_unique_saving(false),
        };
        let mut remarks = match self.other(path) {
            None if self.options.saving() == Saving::Never => {
                return Ok(Remarks(Error::from(Cause::NeverSaved).to_string()));
            }
            None if writing.how == Saving::Append && !writing.only_new => {
                self.change(|| Ok(Losses::default()))?
            }
            None => self.change(|| Ok(self.file.sift(&sifting).map(|()| Losses::default())?))?,
            // No event is newer than the last write.
            Some(_) if writing.only_new || self.is_dry_run => Remarks::default(),
            Some(other) => {
                let mut list = List::new();
                // A mistyped name must not pass for an empty history, and empty the other file.
                self.file.open()?;
                all_read(&self.reader, self.reader.read_into(&mut list)?)?;
                list.set_policy(self.options.policy().clone());
                let mut live = LiveHistory::new(list).with_file_size(self.options.file_size());
                live.write_to(&other.with_backups(true), writing.how)?.into()
            }
        };
        if !writing.only_new && self.options.is_on(Flag::HistSaveNoDups) {
            remarks.0 +=
                "\nHIST_SAVE_NO_DUPS does not apply here: as in zsh, it needs `fc -WI` or `fc -AI`";
        }
        Ok(remarks)
    }

    fn push(&mut self, _: Push) -> Result<(), Error> {
        Err(Cause::NeedsLiveList("`fc -p`").into())
    }

    fn pop(&mut self) -> Result<Remarks, Error> {
        Err(Cause::NeedsLiveList("`fc -P`").into())
    }
}
