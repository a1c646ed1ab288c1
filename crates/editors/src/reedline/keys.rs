//! reedline's keys as our commands.
//!
//! `ExecuteHostCommand` would drop the keys that were read together with it. A menu is the one
//! part that may change the line while reedline goes on, so each command opens an unseen menu and
//! accepts it at once.

use crossterm::event::{Event, KeyEvent};
use histx_expand::{
    Expander,
    editor::{Buffer, Command},
};
use reedline::{
    Completer, EditMode, Editor, EventStatus, KeyCode, KeyModifiers, Menu, MenuEvent, MenuSettings,
    Painter, PromptEditMode, PromptViMode, ReedlineEvent, ReedlineRawEvent, Suggestion,
    UndoBehavior,
};

use super::{Store, shared::Shared};
use crate::keys::{Code, Key, Meaning, Mode};

const MENU: &str = "histx";

/// The host's edit mode, with our keys taken out first.
pub struct Keys {
    shared: Shared,
    own: Box<dyn EditMode>,
    /// The last key was the start of something, such as vi's `f`.
    is_pending: bool,
}

impl Keys {
    pub fn new(shared: Shared, own: Box<dyn EditMode>) -> Self {
        Self { shared, own, is_pending: false }
    }

    fn meaning(&self, pressed: KeyEvent) -> Meaning {
        let mode = match self.own.edit_mode() {
            PromptEditMode::Emacs | PromptEditMode::Default => Mode::Emacs,
            PromptEditMode::Vi(PromptViMode::Normal) if self.is_pending => return Meaning::Usual,
            PromptEditMode::Vi(PromptViMode::Normal) => Mode::ViCommand,
            _ => Mode::ViInsert,
        };
        let parts = self.shared.lock();
        let keymap = &self.shared.assistant.lock().keymap;
        let is_j_or_k =
            pressed.modifiers.is_empty() && matches!(pressed.code, KeyCode::Char('j' | 'k'));
        match keymap.meaning(key(pressed), mode, &[], &parts.editor_after_queue) {
            // As with the arrows, reedline's own also move in a menu and in a text of several lines.
            Meaning::Calls(Command::UpHistory | Command::DownHistory)
                if is_j_or_k && mode == Mode::ViCommand =>
            {
                Meaning::Usual
            }
            meaning => meaning,
        }
    }

    fn call(&self, command: Command) -> ReedlineEvent {
        let parts = &mut *self.shared.lock();
        parts.queue.push_back(command);
        // Whether a search is open does not depend on the line or on the history.
        let (line, history, mut expander) = (Buffer::default(), [""; 0], Expander::default());
        _ = parts.editor_after_queue.apply_to(command, &line, &history, &mut expander);
        let (close_others, open) = (ReedlineEvent::Esc, ReedlineEvent::Menu(MENU.to_owned()));
        ReedlineEvent::Multiple(vec![close_others, open, ReedlineEvent::MenuAccept])
    }

    fn usual(&mut self, event: Event) -> ReedlineEvent {
        let is_text = matches!(event, Event::Key(KeyEvent { code: KeyCode::Char(_), .. }));
        let event = event.try_into().map_or(ReedlineEvent::None, |raw| self.own.parse_event(raw));
        self.is_pending = is_text && event == ReedlineEvent::None;
        event
    }
}

impl EditMode for Keys {
    fn parse_event(&mut self, event: ReedlineRawEvent) -> ReedlineEvent {
        let event = Event::from(event);
        let Event::Key(pressed) = event else { return self.usual(event) };
        match self.meaning(pressed) {
            Meaning::Usual => self.usual(event),
            Meaning::EndsSearch => {
                ReedlineEvent::Multiple(vec![self.call(Command::SearchAccept), self.usual(event)])
            }
            Meaning::Calls(command @ Command::ViAppendLastWord) => {
                let insert = self.usual(Event::Key(KeyCode::Char('i').into()));
                ReedlineEvent::Multiple(vec![self.call(command), insert])
            }
            Meaning::Calls(command) => self.call(command),
        }
    }

    fn edit_mode(&self) -> PromptEditMode {
        self.own.edit_mode()
    }

    fn handle_mode_specific_event(&mut self, event: ReedlineEvent) -> EventStatus {
        self.own.handle_mode_specific_event(event)
    }
}

fn key(KeyEvent { code, modifiers, .. }: KeyEvent) -> Key {
    let (control, alt) =
        (modifiers.contains(KeyModifiers::CONTROL), modifiers.contains(KeyModifiers::ALT));
    let code = match code {
        // Both send the same byte.
        KeyCode::Char('7') if control => Code::Char('_'),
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
    Key::new(code, control, alt)
}

/// Carries out the next command of the queue when it is accepted.
pub struct CommandMenu {
    shared: Shared,
    settings: MenuSettings,
    is_active: bool,
    /// reedline accepts no menu that is empty.
    values: [Suggestion; 1],
}

impl CommandMenu {
    pub fn new(shared: Shared) -> Self {
        let settings = MenuSettings::default().with_name(MENU);
        Self { shared, settings, is_active: false, values: Default::default() }
    }
}

impl Menu for CommandMenu {
    fn replace_in_buffer(&self, editor: &mut Editor) {
        let parts = &mut *self.shared.lock();
        let Some(command) = parts.queue.pop_front() else { return };
        let apply = |line: &mut reedline::LineBuffer| {
            let before = Buffer::new(line.get_buffer(), line.insertion_point());
            let store = Store::new(&*parts.store);
            if let Some(after) = self.shared.assistant.lock().apply(command, &before, &store) {
                line.set_buffer(after.text().to_owned());
                line.set_insertion_point(after.cursor());
            }
        };
        editor.edit_buffer(apply, UndoBehavior::CreateUndoPoint);
    }

    fn settings(&self) -> &MenuSettings {
        &self.settings
    }

    fn is_active(&self) -> bool {
        self.is_active
    }

    fn set_active(&mut self, is_active: bool) {
        self.is_active = is_active;
    }

    fn menu_event(&mut self, event: MenuEvent) {
        self.handle_menu_event(&event);
    }

    fn get_values(&self) -> &[Suggestion] {
        &self.values
    }

    fn can_quick_complete(&self) -> bool {
        false
    }

    fn can_partially_complete(&mut self, _: bool, _: &mut Editor, _: &mut dyn Completer) -> bool {
        false
    }

    fn menu_required_lines(&self, _: u16) -> u16 {
        0
    }

    fn min_rows(&self) -> u16 {
        0
    }

    fn menu_string(&self, _: u16, _: bool) -> String {
        String::new()
    }

    fn clear_input(&mut self) {}

    fn reset_position(&mut self) {}

    fn update_values(&mut self, _: &mut Editor, _: &mut dyn Completer) {}

    fn update_working_details(&mut self, _: &mut Editor, _: &mut dyn Completer, _: &Painter) {}
}
