//! Which history file is meant, and opening it.

use std::{
    env,
    path::{Path, PathBuf},
};

use histx_expand::{Dialect, History};
use histx_store::{Format, HistoryFile, List, Reader};

use super::{Flag, Settings, Variable};
use crate::{failure::Failure, own_call, signals};

impl Settings {
    /// The history file, which need not exist.
    pub fn history_file(&self) -> Result<HistoryFile, Failure> {
        let named = self.file.clone().or(self.options.value(Variable::HistFile).map(PathBuf::from));
        let path = named.or_else(|| variable("HISTFILE")).or_else(|| usual_path(self.dialect));
        Ok(self.file_at(&path.ok_or_else(|| {
            Failure::failed("HOME is not set, so name the history file with --file")
        })?))
    }

    pub fn file_at(&self, path: &Path) -> HistoryFile {
        let mut file =
            HistoryFile::new(path, self.usual_format()).with_interrupt(signals::caught());
        if let Some(format) = self.format {
            file = file.with_format(format);
        }
        if let Some(comment) = self.stamp_comment() {
            file = file.with_comment(comment);
        }
        let needs_stamps = self.options.value(Variable::HistTimeFormat).is_some()
            || self.options.is_on(Flag::ShareHistory);
        match needs_stamps.then_some(true).or(self.options.flag(Flag::ExtendedHistory)) {
            Some(stamps) => file.with_stamps(stamps),
            None => file,
        }
    }

    /// The third character of `histchars`, which starts a bash time stamp.
    pub fn stamp_comment(&self) -> Option<u8> {
        self.options.value(Variable::HistChars)?.as_bytes().get(2).copied()
    }

    pub fn usual_format(&self) -> Format {
        self.format.unwrap_or(match self.dialect {
            Dialect::Bash => Format::Bash,
            Dialect::Tcsh | Dialect::Csh => Format::Tcsh,
            Dialect::Fish => Format::Fish,
            Dialect::Nu => Format::Nu,
            _ => Format::Zsh,
        })
    }

    /// A missing `--file` is an error; a missing default file is an empty history.
    pub fn open(&self) -> Result<Reader, Failure> {
        let file = self.history_file()?;
        Ok(if self.file.is_some() { file.open() } else { file.open_or_empty() }?)
    }

    /// The file as it was before this very call, which a shell may have appended already.
    pub fn past(&self) -> Result<Reader, Failure> {
        let reader = self.open()?;
        let is_own =
            reader.recent(1)?.is_some_and(|newest| own_call::is_this_call(&newest, self.dialect));
        Ok(if is_own { reader.without_newest() } else { reader })
    }

    /// What expansion sees.
    pub fn history(&self) -> Result<Box<dyn History>, Failure> {
        let (reader, policy) = (self.past()?, self.policy()?);
        if policy.size().is_none() {
            return Ok(Box::new(reader));
        }
        let mut list = List::with_policy(policy);
        list.read(&reader)?;
        Ok(Box::new(list))
    }
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

fn usual_path(dialect: Dialect) -> Option<PathBuf> {
    let home = |rest: &str| Some(variable("HOME")?.join(rest));
    match dialect {
        Dialect::Bash => home(".bash_history"),
        Dialect::Tcsh | Dialect::Csh => home(".history"),
        Dialect::Fish => {
            let session = env::var("fish_history")
                .ok()
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| "fish".to_owned());
            Some(
                variable("XDG_DATA_HOME")
                    .or_else(|| home(".local/share"))?
                    .join(format!("fish/{session}_history")),
            )
        }
        Dialect::Nu => {
            let usual =
                if cfg!(target_os = "macos") { "Library/Application Support" } else { ".config" };
            Some(variable("XDG_CONFIG_HOME").or_else(|| home(usual))?.join("nushell/history.txt"))
        }
        // zsh has no default of its own. These are the names that set-ups give it.
        _ => {
            let folder = variable("ZDOTDIR").or_else(|| home(""))?;
            let names = [".zsh_history", ".histfile", ".zhistory"].map(|name| folder.join(name));
            names.iter().find(|path| path.exists()).or(names.first()).cloned()
        }
    }
}
