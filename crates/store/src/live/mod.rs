//! A list and its file, kept in step while other shells write to the file too.

mod bookmark;

use std::path::PathBuf;

use self::bookmark::Bookmark;
use crate::{
    Error, Event, HistoryFile, List, Losses, Origin, Reader, Saving, Size,
    gate::{Backup, Change, Plan, RewriteRules, Sink, carry_out},
    merge::Merge,
};

/// The history of a running shell: a [`List`], and perhaps the file that it is saved in.
///
/// ```
/// use histx_store::{Event, Format, History, HistoryFile, List, LiveHistory, Saving};
///
/// # let folder = tempfile::tempdir()?;
/// let file = HistoryFile::new(folder.path().join("history"), Format::Zsh);
/// let open = || LiveHistory::load(List::new(), file.clone()).map(|live| live.with_saving(Saving::Share));
/// let (mut left, mut right) = (open()?, open()?);
///
/// left.record(Event::now("make"))?;
/// right.refresh()?; // before each prompt
/// assert_eq!(right.list().command(1)?.unwrap(), &b"make"[..]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct LiveHistory {
    list: List,
    file: Option<HistoryFile>,
    /// The file that the list was loaded from. The unsaved events are still owed to it after the
    /// whole list has gone to a file that `HISTFILE` named for a moment.
    loaded_from: Option<PathBuf>,
    saving: Saving,
    file_size: Option<Size>,
    saves_literal: bool,
    bookmark: Bookmark,
    /// Other shells' events that we passed on the way to appending our own.
    unread: Vec<Event<'static>>,
}

impl LiveHistory {
    /// With no file.
    pub fn new(list: List) -> Self {
        Self { list, ..Self::default() }
    }

    /// Adds the events of `file`, which need not exist yet, to `list`.
    ///
    /// # Errors
    ///
    /// If the file exists but cannot be read.
    pub fn load(mut list: List, file: HistoryFile) -> Result<Self, Error> {
        let reader = file.open_or_empty()?;
        list.loading(|list| reader.read_into(list))?;
        let (bookmark, loaded_from) = (Bookmark::at_end(&reader)?, Some(file.path.clone()));
        Ok(Self {
            list,
            file: Some(file.of_live_shell()),
            loaded_from,
            bookmark,
            ..Self::default()
        })
    }

    /// Sets when and how the file is written.
    #[must_use]
    pub fn with_saving(self, saving: Saving) -> Self {
        Self { saving, ..self }
    }

    /// Trims the file to this size whenever it is saved. By default nothing is ever dropped.
    #[must_use]
    pub fn with_file_size(self, file_size: Option<Size>) -> Self {
        Self { file_size, ..self }
    }

    /// Saves commands as they were typed, not as they were expanded: tcsh's `histlit`.
    #[must_use]
    pub fn with_literal_saving(self, saves_literal: bool) -> Self {
        Self { saves_literal, ..self }
    }

    /// Goes on with another file, or with none, as when `HISTFILE` is set. Its events are not read,
    /// and those that are not yet saved will go to it.
    ///
    /// # Errors
    ///
    /// If the file exists but cannot be read. There is no file then.
    pub fn set_file(&mut self, file: Option<HistoryFile>) -> Result<(), Error> {
        let old = self.file.take();
        if let Some(new) = &file
            && old.is_none_or(|old| old.path() != new.path())
        {
            self.bookmark = Bookmark::at_end(&new.open_or_empty()?)?;
            self.unread.clear();
        }
        self.file = file.map(HistoryFile::of_live_shell);
        Ok(())
    }

    /// The list.
    pub fn list(&self) -> &List {
        &self.list
    }

    /// The list, to change it without touching the file.
    pub fn list_mut(&mut self) -> &mut List {
        &mut self.list
    }

    /// The file.
    pub fn file(&self) -> Option<&HistoryFile> {
        self.file.as_ref()
    }

    /// When and how the file is written.
    pub fn saving(&self) -> Saving {
        self.saving
    }

    /// The size that files are trimmed to.
    pub fn file_size(&self) -> Option<Size> {
        self.file_size
    }

    /// As [`List::record`], and appends at once if saving is incremental. If that fails, the event
    /// is still in the list, and goes out with the next one.
    ///
    /// # Errors
    ///
    /// If the file cannot be locked or written. Nothing is lost from the list.
    pub fn record(&mut self, event: Event<'_>) -> Result<Option<u64>, Error> {
        let number = self.list.record(event);
        self.save_if_incremental().map(|()| number)
    }

    /// The second half of [`record`](Self::record), for a caller that has added to the list itself.
    ///
    /// # Errors
    ///
    /// If the file cannot be locked or written. Nothing is lost from the list.
    pub fn save_if_incremental(&mut self) -> Result<(), Error> {
        if matches!(self.saving, Saving::Incremental | Saving::Share) {
            self.append_unsaved().map(drop)
        } else {
            Ok(())
        }
    }

