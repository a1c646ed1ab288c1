//! A running shell's history, with the lists that `fc -p` has set aside.

mod builtins;
#[cfg(feature = "files")]
mod files;
#[cfg_attr(not(feature = "files"), path = "live_without_files.rs")]
mod live;

use histx_store::{Event, Keep, List};

use self::live::{LiveHistory, Model};
use super::interface::Subject;
use crate::{Error, Options, Variable};

/// The list of a running shell with its file and options, and the lists that zsh's `fc -p` has set
/// aside. A [`Session`](crate::Session) has one.
#[derive(Clone, Debug)]
pub struct Stack {
    current: Level,
    pushed: Vec<Level>,
    model: Model,
}

#[derive(Clone, Debug, Default)]
struct Level {
    live: LiveHistory,
    options: Options,
    /// The number of the line that is running, if the list took it.
    own_line: Option<u64>,
    /// The scope whose end pops this list.
    scope: Option<usize>,
}

/// What `fc -p` sets, and `fc -P` restores.
const PUSHED: [Variable; 3] = [Variable::HistFile, Variable::HistSize, Variable::SaveHist];

impl Level {
    fn set_options(&mut self, options: Options, model: &Model) -> Result<(), Error> {
        self.live.list_mut().set_policy(options.policy().clone());
        self.options = options;
        live::configure(&mut self.live, &self.options, model)
    }
}

impl Default for Stack {
    fn default() -> Self {
        Self::in_memory(List::new(), Options::default())
    }
}

impl Stack {
    /// It has no file until options are set, whatever these say.
    pub(crate) fn in_memory(list: List, options: Options) -> Self {
        let model = live::model(&options);
        let current = Level { live: LiveHistory::new(list), options, own_line: None, scope: None };
        Self { current, pushed: Vec::new(), model }
    }

    /// The list in use.
    pub fn list(&self) -> &List {
        self.current.live.list()
    }

    /// The same, to change it without touching the file.
    pub fn list_mut(&mut self) -> &mut List {
        self.current.live.list_mut()
    }

    /// The list that was there before any `fc -p`, and the number of the line that is running in it.
    pub(crate) fn first_list(&mut self) -> (&mut List, &mut Option<u64>) {
        let level = self.pushed.first_mut().unwrap_or(&mut self.current);
        (level.live.list_mut(), &mut level.own_line)
    }

    pub(crate) fn has_pushed(&self) -> bool {
        !self.pushed.is_empty()
    }

    /// Notes that the running line has ended at the time `now`, and writes what is due.
    pub(crate) fn end_line(&mut self, now: Option<u64>) -> Result<(), Error> {
        for level in self.pushed.iter_mut().chain([&mut self.current]) {
            let list = level.live.list_mut();
            if let Some(number) = level.own_line.take()
                && let Some((start, now)) = list.get(number).and_then(|it| it.time()).zip(now)
            {
                list.set_duration(number, now.saturating_sub(start).try_into().unwrap_or(u32::MAX));
            }
        }
        live::write_due(&mut self.current.live)
    }

    pub(crate) fn read_shared(&mut self) -> Result<(), Error> {
        live::read_shared(&mut self.current.live)
    }

    /// The options in force. As in zsh, `fc -p` and `fc -P` change `HISTFILE`, `HISTSIZE` and `SAVEHIST`.
    pub fn options(&self) -> &Options {
        &self.current.options
    }

    /// Puts these options in force. A new `HISTFILE` is not read, and with none nothing is saved.
    /// Give [their syntax](Options::syntax) to your [`Expander`](crate::Expander) too.
    ///
    /// # Errors
    ///
    /// If a new file exists but cannot be read. The options apply all the same, but with no file.
    pub fn set_options(&mut self, options: Options) -> Result<(), Error> {
        let current = self.current.set_options(options.clone(), &self.model);
        for level in &mut self.pushed {
            let mut its_own = options.clone();
            for variable in PUSHED {
                its_own.set_variable(variable, level.options.value(variable))?;
            }
            level.set_options(its_own, &self.model)?;
        }
        current
    }

    /// Records a line that is about to run, as [`List::record`] does. A builtin that it
    /// calls then knows its own line, and counts back from there.
    ///
    /// # Errors
    ///
    /// If saving is incremental and fails. The event is in the list all the same.
    pub fn record(&mut self, event: Event<'_>) -> Result<Option<u64>, Error> {
        self.record_as(event, Keep::Usual)
    }

    /// As [`record`](Self::record), for a line that a hook has judged.
    ///
    /// # Errors
    ///
    /// As `record`.
    pub fn record_as(&mut self, event: Event<'_>, keep: Keep) -> Result<Option<u64>, Error> {
        let level = &mut self.current;
        level.own_line = level.live.list_mut().record_as(event, keep);
        level.live.save_if_incremental()?;
        Ok(level.own_line)
    }

    /// Adds an event that was not typed, as zsh's `print -s` does. See [`List::add`].
    ///
    /// # Errors
    ///
    /// As [`record`](Self::record).
    pub fn add(&mut self, event: Event<'_>) -> Result<u64, Error> {
        let level = &mut self.current;
        let number = level.live.list_mut().add(event);
        // If the running line was only lingering, it has gone, and this event has its number.
        level.own_line = level.own_line.filter(|&own| own < number);
        level.live.save_if_incremental()?;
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
