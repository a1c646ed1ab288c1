//! rustyline's keys as our commands.

use std::sync::{Arc, Mutex};

use histx_expand::editor::Command;
use rustyline::{
    Cmd, ConditionalEventHandler, EditMode, Event, EventContext, InputMode, KeyCode, KeyEvent,
    Modifiers, RepeatCount,
};

use crate::{
    Assistant,
    assistant::locked,
    keys::{Code, Key, Meaning, Mode},
};

const MORE_KEYS: &[(&str, Command)] = &[
    ("up", Command::UpHistory),
    ("ctrl-p", Command::UpHistory),
    ("down", Command::DownHistory),
    ("ctrl-n", Command::DownHistory),
    ("tab", Command::ExpandHistory),
];

/// A key handler can neither see the history nor set the line, but a completer can. So the
/// handler leaves its command here, and asks for completion.
pub(super) type Pending = Arc<Mutex<Option<KeyCommand>>>;

#[derive(Clone, Copy)]
pub(super) struct KeyCommand {
    pub command: Command,
    /// If the command changes nothing, the host's completer has its turn.
    pub is_tab: bool,
}

/// The handler that an [`Editor`](super::Editor) binds to [`Event::Any`].
///
/// A host that wants that event itself calls this from its own handler.
#[derive(Clone)]
pub struct Keys {
    pub(super) assistant: Assistant,
    pub(super) pending: Pending,
}

impl Keys {
    /// Whether a search is being typed, so that a letter is part of it even in vi's command mode.
    pub fn is_searching(&self) -> bool {
        self.assistant.lock().editor.search_prompt().is_some()
    }
}

impl ConditionalEventHandler for Keys {
    fn handle(
        &self,
        event: &Event,
        _: RepeatCount,
        _: bool,
        context: &EventContext<'_>,
    ) -> Option<Cmd> {
        let pressed = KeyEvent::normalize(*event.get(0)?);
        let mode = match (context.mode(), context.input_mode()) {
            (EditMode::Vi, InputMode::Command) => Mode::ViCommand,
            (EditMode::Vi, _) => Mode::ViInsert,
            _ => Mode::Emacs,
        };
        let mut state = self.assistant.lock();
        let is_searching = state.editor.search_prompt().is_some();
        let (before, after) = context.line().split_at(context.pos());
        let command = match state.keymap.meaning(key(pressed), mode, MORE_KEYS, &state.editor) {
            Meaning::Usual => None,
            Meaning::EndsSearch => {
                state.editor.end_search();
                None
            }
            // In a command of several lines, up and down first move between them.
            Meaning::Calls(Command::UpHistory) if !is_searching && before.contains('\n') => None,
            Meaning::Calls(Command::DownHistory) if !is_searching && after.contains('\n') => None,
            Meaning::Calls(command) => Some(command),
        };
        let is_tab = pressed.0 == KeyCode::Tab;
        *locked(&self.pending) = command.map(|command| KeyCommand { command, is_tab });
        command.map(|_| Cmd::Complete)
    }
}

fn key(KeyEvent(code, modifiers): KeyEvent) -> Key {
    let code = match code {
        KeyCode::Char(character) => Code::Char(character),
        KeyCode::Backspace => Code::Backspace,
        KeyCode::Down => Code::Down,
        KeyCode::Enter => Code::Enter,
        KeyCode::Esc => Code::Escape,
        KeyCode::PageDown => Code::PageDown,
        KeyCode::PageUp => Code::PageUp,
        KeyCode::Tab => Code::Tab,
        KeyCode::Up => Code::Up,
        _ => Code::Other,
    };
    Key::new(code, modifiers.contains(Modifiers::CTRL), modifiers.contains(Modifiers::ALT))
}
