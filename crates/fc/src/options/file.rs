//! The options that say how a history file is treated.

use std::path::PathBuf;

use bstr::ByteSlice;
use histx_expand::Dialect;
use histx_store::{Error, Event, Format, History, HistoryFile, List, Losses, Reader, Size};

use super::{Flag, Options, Variable};

impl Options {
    /// The format that the dialect's own shell writes. A dialect that is no shell's has a command a
    /// line, which is the format that nushell and every other user of reedline has.
    pub fn format(&self) -> Format {
        match self.syntax().dialect() {
            Dialect::Zsh => Format::Zsh,
            Dialect::Bash => Format::Bash,
            Dialect::Tcsh | Dialect::Csh => Format::Tcsh,
            Dialect::Fish => Format::Fish,
            Dialect::Nu | Dialect::Plain => Format::Nu,
        }
    }

    /// The file that `HISTFILE` names, unless that is unset or empty.
    pub fn path(&self) -> Option<PathBuf> {
        let name = self.value(Variable::HistFile).filter(|name| !name.is_empty())?;
        Some(name.to_path_lossy().into_owned())
    }

    /// A file that is written as the shell writes it: with no new time stamp, unless an option asks for one.
    pub(crate) fn file_at(&self, path: PathBuf) -> HistoryFile {
        HistoryFile::new(path, self.format()).with_stamps_only_on_request()
    }

    /// Gives `file` what the options say of time stamps, locks and saving.
    pub fn configure(&self, mut file: HistoryFile) -> HistoryFile {
        if let Some(&comment) = self.value(Variable::HistChars).and_then(|value| value.get(2)) {
            file = file.with_comment(comment);
        }
        file = file
            .with_saving_by_copy(self.is_on(Flag::HistSaveByCopy))
            .with_fcntl_lock(self.is_on(Flag::HistFcntlLock));
        let needs_stamps =
            self.value(Variable::HistTimeFormat).is_some() || self.is_on(Flag::ShareHistory);
        match needs_stamps.then_some(true).or(self.flag(Flag::ExtendedHistory)) {
            Some(stamps) => file.with_stamps(stamps),
            None => file,
        }
    }

    /// Adds a command straight to `file`, if these options would record and save it, and trims the
    /// file to their size. Gives what each write could not keep.
    ///
    /// # Errors
    ///
    /// If the file cannot be locked, read or written.
    pub fn add_to(&self, file: &HistoryFile, event: &Event<'_>) -> Result<Vec<Losses>, Error> {
        // `cmdhist` is on by default, but a command that was not typed is folded only on request.
        let is_asked_to_rewrite = !self.is_on(Flag::History)
            || [Flag::CmdHist, Flag::LitHist, Flag::HistReduceBlanks, Flag::HistAllowClobber]
                .into_iter()
                .any(|flag| self.flag(flag).is_some());
        let events = if is_asked_to_rewrite {
            self.policy().as_recorded(event)
        } else {
            vec![event.clone()]
        };
        let mut losses = Vec::new();
        for event in events {
            losses.push(file.record(event, self.policy())?);
        }
        if let Some(size) = self.file_size() {
            losses.push(trim(file, size)?);
        }
        Ok(losses)
    }

    /// The history that a shell with these options has once it has read this file. The file is only
    /// loaded if an option may drop some of its events.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn history_of(&self, reader: Reader) -> Result<Box<dyn History>, Error> {
        if self.policy().size().is_none() && !self.policy().sifts() {
            return Ok(Box::new(reader));
        }
        Ok(Box::new(self.list_of(&reader)?))
    }

    pub(crate) fn list_of(&self, reader: &Reader) -> Result<List, Error> {
        let policy = self.policy().clone();
        // A size applies only to what is left after the copies have gone.
        let mut list = if policy.sifts() { List::new() } else { List::with_policy(policy.clone()) };
        reader.read_into(&mut list)?;
        list.set_policy(policy);
        Ok(list)
    }
}

/// A shell lets its file outgrow `size` by a fifth at most. A larger one was kept under another
/// size, so this one may be a slip, and the file gets a backup.
pub(crate) fn trim(file: &HistoryFile, size: Size) -> Result<Losses, Error> {
    let was_larger = match size {
        Size::Events(most) | Size::Lines(most) => {
            let numbers = file.open_or_empty()?.numbers()?;
            (numbers.end - numbers.start).saturating_sub(most) > most / 5 + 1
        }
        _ => true,
    };
    let file = if was_larger { &file.clone().with_backups(true) } else { file };
    Ok(file.trim(size)?.losses())
}
