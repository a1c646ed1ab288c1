//! A session's parts: its history, its options and its file.

use std::{borrow::Cow, collections::BTreeMap, io, marker::PhantomData, ops::Range, sync::Arc};

use histx_expand::{Command, Dialect, Expander, Review};
use histx_lexer::Aliases;
use histx_store::{Event, History, List};

use super::{host_history::HostHistory, settings::syntax_in_force, text::Text};
use crate::{Error, HistoryMut, Options, Stack};

/// The history of one shell or REPL: expansion, the list, the options, the builtins and the file.
///
/// ```
/// use histx_fc::{Builtin, Dialect, Reply, Session};
///
/// let mut session = Session::new(Dialect::Bash);
/// session.set("HISTCONTROL=ignoreboth")?;
///
/// assert_eq!(session.enter("make tset").to_run(), Some("make tset"));
/// assert_eq!(session.enter(" sudo !!").to_run(), Some(" sudo make tset")); // not recorded
/// assert_eq!(session.enter("!sudo").message(), "!sudo: event not found\n");
///
/// let reply = session.builtin(Builtin::Fc, &["-s", "tset=test"], &mut std::io::stdout())?;
/// assert_eq!(reply, Reply::Run("make test".to_owned()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// | When | Call |
/// |---|---|
/// | The user sets an option or a variable | [`set`](Self::set), [`set_variable`](Self::set_variable), or later [`read_settings`](Self::read_settings) |
/// | The start-up files have run | `load` |
/// | Before each prompt | [`before_prompt`](Self::before_prompt) |
/// | A command was typed | [`enter`](Self::enter), or [`add_line`](Self::add_line) for each of its lines |
/// | `fc`, `history` or `r` is called | [`builtin`](Self::builtin) |
/// | At exit | `save` |
///
/// It starts no process, and prints only through the [`Host`](crate::Host) of a builtin. `H` is
/// [your own history type](Self::with_history), if you have one, and `T` is `str` or [`[u8]`](Self::for_bytes).
/// Give a subshell a clone: the two share the list until one of them changes it.
#[derive(Debug)]
pub struct Session<H = ListOnly, T: ?Sized = str> {
    pub(super) core: Core,
    history: H,
    /// `None` for [`ListOnly`].
    pub(super) host_history: Option<HostHistory>,
    text: PhantomData<fn(&T)>,
}

/// The parts that do not depend on the host's types.
#[derive(Clone, Debug)]
pub(super) struct Core {
    pub stack: Stack,
    pub expander: Expander,
    /// The lines of an unfinished command.
    pub command: Command,
    /// Each of them came by itself, so the shell has said after each that it wanted more.
    pub is_line_by_line: bool,
    pub review: Review,
    pub aliases: Arc<Aliases>,
    /// What the host last gave for each setting.
    pub host_settings: BTreeMap<&'static str, Option<String>>,
    pub has_editor: bool,
    pub has_hook: bool,
    /// How many commands the builtins have run again since a line was last entered.
    pub reruns: u32,
    pub clock: fn() -> Option<u64>,
    /// The work of searching the list so far, if that is counted.
    pub search_work: Option<usize>,
}

impl Core {
    pub fn new(stack: Stack) -> Self {
        Self {
            expander: Expander::new(syntax_in_force(stack.options())),
            stack,
            command: Command::new(),
            is_line_by_line: true,
            review: Review::default(),
            aliases: Arc::default(),
            host_settings: BTreeMap::new(),
            has_editor: true,
            has_hook: false,
            reruns: 0,
            clock: || Event::now("").time(),
            search_work: None,
        }
    }
}

/// Stands for the host's history in a [`Session`] that has none but its own [list](Session::list).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ListOnly;

impl Session {
    /// With an empty list, no file, and nothing set.
    pub fn new(dialect: Dialect) -> Self {
        let options = Options::new(dialect);
        let core = Core::new(Stack::new(List::with_policy(options.policy().clone()), options));
        Self { core, history: ListOnly, host_history: None, text: PhantomData }
    }
}

impl<H: HistoryMut> Session<H> {
    /// As [`new`](Session::new), but it starts with the events of your own `history`, and makes every
    /// change there too. Let the session do the recording: your type needs no rules of its own.
    ///
    /// The session still has its [list](Self::list), and with it a second copy of the commands.
    /// Event numbers are those of the list. While `fc -p` has set the list aside, your history is left alone.
    /// Nor is it given a private command that zsh's `HIST_IGNORE_SPACE` keeps only until the next.
    pub fn with_history(dialect: Dialect, history: H) -> Self {
        let core = Session::new(dialect).core;
        let mut session =
            Self { core, history, host_history: Some(HostHistory::default()), text: PhantomData };
        session.try_to_catch_up();
        session
    }

    /// The same session, for a shell whose lines need not be UTF-8. It takes `&[u8]` and gives
    /// `Vec<u8>`. Without this, a line that would take in such bytes from a file fails.
    pub fn for_bytes(self) -> Session<H, [u8]> {
        Session {
            core: self.core,
            history: self.history,
            host_history: self.host_history,
            text: PhantomData,
        }
    }
}

