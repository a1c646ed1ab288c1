//! A history file by name.

use std::{
    fs,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU64},
    },
    time::{Duration, SystemTime},
};

use histx_formats::{Hints, detect, text::Source};

use crate::{
    Error, ErrorKind, Format, Notice, Reader,
    error::Cause,
    home::Home,
    interrupt::Interrupt,
    os,
    path::{names, with_suffix},
    report::Listener,
    source,
};

/// The path of a history file, and how to treat it. It holds nothing open, as shells replace their files.
///
/// Every change takes the lock that the file's own shell takes, and leaves either the old file or
/// the new one. New content is read back before it replaces the old.
///
/// # Errors
/// Each call fails if the file cannot be read or is no history. A change also fails if the lock is
/// not to be had, the format is one that is only read, or the file is plainly something else: a script,
/// settings, or a history in another format than the one that was named.
#[derive(Clone, Debug)]
pub struct HistoryFile {
    pub(crate) path: PathBuf,
    pub(crate) hints: Hints,
    pub(crate) stamps: Option<bool>,
    pub(crate) stamps_only_on_request: bool,
    pub(crate) patience: Option<Duration>,
    pub(crate) interrupt: Interrupt,
    pub(crate) listener: Option<Listener>,
    pub(crate) is_dry_run: bool,
    pub(crate) is_rewritten_in_place: bool,
    pub(crate) takes_lock_file: bool,
    pub(crate) backs_up_overwrites: bool,
    /// A running shell keeps its history here, so its name and mode prove nothing.
    pub(crate) is_live: bool,
    pub(crate) home: Option<Arc<Home>>,
    /// What was read from a stream, which cannot be read twice.
    pub(crate) streamed: Option<Source>,
    /// What a running shell has yet to append.
    pub(crate) unsaved: Arc<[u8]>,
}

impl HistoryFile {
    /// The format is told from the content, or else from the name. `usual` is for a file that shows none.
    pub fn new(path: impl Into<PathBuf>, usual: Format) -> Self {
        Self {
            path: path.into(),
            hints: Hints::usual(usual),
            stamps: None,
            stamps_only_on_request: false,
            patience: None,
            interrupt: Interrupt::default(),
            listener: None,
            is_dry_run: false,
            is_rewritten_in_place: false,
            takes_lock_file: true,
            backs_up_overwrites: false,
            is_live: false,
            home: None,
            streamed: None,
            unsaved: Arc::default(),
        }
    }

    /// Reads `stream` to its end, to stand in for the file's content. It cannot be changed.
    pub fn with_content(self, mut stream: impl Read) -> Result<Self, Error> {
        Ok(Self {
            streamed: Some(self.naming(|| source::of_stream(&mut stream, &self.interrupt))?),
            ..self
        })
    }

    /// Reads the file as if a running shell had appended these records. It cannot be changed, but in a dry run.
    #[must_use]
    pub fn with_unsaved(self, unsaved: Arc<[u8]>) -> Self {
        Self { unsaved, ..self }
    }

    /// Takes the file to be in this format, whatever it looks like. It is not changed if it is certainly in another.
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

    /// Writes typed commands as zsh and bash do: with no stamp, unless [`with_stamps`](Self::with_stamps)
    /// asks for one. The stamps that are in the file stay.
    #[must_use]
    pub fn with_stamps_only_on_request(self) -> Self {
        Self { stamps_only_on_request: true, ..self }
    }

    pub(crate) fn adds_no_stamps(&self) -> bool {
        self.stamps_only_on_request && self.stamps.is_none()
    }

    /// Sets how long to wait for a lock: by default 8 s, and 12 s for zsh's, which is stale after 10.
    #[must_use]
    pub fn with_patience(self, patience: Duration) -> Self {
        Self { patience: Some(patience), ..self }
    }

