//! The prompt's own keys, around the history keys.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering::Relaxed},
    mpsc::Sender,
};

use histx_editors::rustyline::Keys;
use rustyline::{
    Cmd, ConditionalEventHandler, EditMode, Event, EventContext, InputMode, KeyCode, KeyEvent,
    Modifiers, Movement, RepeatCount,
};

use super::keyboard::KeyEffect;

pub struct PromptKeys {
    pub history: Keys,
    pub effects: Sender<KeyEffect>,
    pub wants_editor: Arc<AtomicBool>,
    pub follows_ctrl_x: AtomicBool,
}

impl PromptKeys {
    fn own(&self, key: KeyEvent, count: RepeatCount, in_vi_command: bool) -> Option<Cmd> {
        let follows_ctrl_x = self.follows_ctrl_x.swap(false, Relaxed);
        let open_editor = || {
            self.wants_editor.store(true, Relaxed);
            Cmd::AcceptLine
        };
        Some(match key {
            KeyEvent(KeyCode::Char('E'), Modifiers::CTRL) if follows_ctrl_x => open_editor(),
            KeyEvent(KeyCode::Char('U'), Modifiers::CTRL) if follows_ctrl_x => Cmd::Undo(count),
            KeyEvent(KeyCode::Backspace, _) if follows_ctrl_x => {
                Cmd::Kill(Movement::BeginningOfLine)
            }
            KeyEvent(KeyCode::Char('v'), Modifiers::NONE) if in_vi_command => open_editor(),
            KeyEvent(KeyCode::Char('X'), Modifiers::CTRL) => {
                self.follows_ctrl_x.store(true, Relaxed);
                Cmd::Noop
            }
            // A shell is neither stopped nor quit at its own prompt.
            KeyEvent(KeyCode::Char('Z' | '\\'), Modifiers::CTRL) => Cmd::Noop,
            KeyEvent(KeyCode::Enter, Modifiers::NONE)
            | KeyEvent(KeyCode::Char('J'), Modifiers::CTRL) => Cmd::AcceptLine,
            _ => return None,
        })
    }
}

impl ConditionalEventHandler for PromptKeys {
    fn handle(
        &self,
        event: &Event,
        count: RepeatCount,
        is_positive: bool,
        context: &EventContext<'_>,
    ) -> Option<Cmd> {
        let key = KeyEvent::normalize(*event.get(0)?);
        let in_vi_command = context.input_mode() == InputMode::Command;
        let is_searching = self.history.is_searching();
        let command = self.history.handle(event, count, is_positive, context);
        let command = command.or_else(|| self.own(key, count, in_vi_command));
        let effect = match key.0 {
            _ if command == Some(Cmd::AcceptLine) => KeyEffect::EndsLine,
            // vi takes it for Escape and a key, and asks again about that key.
            _ if context.mode() == EditMode::Vi && key.1.contains(Modifiers::ALT) => {
                return command;
            }
            KeyCode::Char('_') if in_vi_command && !is_searching => KeyEffect::WantsInsertMode,
            KeyCode::Char('_' | 'J') | KeyCode::Enter => KeyEffect::GoesOn,
            _ => return command,
        };
        _ = self.effects.send(effect);
        command
    }
}