    /// Call it before each prompt: under [`Saving::Share`], it picks up other shells' commands,
    /// and under [`Saving::AfterCommand`] it appends the one that has just ended.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or written.
    pub fn refresh(&mut self) -> Result<(), Error> {
        match self.saving {
            Saving::Share => self.import(Origin::OtherShell),
            Saving::AfterCommand => self.append_unsaved().map(drop),
            _ => Ok(()),
        }
    }

    /// Adds what other shells have put in the file since we last looked, as `history -n` does.
    ///
    /// # Errors
    ///
    /// If the file exists but cannot be read.
    pub fn read_new(&mut self) -> Result<(), Error> {
        self.import(Origin::File)
    }

    fn import(&mut self, origin: Origin) -> Result<(), Error> {
        if let Some(file) = &self.file {
            self.bookmark.catch_up(&file.open_or_empty()?, &mut self.unread)?;
        }
        if !self.unread.is_empty() {
            self.list.extend(self.unread.drain(..).map(|event| event.with_origin(origin)));
        }
        Ok(())
    }

    /// Appends the events that are in no file yet, as `history -a` does.
    ///
    /// # Errors
    ///
    /// If the file cannot be locked or written. Nothing is lost from the list.
    pub fn append_unsaved(&mut self) -> Result<Losses, Error> {
        let events: Vec<_> =
            self.list.unsaved().map(|event| as_saved(event, self.saves_literal)).collect();
        let Some(file) = self.file.as_ref().filter(|_| !events.is_empty()) else {
            return Ok(Losses::default());
        };
        let appended = file.append_after(&events, &mut |reader| {
            self.bookmark.catch_up(reader, &mut self.unread)
        })?;
        self.list.mark_saved();
        self.bookmark = Bookmark::after_writing(file, appended.end)?;
        Ok(appended.losses())
    }

    /// Writes the file as the shell does when it exits.
    ///
    /// # Errors
    ///
    /// If the file cannot be locked or written. Nothing is lost from the list.
    pub fn save(&mut self) -> Result<Losses, Error> {
        let Some(file) = self.file.clone() else { return Ok(Losses::default()) };
        let losses = match self.saving {
            Saving::Never => return Ok(Losses::default()),
            Saving::Overwrite | Saving::Merge => self.put(&file, self.saving)?,
            _ => self.append_unsaved()?,
        };
        file.sift(self.list.policy())?;
        self.trim(&file)?;
        Ok(losses)
    }

    /// Writes the whole list to any `file`, which it overwrites, merges with, or else is appended to.
    ///
    /// # Errors
    ///
    /// If the file cannot be locked or written. Nothing is lost from the list.
    pub fn write_to(&mut self, file: &HistoryFile, how: Saving) -> Result<Losses, Error> {
        let keeps_older =
            how != Saving::Overwrite && file.path.metadata().is_ok_and(|it| it.len() > 0);
        let losses = self.put(file, how)?;
        self.trim(&file.clone().with_backups(file.backs_up_overwrites && keeps_older))
            .map(|()| losses)
    }

    fn put(&mut self, file: &HistoryFile, how: Saving) -> Result<Losses, Error> {
        let events = self.list.savable().map(|event| as_saved(event, self.saves_literal));
        let losses = match how {
            Saving::Overwrite => file.overwrite(events)?,
            // Events from the file are in it already, and those with no time would not be seen as equal.
            Saving::Merge => {
                let is_own = self.file.as_ref().is_some_and(|own| own.is_same_file(file));
                let ours: List = events.filter(|event| !is_own || event.time().is_some()).collect();
                merge_into(file, &ours)?
            }
            _ => file.append(&events.collect::<Vec<_>>())?,
        };
        if self.file.as_ref().is_some_and(|own| own.is_same_file(file)) {
            if self.loaded_from.as_ref().is_none_or(|first| *first == file.path) {
                self.list.mark_saved();
            }
            self.bookmark = Bookmark::after_writing(file, None)?;
        }
        Ok(losses)
    }

    fn trim(&self, file: &HistoryFile) -> Result<(), Error> {
        self.file_size.map_or(Ok(()), |size| file.trim(size).map(drop))
    }
}

fn merge_into(file: &HistoryFile, list: &List) -> Result<Losses, Error> {
    let mut merge = Merge::default();
    merge.add_output();
    merge.add_events(None, |visit| list.iter().try_for_each(|(_, event)| visit(event)))?;
    let new_events = &mut |old: &Reader, sink: &mut Sink<'_>| {
        merge.write(Some(old), old.format(), sink).map(drop)
    };
    let plan =
        Plan { change: Change::Rewrite(RewriteRules::USUAL, new_events), backup: Backup::OnLoss };
    Ok(carry_out(file, plan)?.losses())
}

fn as_saved(event: Event<'_>, literal: bool) -> Event<'_> {
    let typed = (literal && event.literal() != event.command()).then(|| event.literal().to_vec());
    match typed {
        Some(typed) => event.with_command(typed),
        None => event,
    }
}
