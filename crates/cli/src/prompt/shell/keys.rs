//! Which key calls which history command.

use std::str::FromStr;

use histx_expand::editor::{Buffer, Command, Refusal};
use rustyline::{
    Cmd, ConditionalEventHandler, EditMode, Event, EventContext, InputMode, KeyCode, KeyEvent,
    Modifiers, RepeatCount,
};

use super::{Shared, display::Mailbox};

const EVERYWHERE: &[(&str, Command)] = &[
    ("up", Command::UpHistory),
    ("ctrl-p", Command::UpHistory),
    ("down", Command::DownHistory),
    ("ctrl-n", Command::DownHistory),
    ("pageup", Command::HistorySearchBackward),
    ("pagedown", Command::HistorySearchForward),
    ("ctrl-r", Command::ISearchBack),
    ("ctrl-s", Command::ISearchFwd),
    ("tab", Command::ExpandHistory),
];
/// In vi mode, Alt and a key is Escape and that key.
const EMACS: &[(&str, Command)] = &[
    ("alt-p", Command::HistorySearchBackward),
    ("alt-n", Command::HistorySearchForward),
    ("alt-.", Command::InsertLastWord),
    ("alt-_", Command::InsertLastWord),
    ("alt-,", Command::CopyPrevWord),
    ("ctrl-alt-_", Command::CopyPrevWord),
    ("alt-r", Command::ToggleLiteralHistory),
    ("alt-!", Command::ExpandHistory),
    ("alt-^", Command::ExpandLine),
    ("alt-space", Command::MagicSpace),
];
const VI_COMMAND: &[(&str, Command)] = &[
    ("k", Command::UpHistory),
    ("-", Command::UpHistory),
    ("j", Command::DownHistory),
    ("+", Command::DownHistory),
    ("K", Command::HistorySearchBackward),
    ("J", Command::HistorySearchForward),
    ("/", Command::ViSearchBack),
    ("?", Command::ViSearchFwd),
    ("n", Command::ViRepeatSearchFwd),
    ("N", Command::ViRepeatSearchBack),
    ("_", Command::InsertLastWord),
    ("!", Command::ExpandLine),
];

#[derive(Clone, Copy, Debug)]
pub struct Binding(KeyEvent, Command);

impl FromStr for Binding {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (key_name, name) = text.rsplit_once('=').ok_or("write KEY=COMMAND")?;
        let names = || Command::NAMED.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
        let (_, command) = Command::NAMED
            .iter()
            .find(|(known, _)| *known == name)
            .ok_or_else(|| format!("the commands are {}", names()))?;
        let key = key(key_name).ok_or("a key is one character, space, tab, up, down, pageup or pagedown, perhaps after ctrl- and alt-")?;
        Ok(Self(key, *command))
    }
}

fn key(name: &str) -> Option<KeyEvent> {
    let (control, name) =
        name.strip_prefix("ctrl-").map_or((Modifiers::NONE, name), |rest| (Modifiers::CTRL, rest));
    let (alt, name) =
        name.strip_prefix("alt-").map_or((Modifiers::NONE, name), |rest| (Modifiers::ALT, rest));
    let code = match name {
        "space" => KeyCode::Char(' '),
        "tab" => KeyCode::Tab,
        "up" => KeyCode::Up,
        "down" => KeyCode::Down,
        "pageup" => KeyCode::PageUp,
        "pagedown" => KeyCode::PageDown,
        _ => KeyCode::Char(name.parse().ok()?),
    };
    Some(KeyEvent::normalize(KeyEvent(code, control | alt)))
}

pub struct Keys {
    state: Shared,
    mailbox: Mailbox,
    user: Vec<Binding>,
}

impl Keys {
    pub fn new(state: Shared, mailbox: Mailbox, user: &[Binding]) -> Self {
        Self { state, mailbox, user: user.to_vec() }
    }

    fn bound(&self, pressed: KeyEvent, context: &EventContext<'_>) -> Option<Command> {
        let in_vi_command =
            context.mode() == EditMode::Vi && context.input_mode() == InputMode::Command;
        let own = match context.mode() {
            _ if in_vi_command => VI_COMMAND,
            EditMode::Emacs => EMACS,
            _ => &[],
        };
        let is_vi_motion =
            in_vi_command && matches!(pressed, KeyEvent(KeyCode::Char(_), Modifiers::NONE));
        let user = self
            .user
            .iter()
            .rfind(|binding| binding.0 == pressed && !is_vi_motion)
            .map(|binding| binding.1);
        user.or_else(|| {
            EVERYWHERE
                .iter()
                .chain(own)
                .find(|(name, _)| key(name) == Some(pressed))
                .map(|&(_, command)| command)
        })
    }
}

fn in_search(pressed: KeyEvent) -> Option<Command> {
    Some(match pressed {
        KeyEvent(KeyCode::Char(character), Modifiers::NONE) => Command::SearchInput(character),
        KeyEvent(KeyCode::Backspace, _) => Command::SearchErase,
        KeyEvent(KeyCode::Char('G'), Modifiers::CTRL) => Command::SearchCancel,
        _ => return None,
    })
}

impl ConditionalEventHandler for Keys {
    fn handle(
        &self,
        event: &Event,
        _: RepeatCount,
        _: bool,
        context: &EventContext<'_>,
    ) -> Option<Cmd> {
        let (pressed, state) = (KeyEvent::normalize(*event.get(0)?), &mut *self.state.lock());
        let buffer = Buffer::new(context.line(), context.pos());
        let (searching, awaits_pattern) =
            (state.editor.search_prompt().is_some(), state.editor.awaits_pattern());
        let is_enter = matches!(
            pressed,
            KeyEvent(KeyCode::Enter, _) | KeyEvent(KeyCode::Char('J'), Modifiers::CTRL)
        );
        let command =
            match in_search(pressed).filter(|_| searching).or_else(|| self.bound(pressed, context))
            {
                Some(command) => command,
                None if awaits_pattern && is_enter => Command::SearchAccept,
                None if awaits_pattern => Command::SearchCancel,
                None if searching => Command::SearchAccept,
                None => return None,
            };
        // In a command of several lines, up and down first move between them.
        let (before, after) = buffer.text().split_at(buffer.cursor());
        if !searching
            && ((command == Command::UpHistory && before.contains('\n'))
                || (command == Command::DownHistory && after.contains('\n')))
        {
            return None;
        }
        let result =
            state.editor.apply(command, &buffer, state.stack.current().list(), &mut state.expander);
        // The key that ends an incremental search also does its usual work.
        if command == Command::SearchAccept && !awaits_pattern && pressed.0 != KeyCode::Esc {
            return None;
        }
        self.mailbox.post(match result {
            Ok(buffer) => Some(buffer),
            Err(Refusal::Nothing) if !searching => None,
            Err(_) => Some(buffer),
        });
        Some(Cmd::Complete)
    }
}
