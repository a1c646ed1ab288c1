//! The handle that the host and its editor share.

use std::{
    io::{self, IsTerminal},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use histx_expand::{Command, Dialect, Expander, History, Syntax};

use crate::{Binding, Verdict, colour_is_wanted, state::State};

/// The expander, the options and the keys behind an editor.
///
/// A clone is another handle to the same, so a host can change an option at any time.
///
/// ```
/// use histx_editors::{Assistant, Dialect, Verdict};
///
/// let assistant = Assistant::new(Dialect::Bash);
/// assistant.set_verify(true).bind("space=magic-space".parse()?);
/// assert!(matches!(assistant.accept(b"sudo !!", &["make"]), Verdict::PutBack));
/// # Ok::<(), histx_editors::BadBinding>(())
/// ```
#[derive(Clone)]
pub struct Assistant(Arc<Mutex<State>>);

impl Assistant {
    /// For a [`Dialect`], or a [`Syntax`] with options.
    pub fn new(syntax: impl Into<Syntax>) -> Self {
        let (expander, has_colour) = (Expander::new(syntax), colour_is_wanted());
        Self(Arc::new(Mutex::new(State { expander, has_colour, ..State::default() })))
    }

    /// `histverify`: puts an expanded line back in the editor, and does not run it yet.
    pub fn set_verify(&self, on: bool) -> &Self {
        self.change(|state| state.review.verifies = on)
    }

    /// `histreedit`: puts a line that failed back in the editor.
    pub fn set_reedit(&self, on: bool) -> &Self {
        self.change(|state| state.review.reedits = on)
    }

    /// `histlit`: shows events as they were typed, if the history keeps that.
    pub fn set_literal(&self, on: bool) -> &Self {
        self.change(|state| state.fresh_editor = state.fresh_editor.clone().with_literal(on))
    }

    /// `HIST_FIND_NO_DUPS`: has a search pass over what it has found before.
    pub fn set_unique_finds(&self, on: bool) -> &Self {
        self.change(|state| state.fresh_editor = state.fresh_editor.clone().with_unique_finds(on))
    }

    /// `HIST_BEEP`, on by default: rings rustyline's bell for an event that is not there.
    pub fn set_bell(&self, on: bool) -> &Self {
        self.change(|state| state.is_quiet = !on)
    }

    /// Binds a key, over what it did before.
    pub fn bind(&self, binding: Binding) -> &Self {
        self.change(|state| state.keymap.bind(binding))
    }

    /// Has references and keys look in a history of the host's own, and not in the editor's store.
    /// It is the host that records into it.
    pub fn set_history(&self, history: impl History + Send + 'static) -> &Self {
        self.change(|state| state.history = Some(Box::new(history)))
    }

    /// Lends the expander, to change its syntax or its directory, or for `fc`. `work` must not call this assistant.
    pub fn with_expander<T>(&self, work: impl FnOnce(&mut Expander) -> T) -> T {
        work(&mut self.lock().expander)
    }

    /// Expands a line, as the next of the current command. It prints and records nothing.
    ///
    /// An editor's `read_line` does this for you. A shell that asks for more lines with a second
    /// prompt calls it itself, and [`end_command`](Self::end_command) after the last line.
    pub fn accept(&self, line: &[u8], history: &(impl History + ?Sized)) -> Verdict {
        self.lock().accept(line, &history)
    }

    /// Lends the lines of the current command. `work` must not call this assistant.
    pub fn with_command<T>(&self, work: impl FnOnce(&Command) -> T) -> T {
        work(&self.lock().command)
    }

    /// Gives the current command, and starts a new one.
    pub fn end_command(&self) -> Command {
        let mut state = self.lock();
        state.review.forget();
        std::mem::take(&mut state.command)
    }

    /// Has the next line start with this text.
    pub fn put_back(&self, text: impl Into<String>) {
        self.lock().draft = text.into();
    }

    /// As [`put_back`](Self::put_back), for a host that has expanded a line itself. Until the command
    /// [ends](Self::end_command), the preview takes a `!` in this text for no reference.
    pub fn put_back_expansion(&self, text: impl Into<String>) {
        let state = &mut *self.lock();
        state.draft = text.into();
        state.review.offer(state.draft.as_bytes());
    }

    /// Tells the preview of the earlier lines of a command, for a host that expands them itself.
    pub fn set_command(&self, command: Command) -> &Self {
        self.change(|state| state.command = command)
    }

    /// As [`accept`](Self::accept), for a line that is a whole command.
    pub(crate) fn enter(&self, line: &str, store: &dyn History) -> Verdict {
        let mut state = self.lock();
        let verdict = state.accept(line.as_bytes(), store);
        state.command = Command::new();
        verdict
    }

    /// A script that is piped into a REPL was not written with a history in mind.
    pub(crate) fn passes_input_on(&self) -> bool {
        self.lock().expander.syntax().dialect() == Dialect::Plain && !io::stdin().is_terminal()
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, State> {
        locked(&self.0)
    }

    fn change(&self, change: impl FnOnce(&mut State)) -> &Self {
        change(&mut self.lock());
        self
    }
}

/// Ignores poisoning, since a panic in the host's code leaves nothing of ours half changed.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