    /// Gives up reading, waiting or rewriting once `flag` is set, and cleans up. Set it in a signal
    /// handler: a lock file that is left behind makes tcsh hang.
    #[must_use]
    pub fn with_interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Interrupt { flag: Some(flag), ..self.interrupt }, ..self }
    }

    /// Adds the bytes that are read from a text file to `count`, for a display of progress.
    #[must_use]
    pub fn with_progress(self, count: Arc<AtomicU64>) -> Self {
        Self { interrupt: Interrupt { bytes_read: Some(count), ..self.interrupt }, ..self }
    }

    /// Tells `listener` of each rewrite, and of a guess at the format as soon as it matters.
    #[must_use]
    pub fn with_listener(self, listener: fn(Notice<'_>)) -> Self {
        Self { listener: Some(listener), ..self }
    }

    /// With `false`, a rewrite goes into the file itself, as under zsh's `NO_HIST_SAVE_BY_COPY`.
    #[must_use]
    pub fn with_saving_by_copy(self, by_copy: bool) -> Self {
        Self { is_rewritten_in_place: !by_copy, ..self }
    }

    /// With `true`, zsh's file is locked by `fcntl` alone, as under `HIST_FCNTL_LOCK`.
    #[must_use]
    pub fn with_fcntl_lock(self, alone: bool) -> Self {
        Self { takes_lock_file: !alone, ..self }
    }

    /// With `true`, [`overwrite`](Self::overwrite) and [`trim`](Self::trim) keep a backup if the file has
    /// commands that the new content lacks. That is for a tool: a shell that saves its own list keeps none.
    #[must_use]
    pub fn with_backups(self, backs_up_overwrites: bool) -> Self {
        Self { backs_up_overwrites, ..self }
    }

    /// Tells where the user's shells keep their files. If this is one of them, it is never given a
    /// format that its shell cannot read, and its folder is made if need be.
    #[must_use]
    pub fn with_home(self, home: impl Into<Arc<Home>>) -> Self {
        Self { home: Some(home.into()), ..self }
    }

    /// Makes every change give its result without writing anything.
    #[must_use]
    pub fn dry_run(self) -> Self {
        Self { is_dry_run: true, ..self }
    }

    /// Another file, treated the same way but with its format detected.
    #[must_use]
    pub fn sibling(&self, path: impl Into<PathBuf>) -> Self {
        let hints = Hints { is_certain: false, ..self.hints };
        Self {
            path: path.into(),
            hints,
            streamed: None,
            unsaved: Arc::default(),
            is_live: false,
            ..self.clone()
        }
    }

    /// The same file, with no [listener](Self::with_listener).
    #[must_use]
    pub fn quiet(&self) -> Self {
        Self { listener: None, ..self.clone() }
    }

    /// Whether it is set to [write nothing](Self::dry_run).
    pub fn is_dry_run(&self) -> bool {
        self.is_dry_run
    }

    /// The path, as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// When its last event was added, as far as can be told. [Unsaved](Self::with_unsaved) ones are new.
    pub fn modified(&self) -> Option<SystemTime> {
        match self.unsaved.is_empty() {
            true => self.path.metadata().ok()?.modified().ok(),
            false => Some(SystemTime::now()),
        }
    }

    /// Whether both paths lead to one existing file.
    pub fn is_same_file(&self, other: &Self) -> bool {
        let real = |file: &Self| file.path.canonicalize().ok();
        self.streamed.is_none()
            && other.streamed.is_none()
            && match identity(&self.path) {
                Some(ours) => identity(&other.path) == Some(ours),
                None => real(self).is_some_and(|ours| real(other) == Some(ours)),
            }
    }

    /// Opens the file for reading. That takes no lock and writes nothing.
    pub fn open(&self) -> Result<Reader, Error> {
        self.naming(|| {
            let saved = match &self.streamed {
                Some(source) => source.clone(),
                None => source::of_file(os::open_to_read(&self.path)?.into(), &self.interrupt)?,
            };
            self.reader(saved.followed_by(&self.unsaved))
        })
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

    /// Fails if this is the file that a program's `output` goes to, as after `>> FILE` or `> FILE`.
    pub fn ensure_not_output(&self, output: &fs::Metadata) -> Result<(), Error> {
        let ours = identity(&self.path).filter(|_| output.is_file() && self.streamed.is_none());
        if ours.is_none() || ours != os::identity(output) {
            return Ok(());
        }
        let format = detect::format_named(&names(&self.path)).unwrap_or(self.hints.format);
        let saving = format.definition().saving;
        let cause = if output.len() == 0 { Cause::Emptied(saving) } else { Cause::IsOutput };
        Err(Error::from(cause).about(&self.path))
    }

    pub(crate) fn of_live_shell(self) -> Self {
        Self { is_live: true, ..self }
    }

    pub(crate) fn tell(&self, notice: Notice<'_>) {
        self.listener.iter().for_each(|listener| listener(notice));
    }

    pub(crate) fn naming<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        work().map_err(|error| error.about(&self.path))
    }

    pub(crate) fn beside(&self, suffix: &str) -> PathBuf {
        with_suffix(&self.path, suffix)
    }

    /// The path with symlinks followed, even a last one that leads to nothing yet.
    pub fn real_path(&self) -> PathBuf {
        let linked = || Some(folder_of(&self.path).join(fs::read_link(&self.path).ok()?));
        self.path.canonicalize().ok().or_else(linked).unwrap_or_else(|| self.path.clone())
    }
}

pub(crate) fn identity(path: &Path) -> Option<os::Identity> {
    os::identity(&fs::metadata(path).ok()?)
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
