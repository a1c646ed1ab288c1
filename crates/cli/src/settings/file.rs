//! Which history file is meant, and opening it.

use std::{
    borrow::Cow,
    env,
    fs::File,
    io,
    ops::Range,
    os::fd::AsFd,
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use histx_expand::{Dialect, History};
use histx_hooks::Caller;
use histx_search::Scope;
use histx_store::{Choice, DefaultFile, Format, HistoryFile, Home, Reader};

use super::Settings;
use crate::{
    failure::Failure,
    hooked,
    notices::{tell, warn_once},
    own_call, progress, signals,
};

impl Settings {
    /// The history file, which need not exist.
    pub fn history_file(&self) -> Result<HistoryFile, Failure> {
        if let Some(path) = self.named_file() {
            return self.input_at(&path);
        }
        let default = self.default_file()?;
        if let Some(other) = default.passed_over() {
            warn_once(format!(
                "HISTFILE names {}, which is not {}'s history, so histx uses {}; choose another with --file",
                other.display(),
                self.dialect,
                default.path().display()
            ));
        }
        if default.choice() == Choice::Disabled {
            warn_once(format!("{} is set to keep no history file", self.dialect));
        }
        self.input_at(default.path())
    }

    /// The file that the user chose for this call, or for a shell that we do not know.
    pub fn named_file(&self) -> Option<PathBuf> {
        let exported = || env::var_os("HISTFILE").filter(|path| !path.is_empty());
        let has_no_place = !self.dialect_is_known || self.dialect == Dialect::Plain;
        self.file
            .clone()
            .or(self.options.path())
            .or_else(|| exported().filter(|_| has_no_place).map(PathBuf::from))
    }

    pub fn default_file(&self) -> Result<DefaultFile, Failure> {
        let home = self.home();
        // A format that is no dialect's, such as atuin's, has a default of its own.
        let is_own = |format, file: &DefaultFile| {
            !Format::WRITABLE.contains(&format) || file.choice() == Choice::Histfile
        };
        self.format
            .and_then(|format| home.default_file(format).filter(|file| is_own(format, file)))
            .or_else(|| {
                home.default_file(self.options.format()).filter(|_| self.dialect != Dialect::Plain)
            })
            .ok_or_else(|| {
                let cause = match env::var_os("HOME").is_none_or(|home| home.is_empty()) {
                    true => "HOME is not set".to_owned(),
                    false => format!("{} has no usual history file", self.dialect),
                };
                Failure::failed(format!("{cause}, so name the history file with --file"))
            })
    }

    /// As [`file_at`](Self::file_at), but `-` is stdin. It must not be where stdout goes.
    pub fn input_at(&self, path: &Path) -> Result<HistoryFile, Failure> {
        static STDIN: OnceLock<HistoryFile> = OnceLock::new();
        let is_stdin = path == Path::new("-");
        let file = self.file_at(if is_stdin { Path::new("/dev/stdin") } else { path });
        ensure_not_stdout(&file)?;
        match STDIN.get() {
            _ if !is_stdin => Ok(file),
            Some(stdin) => Ok(stdin.clone()),
            None => {
                let stdin = self.file_at(Path::new("stdin")).with_content(io::stdin())?;
                Ok(STDIN.get_or_init(|| stdin).clone())
            }
        }
    }

    /// Those that `histx files` lists: the file that a command would take, and all in the usual places.
    pub fn all_files(&self) -> Result<Vec<HistoryFile>, Failure> {
        let mut files = self.home().files(self.usual_format());
        let default = self.named_file().or_else(|| Some(self.default_file().ok()?.path().into()));
        let default = default
            .filter(|path| path.is_file())
            .map(|path| HistoryFile::new(path, self.usual_format()));
        files
            .extend(default.filter(|default| !files.iter().any(|file| file.is_same_file(default))));
        files.iter().try_for_each(ensure_not_stdout)?;
        Ok(files.into_iter().map(|file| self.configured(file)).collect())
    }

    /// Those, and every other file that a secret may be left in.
    pub fn wide_scope(&self) -> Result<Scope, Failure> {
        let default = self.named_file().or_else(|| Some(self.default_file().ok()?.path().into()));
        let model =
            self.configured(HistoryFile::new(default.unwrap_or_default(), self.usual_format()));
        let here = env::current_dir().unwrap_or_default();
        Ok(Scope::of(self.all_files()?).widened(&model, &self.home(), &here))
    }

    pub fn names_one_file(&self) -> bool {
        self.file.is_some() || self.format.is_some() || self.options.path().is_some()
    }

    /// One file if the user says which, and otherwise all.
    pub fn searched_scope(&self, finds_secrets: bool) -> Result<Scope, Failure> {
        let scope = match self.names_one_file() {
            true => Scope::of([self.history_file()?]),
            false if finds_secrets => self.wide_scope()?,
            false => Scope::of(self.all_files()?),
        };
        if scope.files().next().is_none() {
            warn_once("found no history file; name one with --file".to_owned());
        }
        Ok(scope)
    }

    pub fn file_at(&self, path: &Path) -> HistoryFile {
        let file = self.configured(HistoryFile::new(path, self.usual_format()));
        match self.format {
            Some(format) => file.with_format(format),
            None => file,
        }
    }

    fn configured(&self, file: HistoryFile) -> HistoryFile {
        let file = file
            .with_interrupt(signals::caught())
            .with_progress(progress::bytes_read())
            .with_home(self.home())
            .with_listener(tell);
        let file = hooked::caller().into_iter().fold(file, |file, caller| caller.complete(file));
        self.options.configure(if self.dry_run { file.dry_run() } else { file })
    }

    /// A hook gives its shell's `HISTFILE` as if that were exported.
    fn home(&self) -> Arc<Home> {
        static HOME: OnceLock<Arc<Home>> = OnceLock::new();
        let caller = hooked::caller().filter(|caller| caller.dialect() == self.dialect);
        let histfile =
            caller.and_then(Caller::histfile).map(|path| ("HISTFILE".into(), path.into()));
        Arc::clone(HOME.get_or_init(|| Arc::new(env::vars_os().chain(histfile).collect())))
    }

    pub fn usual_format(&self) -> Format {
        self.format.unwrap_or(self.options.format())
    }

    /// What to say, if there is no history file and the user did not name one with `--file`.
    pub fn absence(&self) -> Option<String> {
        self.absence_with("name one with --file, or see `histx files`")
    }

    /// As [`absence`](Self::absence), with other advice on what to do.
    pub fn absence_with(&self, advice: &str) -> Option<String> {
        if let Some(path) = self.named_file() {
            return (self.file.is_none() && !path.exists())
                .then(|| format!("{} does not exist yet", path.display()));
        }
        let default = self.default_file().ok().filter(|default| !default.path().exists())?;
        let usual = env::var_os("HOME")
            .and_then(|home| Some(Path::new("~").join(default.path().strip_prefix(home).ok()?)));
        let usual = usual.as_deref().unwrap_or(default.path()).display();
        let own_format = self.format.filter(|format| !Format::WRITABLE.contains(format));
        let owner = own_format.map_or(self.dialect.name(), Format::name);
        Some(format!("found no history file for {owner}, such as {usual}; {advice}"))
    }

    /// A missing `--file` is an error; a missing default file is an empty history.
    pub fn open(&self) -> Result<Reader, Failure> {
        let file = self.history_file()?;
        self.absence().into_iter().for_each(warn_once);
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
        let has_no_file = self.dialect == Dialect::Plain
            && self.named_file().is_none()
            && self.default_file().is_err();
        let advice =
            || "the plain dialect has no usual history file; use --file or --event".to_owned();
        if let Some(absence) = self.absence().or_else(|| has_no_file.then(advice)) {
            return Ok(Box::new(Absent(absence)));
        }
        Ok(self.options.history_of(self.past()?)?)
    }
}

fn ensure_not_stdout(file: &HistoryFile) -> Result<(), Failure> {
    let Ok(stdout) = io::stdout().as_fd().try_clone_to_owned() else { return Ok(()) };
    Ok(file.ensure_not_output(&File::from(stdout).metadata()?)?)
}

/// No history, which says so only if a line has a reference.
struct Absent(String);

impl History for Absent {
    fn numbers(&self) -> io::Result<Range<u64>> {
        warn_once(self.0.clone());
        Ok(1..1)
    }

    fn command(&self, _: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        self.numbers().map(|_| None)
    }
}
