//! A running shell's history, with the lists that `fc -p` has set aside.

mod builtins;
#[cfg(feature = "files")]
mod files;
#[cfg_attr(not(feature = "files"), path = "live_without_files.rs")]
mod live;

use std::{borrow::Cow, path::PathBuf, sync::Arc};

use histx_store::{Event, Keep, List};

use self::live::{Files, LiveHistory};
use super::interface::Subject;
use crate::{Error, Options, Variable};

/// The list of a running shell with its file and options, and the lists that zsh's `fc -p` has set
/// aside. A [`Session`](crate::Session) has one.
#[derive(Clone, Debug)]
pub struct Stack {
    current: Level,
    pushed: Vec<Level>,
    files: Files,
}

#[derive(Clone, Debug, Default)]
struct Level {
    /// Clones share it until one of them changes it.
    live: Arc<LiveHistory>,
    /// It has been lent for changes since a host's own history was made equal to it.
    has_changed: bool,
    /// How many commands have been recorded.
    entered: usize,
    options: Options,
    /// The number of the line that is running, if the list took it.
    own_line: Option<u64>,
    /// The scope whose end pops this list.
    scope: Option<usize>,
}

/// What `fc -p` sets, and `fc -P` restores.
const PUSHED: [Variable; 3] = [Variable::HistFile, Variable::HistSize, Variable::SaveHist];

impl Level {
    fn new(live: LiveHistory, options: Options) -> Self {
        Self { live: Arc::new(live), options, ..Self::default() }
    }

    fn live_mut(&mut self) -> &mut LiveHistory {
        self.has_changed = true;
        Arc::make_mut(&mut self.live)
    }

    fn set_options(&mut self, options: Options, files: &Files) -> Result<(), Error> {
        self.options = options.clone();
        self.live_mut().list_mut().set_policy(options.policy().clone());
        files.configure(self.live_mut(), &options)
    }
}

impl Stack {
    /// It has no file until options are set, whatever these say.
    pub(crate) fn new(list: List, options: Options) -> Self {
        let files = Files::new(&options);
        Self { current: Level::new(LiveHistory::new(list), options), pushed: Vec::new(), files }
    }

    pub(crate) fn list(&self) -> &List {
        self.current.live.list()
    }

    pub(crate) fn list_mut(&mut self) -> &mut List {
        self.current.live_mut().list_mut()
    }

    /// The list that was there before any `fc -p`, and the number of the line that is running in it.
    pub(crate) fn first_list(&mut self) -> (&mut List, &mut Option<u64>) {
        let level = self.pushed.first_mut().unwrap_or(&mut self.current);
        level.has_changed = true;
        (Arc::make_mut(&mut level.live).list_mut(), &mut level.own_line)
    }

    pub(crate) fn first_list_has_changed(&self) -> bool {
        self.pushed.first().unwrap_or(&self.current).has_changed
    }

    pub(crate) fn note_first_list_copied(&mut self) {
        self.pushed.first_mut().unwrap_or(&mut self.current).has_changed = false;
    }

    pub(crate) fn has_pushed(&self) -> bool {
        !self.pushed.is_empty()
    }

    /// Notes that the running line has ended at the time `now`, and writes what is due.
    pub(crate) fn end_line(&mut self, now: Option<u64>) -> Result<(), Error> {
        for level in self.pushed.iter_mut().chain([&mut self.current]) {
            if let Some(number) = level.own_line.take()
                && let Some((start, now)) =
                    level.live.list().get(number).and_then(|it| it.time()).zip(now)
            {
                let seconds = now.saturating_sub(start).try_into().unwrap_or(u32::MAX);
                level.live_mut().list_mut().set_duration(number, seconds);
            }
        }
        live::write_due(&mut self.current)
    }

    pub(crate) fn read_shared(&mut self) -> Result<(), Error> {
        live::read_shared(&mut self.current)
    }

    /// As in zsh, `fc -p` and `fc -P` change `HISTFILE`, `HISTSIZE` and `SAVEHIST`.
    pub(crate) fn options(&self) -> &Options {
        &self.current.options
    }

    /// A new `HISTFILE` is not read. If it cannot be, the options apply all the same, but with no file.
    pub(crate) fn set_options(&mut self, options: Options) -> Result<(), Error> {
        let current = self.current.set_options(options.clone(), &self.files);
        for level in &mut self.pushed {
            let mut its_own = options.clone();
            for variable in PUSHED {
                its_own.set_variable(variable, level.options.value(variable))?;
            }
            level.set_options(its_own, &self.files)?;
        }
        current
    }

    /// As in the shells, a relative `HISTFILE` moves with the working directory.
    pub(crate) fn move_to(&mut self, directory: PathBuf) -> Result<(), Error> {
        match self.files.move_to(directory, &self.current.options) {
            true => self.set_options(self.options().clone()),
            false => Ok(()),
        }
    }

    /// Records a line that is about to run. A builtin that it calls then knows its own line, and counts
    /// back from there. If the file cannot be written, the event is in the list all the same.
    pub(crate) fn record_in_parts(
        &mut self,
        event: &Event<'_>,
        commands: Vec<Cow<'_, [u8]>>,
        keep: Keep,
    ) -> Result<(), Error> {
        let level = &mut self.current;
        level.own_line = level.live_mut().list_mut().record_in_parts(event, commands, keep);
        level.entered += usize::from(level.own_line.is_some());
        Ok(level.live_mut().save_if_incremental()?)
    }

    /// Adds an event that was not typed, as zsh's `print -s` does. See [`List::add`].
    ///
    /// # Errors
    ///
    /// If saving is incremental and fails. The event is in the list all the same.
    pub fn add(&mut self, event: Event<'_>) -> Result<u64, Error> {
        let level = &mut self.current;
        let number = level.live_mut().list_mut().add(event);
        // If the running line was only lingering, it has gone, and this event has its number.
        level.own_line = level.own_line.filter(|&own| own < number);
        level.live_mut().save_if_incremental()?;
        Ok(number)
    }

    /// Call it when the function at depth `scope` returns: it pops what `fc -p -a` pushed there.
    ///
    /// # Errors
    ///
    /// If a list cannot be saved. It then stays, so that nothing is lost.
    pub fn leave_scope(&mut self, scope: usize) -> Result<(), Error> {
        let ends_here = |level: &Level| level.scope.is_some_and(|pushed_in| pushed_in >= scope);
        while ends_here(&self.current) || self.pushed.iter().any(ends_here) {
            self.pop()?;
        }
        Ok(())
    }
}
