//! The line editor.

use std::{
    io::{self, Write},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use bstr::ByteSlice;
use histx_editors::{Assistant, rustyline::Editor};
use rustyline::{
    Config, EditMode, Event, EventHandler, config::Configurer, error::ReadlineError,
    history::MemHistory,
};

use super::{
    complete::Completion, keyboard::Keyboard, keys::PromptKeys, line::Line, raw_bytes::decoded,
};
use crate::snapshot::Snapshot;

pub struct Terminal {
    editor: Editor<Completion, MemHistory>,
    keyboard: Keyboard,
    wants_editor: Arc<AtomicBool>,
}

impl Terminal {
    /// Whether the terminal is one that a line editor can draw on.
    pub fn is_capable() -> bool {
        std::env::var("TERM")
            .map_or(true, |name| !["dumb", "cons25", "emacs"].contains(&&*name.to_lowercase()))
    }

    pub fn new(assistant: Assistant, reclaim: Box<dyn Fn() + Send>) -> io::Result<Self> {
        // rustyline's own history stays empty: the assistant has the list.
        let (config, store, helper) = (Config::default(), MemHistory::new(), Completion::default());
        let editor = Editor::with_parts(assistant, config, store, helper);
        let mut editor = editor.map_err(io::Error::other)?;
        let ((keyboard, effects), wants_editor) = (Keyboard::new(reclaim)?, Arc::default());
        let keys = PromptKeys {
            history: editor.keys(),
            effects,
            wants_editor: Arc::clone(&wants_editor),
            follows_ctrl_x: AtomicBool::new(false),
        };
        editor.inner_mut().bind_sequence(Event::Any, EventHandler::Conditional(Box::new(keys)));
        Ok(Self { editor, keyboard, wants_editor })
    }

    /// `names` has a line for each of the shell's builtins, functions and aliases.
    pub fn follow(&mut self, seen: Snapshot, names: Vec<u8>, is_vi: bool) {
        let editor = self.editor.inner_mut();
        editor.set_edit_mode(if is_vi { EditMode::Vi } else { EditMode::Emacs });
        if let Some(helper) = editor.helper_mut() {
            *helper.own_mut() = Completion { seen, names };
        }
    }

    /// The editor would draw its prompt over output that did not end in a newline. A screen's width
    /// of blanks wraps to the next line only if the cursor is not at the start of one.
    pub fn keep_partial_line(&mut self) {
        if let Some((columns, _)) = self.editor.inner_mut().dimensions() {
            _ = write!(io::stdout(), "{:1$}\r", "", columns.into())
                .and_then(|()| io::stdout().flush());
        }
    }

    pub fn read(&mut self, prompt: &[u8]) -> Line {
        let (once, redrawn) = split_prompt(&prompt.to_str_lossy());
        _ = write!(io::stdout(), "{once}").and_then(|()| io::stdout().flush());
        let line = self.keyboard.lend(|| self.editor.edit(&redrawn));
        match line {
            _ if self.keyboard.is_gone() => Line::End,
            Ok(Ok(line)) if self.wants_editor.swap(false, Ordering::Relaxed) => {
                Line::ToEdit(decoded(&line))
            }
            Ok(Ok(line)) => Line::Text(decoded(&line)),
            Ok(Err(ReadlineError::Eof)) => Line::Leave,
            Ok(Err(ReadlineError::Interrupted)) => Line::Interrupted,
            // Any other error means that the terminal has gone.
            _ => Line::End,
        }
    }
}

/// What is written once, and what the editor draws. It can measure colours, but not a window's
/// title, nor the change of character set that `tput sgr0` has.
fn split_prompt(prompt: &str) -> (String, String) {
    let prompt = prompt.replace(['\x01', '\x02'], "").replace("\x1b(B", "");
    let (earlier, mut rest) = prompt.split_at(prompt.rfind('\n').map_or(0, |end| end + 1));
    let (mut once, mut redrawn) = (earlier.to_owned(), String::new());
    while let Some(start) = rest.find("\x1b]") {
        let ends = ["\x07", "\x1b\\"].map(|end| Some(start + rest[start..].find(end)? + end.len()));
        let end = ends.into_iter().flatten().min().unwrap_or(rest.len());
        redrawn += &rest[..start];
        once += &rest[start..end];
        rest = &rest[end..];
    }
    (once, redrawn + rest)
}
