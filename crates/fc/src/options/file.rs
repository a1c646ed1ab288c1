//! The options that say how a history file is treated.

use std::path::PathBuf;

use bstr::ByteSlice;
use histx_expand::Dialect;
use histx_store::{Format, HistoryFile};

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
            _ => Format::Nu,
        }
    }

    /// The file that `HISTFILE` names, unless that is unset or empty.
    pub fn path(&self) -> Option<PathBuf> {
        let name = self.value(Variable::HistFile).filter(|name| !name.is_empty())?;
        Some(name.to_path_lossy().into_owned())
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
}