impl<H: HistoryMut, T: Text + ?Sized> Session<H, T> {
    /// Reads the file that `HISTFILE` names, which need not exist. Call it once, after the settings.
    ///
    /// # Errors
    ///
    /// If the file exists but cannot be read.
    #[cfg(feature = "files")]
    pub fn load(&mut self) -> Result<(), Error> {
        self.in_step(|session| session.core.stack.load())?;
        Ok(self.catch_up()?)
    }

    /// As [`load`](Self::load), but `file` becomes `HISTFILE`, and every other file is treated as it is.
    /// By default that keeps the time stamps going in a file that has them, whatever the options.
    ///
    /// # Errors
    ///
    /// If the file exists but cannot be read.
    #[cfg(feature = "files")]
    pub fn load_from(&mut self, file: crate::HistoryFile) -> Result<(), Error> {
        self.core.stack.set_file(file)?;
        self.load()
    }

    /// Under `SHARE_HISTORY`, takes in other shells' commands now. Recording a command does so too.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn read_shared(&mut self) -> Result<(), Error> {
        self.in_step(|session| session.core.stack.read_shared())
    }

    /// Call it when a command has ended, before any hook of the prompt runs. It notes how long the
    /// command ran, and writes the file if the options say so.
    ///
    /// # Errors
    ///
    /// If the file or your own history could not be written, now or when the command was recorded.
    /// Show the error and go on: nothing is lost from the list, and the next call tries again.
    pub fn before_prompt(&mut self) -> Result<(), Error> {
        self.core.reruns = 0;
        let now = (self.core.clock)();
        self.in_step(|session| session.core.stack.end_line(now))?;
        Ok(self.catch_up()?)
    }

    /// Writes the file as the shell does when it exits, and says what its format could not hold.
    ///
    /// # Errors
    ///
    /// If the file cannot be locked or written. Nothing is lost from the list.
    #[cfg(feature = "files")]
    pub fn save(&mut self) -> Result<crate::Losses, Error> {
        self.in_step(|session| session.core.stack.save())
    }

    /// The events, for a line editor. Its [`next_number`](List::next_number) is for a prompt.
    pub fn list(&self) -> &List {
        self.core.stack.list()
    }

    /// Your own history.
    pub fn history(&self) -> &H {
        &self.history
    }

    /// The same, to change it. The session's next call reads all of it again. An event that you add or
    /// change is saved only if your type lists it as [`unsaved`](HistoryMut::unsaved).
    pub fn history_mut(&mut self) -> &mut H {
        self.try_to_catch_up();
        self.host_history.iter_mut().for_each(HostHistory::expect_changes);
        &mut self.history
    }

    /// The lists, for zsh's `print -s` ([`Stack::add`]) and the end of a function ([`Stack::leave_scope`]).
    /// Your own history follows at the session's next call.
    pub fn stack_mut(&mut self) -> &mut Stack {
        self.try_to_catch_up();
        &mut self.core.stack
    }

    /// The expander. Preview a line with a clone of it.
    pub fn expander(&self) -> &Expander {
        &self.core.expander
    }

    /// The same, to give it the working directory and `PATH` that `:a`, `:A`, `:P` and `:c` need.
    pub fn expander_mut(&mut self) -> &mut Expander {
        &mut self.core.expander
    }

    /// Does `work` on a list that has the host's changes, and then gives the host those of the list.
    pub(super) fn in_step<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        self.try_to_catch_up();
        let result = work(self);
        self.try_to_catch_up();
        result
    }

    /// A host's history that fails must not stop a command. `before_prompt` reports it.
    fn try_to_catch_up(&mut self) {
        _ = self.catch_up();
    }

    pub(super) fn catch_up(&mut self) -> io::Result<()> {
        let Some(known) = &mut self.host_history else { return Ok(()) };
        if !self.core.stack.first_list_has_changed() && known.is_unchanged(&self.history)? {
            return Ok(());
        }
        let (list, own_line) = self.core.stack.first_list();
        let own_command = |list: &List| Some(list.get((*own_line)?)?.command().to_vec());
        let before = own_command(list);
        let result = known.catch_up(&mut self.history, list);
        if own_command(list) != before {
            *own_line = None;
        }
        result.inspect(|()| self.core.stack.note_first_list_copied())
    }
}

impl<H: Clone, T: ?Sized> Clone for Session<H, T> {
    fn clone(&self) -> Self {
        let (core, history, host_history) =
            (self.core.clone(), self.history.clone(), self.host_history.clone());
        Self { core, history, host_history, text: PhantomData }
    }
}

/// It is always empty.
impl History for ListOnly {
    fn numbers(&self) -> io::Result<Range<u64>> {
        Ok(1..1)
    }

    fn command(&self, _: u64) -> io::Result<Option<Cow<'_, [u8]>>> {
        Ok(None)
    }
}

/// It keeps nothing.
impl HistoryMut for ListOnly {
    fn add(&mut self, _: Event<'_>) -> io::Result<()> {
        Ok(())
    }

    fn delete(&mut self, _: Range<u64>) -> io::Result<()> {
        Ok(())
    }
}
