//! The editor, around rustyline's own.

use rustyline::{
    CompletionType, Config, Event, EventHandler, Result,
    config::Configurer,
    history::{DefaultHistory, History},
};

use super::{Helper, Keys, Store};
use crate::Assistant;

/// A rustyline editor with history expansion. `H` is the host's own helper, and `I` the store.
pub struct Editor<H: rustyline::Helper = (), I: History = DefaultHistory> {
    inner: rustyline::Editor<Helper<H>, I>,
    keys: Keys,
}

impl Editor {
    /// With rustyline's defaults.
    ///
    /// # Errors
    ///
    /// If rustyline cannot use the terminal.
    pub fn new(assistant: Assistant) -> Result<Self> {
        Self::with_parts(assistant, Config::default(), DefaultHistory::new(), ())
    }
}

impl<H: rustyline::Helper, I: History> Editor<H, I> {
    /// With the host's own configuration, store and helper.
    ///
    /// The history keys work through completion, which is therefore set to list its candidates at
    /// once. Lines are recorded after expansion, so `auto_add_history` is turned off.
    ///
    /// # Errors
    ///
    /// If rustyline cannot use the terminal.
    pub fn with_parts(assistant: Assistant, config: Config, store: I, helper: H) -> Result<Self> {
        // A short wait lets a lone Escape end a search.
        let escape_wait = config.keyseq_timeout().or(Some(100));
        let mut inner = rustyline::Editor::with_history(config, store)?;
        inner.set_keyseq_timeout(escape_wait);
        inner.set_completion_type(CompletionType::List);
        inner.set_completion_show_all_if_ambiguous(true);
        inner.set_auto_add_history(false);
        let keys = Keys { assistant, pending: Default::default() };
        inner.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(keys.clone())));
        inner.set_helper(Some(Helper::new(helper, keys.clone())));
        Ok(Self { inner, keys })
    }

    /// Reads until there is a line to run. It has been expanded, echoed and recorded, unless the
    /// dialect is `plain` and stdin is not a terminal.
    ///
    /// # Errors
    ///
    /// Those of rustyline, such as `Eof` and `Interrupted`.
    pub fn read_line(&mut self, prompt: &str) -> Result<String> {
        if self.keys.assistant.passes_input_on() {
            return self.edit(prompt);
        }
        loop {
            let typed = self.edit(prompt).inspect_err(|_| _ = self.keys.assistant.end_command())?;
            let verdict = self.keys.assistant.enter(&typed, &Store::new(self.inner.history()));
            verdict.report(typed.as_bytes());
            verdict.recorded().map(|line| self.inner.add_history_entry(line)).transpose()?;
            if let Some(line) = verdict.to_run() {
                return Ok(line);
            }
        }
    }

    /// Gives one line as it was typed, for a host that calls [`Assistant::accept`] itself.
    ///
    /// # Errors
    ///
    /// As for [`read_line`](Self::read_line).
    pub fn edit(&mut self, prompt: &str) -> Result<String> {
        let draft = self.keys.assistant.lock().begin_line();
        self.inner.readline_with_initial(prompt, (&draft, ""))
    }

    /// The editor itself, for `load_history` and `save_history`, or to bind more keys.
    pub fn inner_mut(&mut self) -> &mut rustyline::Editor<Helper<H>, I> {
        &mut self.inner
    }

    /// Its handler of the history keys.
    pub fn keys(&self) -> Keys {
        self.keys.clone()
    }
}
