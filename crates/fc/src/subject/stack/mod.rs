//! A running shell's history, with the lists that `fc -p` has set aside.

mod builtins;

use histx_store::{Event, Format, HistoryFile, List, LiveHistory, Losses};

use super::interface::Subject;
use crate::{Error, Flag, Options, Variable};

/// The live history of a shell, for [`Request::run`](crate::Request::run).
#[derive(Clone, Debug)]
pub struct Stack {
    current: Level,
    pushed: Vec<Level>,
    /// Every other file is treated as this one is.
    first_file: HistoryFile,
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
    fn set_options(&mut self, options: Options, first_file: &HistoryFile) -> Result<(), Error> {
        self.live = std::mem::take(&mut self.live)
            .with_saving(options.saving())
            .with_file_size(options.file_size())
            .with_literal_saving(options.is_on(Flag::HistLit));
        self.live.list_mut().set_policy(options.policy().clone());
        let file = options.path().map(|path| match path == first_file.path() {
            true => options.configure(first_file.clone()),
            false => options.configure(first_file.sibling(path)),
        });
        self.options = options;
        Ok(self.live.set_file(file)?)
    }
}

impl Default for Stack {
    fn default() -> Self {
        Self::new(LiveHistory::default(), Format::Zsh)
    }
}

impl Stack {
    /// Starts with one list. Files that a builtin creates are in this `format`.
    pub fn new(live: LiveHistory, format: Format) -> Self {
        let first_file = live.file().cloned().unwrap_or_else(|| HistoryFile::new("", format));
        Self { current: Level { live, ..Level::default() }, pushed: Vec::new(), first_file }
    }

    /// Starts as a shell with these `options` does, by reading its history file. That is `file`,
    /// which then becomes the value of `HISTFILE`, or else the file that `HISTFILE` names, if any.
    ///
    /// ```
    /// use histx_fc::{Dialect, Event, Options, Stack};
    ///
    /// let mut stack = Stack::open(Options::new(Dialect::Zsh), None)?;
    /// stack.record(Event::now("make"))?;
    /// stack.record(Event::now("HISTSIZE=1"))?;
    ///
    /// let mut options = stack.options().clone();
    /// options.set("HISTSIZE=1")?;
    /// stack.set_options(options)?;
    /// assert_eq!(stack.current().list().len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file exists but cannot be read.
    pub fn open(mut options: Options, file: Option<HistoryFile>) -> Result<Self, Error> {
        let file = file.or_else(|| Some(HistoryFile::new(options.path()?, options.format())));
        let list = List::with_policy(options.policy().clone());
        let live = match &file {
            Some(file) => {
                let name = file.path().as_os_str().as_encoded_bytes();
                options.set_variable(Variable::HistFile, Some(name))?;
                LiveHistory::load(list, options.configure(file.clone()))?
            }
            None => LiveHistory::new(list),
        };
        let mut stack = Self::new(live, options.format());
        stack.first_file = file.unwrap_or(stack.first_file);
        stack.set_options(options).map(|()| stack)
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
        let current = self.current.set_options(options.clone(), &self.first_file);
        for level in &mut self.pushed {
            let mut its_own = options.clone();
            for variable in PUSHED {
                its_own.set_variable(variable, level.options.value(variable))?;
            }
            level.set_options(its_own, &self.first_file)?;
        }
        current
    }

    /// The list in use, with its file.
    pub fn current(&self) -> &LiveHistory {
        &self.current.live
    }

    /// The same, to change it.
    pub fn current_mut(&mut self) -> &mut LiveHistory {
        &mut self.current.live
    }

    /// Records a line that is about to run, as [`LiveHistory::record`] does. A builtin that it
    /// calls then knows its own line, and counts back from there.
    ///
    /// # Errors
    ///
    /// If saving is incremental and fails. The event is in the list all the same.
    pub fn record(&mut self, event: Event<'_>) -> Result<Option<u64>, Error> {
        let level = &mut self.current;
        level.own_line = level.live.list_mut().record(event);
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
        // A line that only lingered has made way.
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

    /// Saves every list, as the shell does when it exits.
    ///
    /// # Errors
    ///
    /// The first failure, which does not stop the others.
    pub fn save(&mut self) -> Result<Losses, Error> {
        let levels = [&mut self.current].into_iter().chain(self.pushed.iter_mut().rev());
        let saved: Vec<_> = levels.map(|level| level.live.save()).collect();
        Ok(saved.into_iter().collect::<Result<Vec<_>, _>>()?.pop().unwrap_or_default())
    }
}
