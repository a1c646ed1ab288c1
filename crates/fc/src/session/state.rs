//! A session's parts: its history, its options and its file.

use std::{borrow::Cow, io, marker::PhantomData, ops::Range};

use histx_expand::{Command, Dialect, Expander, Switch, Syntax};
use histx_store::{Event, History, List};

use super::{mirror::Mirror, text::Text};
use crate::{
    Error, Flag, HistoryMut, OptionError, OptionErrorKind, Options, Stack, Variable, error::Cause,
};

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
/// | The user sets an option or a variable | [`set`](Self::set) |
/// | The start-up files have run | `load` |
/// | Before each prompt | [`before_prompt`](Self::before_prompt) |
/// | A command was typed | [`enter`](Self::enter), or [`add_line`](Self::add_line) for each of its lines |
/// | `fc`, `history` or `r` is called | [`builtin`](Self::builtin) |
/// | At exit | `save` |
///
/// It starts no process, and prints only through the [`Host`](crate::Host) of a builtin. `H` is
/// [your own history type](Self::with_history), if you have one, and `T` is `str` or [`[u8]`](Self::for_bytes).
/// Give a subshell a clone.
#[derive(Debug)]
pub struct Session<H = ListOnly, T: ?Sized = str> {
    pub(super) core: Core,
    history: H,
    /// `None` for [`ListOnly`].
    pub(super) mirror: Option<Mirror>,
    text: PhantomData<fn(&T)>,
}

/// The parts that do not depend on the host's types.
#[derive(Clone, Debug)]
pub(super) struct Core {
    pub stack: Stack,
    pub expander: Expander,
    /// The lines of an unfinished command.
    pub command: Command,
    pub offered: Option<Offer>,
    pub has_editor: bool,
    /// How many commands the builtins have run again since a line was last entered.
    pub reruns: u32,
    pub clock: fn() -> Option<u64>,
    /// The work of searching the list so far, if that is counted.
    pub search_work: Option<usize>,
}

/// An expansion that `histverify` has handed back.
#[derive(Clone, Debug)]
pub(super) struct Offer {
    pub text: Vec<u8>,
    /// The line that it came from, which is its literal form if it is entered unchanged.
    pub typed: Vec<u8>,
    /// The unfinished command as it will then be.
    pub command: Option<Command>,
}

/// Stands for the host's history in a [`Session`] that has none but its own [list](Session::list).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ListOnly;

impl Session {
    /// With an empty list, no file, and nothing set.
    pub fn new(dialect: Dialect) -> Self {
        let options = Options::new(dialect);
        Stack::in_memory(List::with_policy(options.policy().clone()), options).into()
    }
}

impl From<Stack> for Session {
    fn from(stack: Stack) -> Self {
        let core = Core {
            expander: Expander::new(syntax_in_force(stack.options())),
            stack,
            command: Command::new(),
            offered: None,
            has_editor: true,
            reruns: 0,
            clock: || Event::now("").time(),
            search_work: None,
        };
        Self { core, history: ListOnly, mirror: None, text: PhantomData }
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
            Self { core, history, mirror: Some(Mirror::default()), text: PhantomData };
        session.try_to_catch_up();
        session
    }

    /// The same session, for a shell whose lines need not be UTF-8. It takes `&[u8]` and gives
    /// `Vec<u8>`. Without this, a line that would take in such bytes from a file fails.
    pub fn for_bytes(self) -> Session<H, [u8]> {
        Session { core: self.core, history: self.history, mirror: self.mirror, text: PhantomData }
    }
}

impl<H: HistoryMut, T: Text + ?Sized> Session<H, T> {
    /// Takes a setting as the user typed it: `histverify`, `HISTSIZE=500`, `setopt sharehistory`,
    /// `shopt -u histappend` or `unset HISTFILE`. See [`Options::set`].
    ///
    /// # Errors
    ///
    /// If a value is refused, or a new `HISTFILE` cannot be read. For a name that has nothing to do with
    /// history the kind is [`UnknownOption`](crate::ErrorKind::UnknownOption), so you can hand over
    /// every `setopt` and ignore that.
    pub fn set(&mut self, setting: &T) -> Result<(), Error> {
        let mut options = self.options().clone();
        let taken = options.set(setting);
        // The other names of a command take effect even if one is refused.
        self.set_options(options).and(taken.map_err(refused))
    }

    /// Sets a variable such as `HISTSIZE`, or unsets it. It does nothing for a name that has nothing to
    /// do with history, or a value that has not changed, so you can call it for every assignment.
    ///
    /// # Errors
    ///
    /// If the value is refused, or a new `HISTFILE` cannot be read.
    pub fn set_variable(&mut self, name: &str, value: Option<&T>) -> Result<(), Error> {
        let value = value.map(AsRef::as_ref);
        let has_changed = |variable: &Variable| self.options().value(*variable) != value;
        let Some(variable) = Variable::named(name).filter(has_changed) else { return Ok(()) };
        let mut options = self.options().clone();
        options.set_variable(variable, value)?;
        self.set_options(options)
    }

    /// Puts these options in force.
    ///
    /// # Errors
    ///
    /// If a new `HISTFILE` cannot be read. The options apply all the same, but with no file.
    pub fn set_options(&mut self, options: Options) -> Result<(), Error> {
        self.core.expander.set_syntax(syntax_in_force(&options));
        self.in_step(|session| session.core.stack.set_options(options))
    }

    /// The options in force.
    pub fn options(&self) -> &Options {
        self.core.stack.options()
    }

    /// Tells whether a line can be handed back for editing, which by default it can. If not, as when
    /// the input is a pipe, `histverify` and `histreedit` have no effect.
    pub fn set_has_editor(&mut self, has_editor: bool) {
        self.core.has_editor = has_editor;
    }

    /// Times the commands that are entered with this clock, in seconds since 1970, and not the system's.
    /// What a builtin records is timed by its [`Host`](crate::Host).
    pub fn set_clock(&mut self, clock: fn() -> Option<u64>) {
        self.core.clock = clock;
    }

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
        self.mirror.iter_mut().for_each(Mirror::expect_changes);
        &mut self.history
    }

    /// The lists with their files.
    pub fn stack(&self) -> &Stack {
        &self.core.stack
    }

    /// The same, for zsh's `print -s` ([`Stack::add`]) and the end of a function ([`Stack::leave_scope`]).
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
        let Some(mirror) = &mut self.mirror else { return Ok(()) };
        let (list, own_line) = self.core.stack.first_list();
        let own_command = |list: &List| Some(list.get((*own_line)?)?.command().to_vec());
        let before = own_command(list);
        let result = mirror.catch_up(&mut self.history, list);
        if own_command(list) != before {
            *own_line = None;
        }
        result
    }
}

impl<H: Clone, T: ?Sized> Clone for Session<H, T> {
    fn clone(&self) -> Self {
        let (core, history, mirror) =
            (self.core.clone(), self.history.clone(), self.mirror.clone());
        Self { core, history, mirror, text: PhantomData }
    }
}

/// A bash that keeps no history expands nothing either.
fn syntax_in_force(options: &Options) -> Syntax {
    let syntax = options.syntax();
    if options.is_on(Flag::History) { syntax } else { syntax.with(Switch::BangHist, false) }
}

fn refused(error: OptionError) -> Error {
    match error.kind() {
        OptionErrorKind::Unknown => Cause::UnknownOption(error).into(),
        _ => error.into(),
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
