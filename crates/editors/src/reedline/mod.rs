//! For [reedline](https://docs.rs/reedline/0.53) 0.53, which needs Rust 1.95. Start with [`Editor`].

mod display;
mod keys;
mod shared;
mod store;

use std::io;

use ::reedline::{
    EditCommand, EditMode, Emacs, FileBackedHistory, Highlighter, Hinter, History, Prompt,
    Reedline, ReedlineMenu, Result, Signal,
};

/// The version of reedline that this module is built on.
pub use ::reedline;

pub use self::store::Store;
use self::{
    display::{Preview, References},
    keys::{CommandMenu, Keys},
    shared::{Reading, Shared},
};
use crate::Assistant;

/// A reedline editor with history expansion.
///
/// reedline does not give back its history, edit mode, highlighter or hinter, and ours go around
/// them. So hand those four to the methods here, and everything else to the [`Reedline`].
pub struct Editor {
    inner: Reedline,
    shared: Shared,
}

impl Editor {
    /// With emacs keys, and a history in memory.
    pub fn new(assistant: Assistant, editor: Reedline) -> Self {
        let shared = Shared::new(assistant, Box::new(FileBackedHistory::default()));
        let inner = editor
            .with_history(Box::new(shared.clone()))
            .with_highlighter(Box::new(References { shared: shared.clone(), own: None }))
            .with_hinter(Box::new(Preview::new(shared.clone(), None)))
            .with_menu(ReedlineMenu::EngineCompleter(Box::new(CommandMenu::new(shared.clone()))));
        Self { inner, shared }.with_edit_mode(Box::new(Emacs::default()))
    }

    /// Sets the store that lines are recorded in, and that references look in. A
    /// [`FileBackedHistory::with_file`] is saved when the editor is dropped.
    #[must_use]
    pub fn with_history(self, store: Box<dyn History>) -> Self {
        self.shared.lock().store = store;
        self
    }

    /// Sets the keys. The history keys come before them.
    #[must_use]
    pub fn with_edit_mode(self, own: Box<dyn EditMode>) -> Self {
        let keys = Keys::new(self.shared.clone(), own);
        Self { inner: self.inner.with_edit_mode(Box::new(keys)), ..self }
    }

    /// Sets the colours that references are painted over.
    #[must_use]
    pub fn with_highlighter(self, own: Box<dyn Highlighter>) -> Self {
        let references = References { shared: self.shared.clone(), own: Some(own) };
        Self { inner: self.inner.with_highlighter(Box::new(references)), ..self }
    }

    /// Sets the hints for a line that has no preview.
    #[must_use]
    pub fn with_hinter(self, own: Box<dyn Hinter>) -> Self {
        let preview = Preview::new(self.shared.clone(), Some(own));
        Self { inner: self.inner.with_hinter(Box::new(preview)), ..self }
    }

    /// Reads until there is a line to run, or another signal. The line has been expanded, echoed
    /// and recorded. If the dialect is `plain` and stdin is not a terminal, it is stdin's next line as it stands.
    ///
    /// # Errors
    ///
    /// Those of reedline.
    pub fn read_line(&mut self, prompt: &dyn Prompt) -> Result<Signal> {
        if self.shared.assistant.passes_input_on() {
            let line = io::stdin().lines().next().transpose()?;
            return Ok(line.map_or(Signal::CtrlD, Signal::Success));
        }
        loop {
            let draft = self.shared.assistant.lock().begin_line();
            if !draft.is_empty() {
                self.inner.run_edit_commands(&[EditCommand::InsertString(draft)]);
            }
            self.shared.lock().reading = Reading::Editing;
            let signal = self.inner.read_line(prompt);
            let parts = &mut *self.shared.lock();
            let (typed, verdict) = match (std::mem::take(&mut parts.reading), signal?) {
                (Reading::Entered(verdict), Signal::Success(typed)) => (typed, verdict),
                // reedline saves no line that is empty, or has its exclusion prefix.
                (_, Signal::Success(typed)) => {
                    let verdict = self.shared.assistant.enter(&typed, &Store::new(&*parts.store));
                    (typed, verdict)
                }
                (_, signal @ Signal::CtrlC(_)) => {
                    self.shared.assistant.end_command();
                    return Ok(signal);
                }
                (_, signal) => return Ok(signal),
            };
            verdict.report(typed.as_bytes());
            if let Some(line) = verdict.to_run() {
                return Ok(Signal::Success(line));
            }
        }
    }

    /// The editor itself.
    pub fn inner_mut(&mut self) -> &mut Reedline {
        &mut self.inner
    }
}
