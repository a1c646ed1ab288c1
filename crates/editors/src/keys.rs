//! Which key calls which history command, whatever the editor.

use std::str::FromStr;

use histx_expand::editor::{Command, Editor};

const EVERYWHERE: &[(&str, Command)] = &[
    ("pageup", Command::HistorySearchBackward),
    ("pagedown", Command::HistorySearchForward),
    ("ctrl-r", Command::ISearchBack),
    ("ctrl-s", Command::ISearchFwd),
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
    ("_", Command::ViAppendLastWord),
    ("!", Command::ExpandLine),
];

/// A key and an editor command, parsed from text such as `space=magic-space` or `ctrl-o=expand-line`.
///
/// A key is one character, `space`, `tab`, `up`, `down`, `pageup` or `pagedown`, perhaps after
/// `ctrl-` and `alt-`. The commands are those of [`Command::NAMED`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding(Key, Command);

/// Why a text is no [`Binding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadBinding {
    /// It has no `=`.
    #[error("write KEY=COMMAND")]
    NoCommand,
    /// What follows the `=` names no command.
    #[error("the commands are {}", Command::NAMED.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", "))]
    UnknownCommand,
    /// What comes before it names no key.
    #[error(
        "a key is one character, space, tab, up, down, pageup or pagedown, with ctrl- or alt- before it if you like"
    )]
    UnknownKey,
}

impl FromStr for Binding {
    type Err = BadBinding;

    fn from_str(text: &str) -> Result<Self, BadBinding> {
        let (key, name) = text.rsplit_once('=').ok_or(BadBinding::NoCommand)?;
        let named = Command::NAMED.iter().find(|(known, _)| *known == name);
        let &(_, command) = named.ok_or(BadBinding::UnknownCommand)?;
        Ok(Self(Key::named(key).ok_or(BadBinding::UnknownKey)?, command))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    code: Code,
    control: bool,
    alt: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Char(char),
    Backspace,
    Down,
    Enter,
    Escape,
    PageDown,
    PageUp,
    Tab,
    Up,
    Other,
}

impl Key {
    /// A terminal cannot tell Ctrl-a from Ctrl-A, nor Ctrl-j from Enter.
    pub fn new(code: Code, control: bool, alt: bool) -> Self {
        match code {
            Code::Char('j' | 'J') if control => Self { code: Code::Enter, control: false, alt },
            Code::Char(letter) if control => {
                Self { code: Code::Char(letter.to_ascii_lowercase()), control, alt }
            }
            _ => Self { code, control, alt },
        }
    }

    fn named(name: &str) -> Option<Self> {
        let (control, name) = name.strip_prefix("ctrl-").map_or((false, name), |rest| (true, rest));
        let (alt, name) = name.strip_prefix("alt-").map_or((false, name), |rest| (true, rest));
        let code = match name {
            "space" => Code::Char(' '),
            "tab" => Code::Tab,
            "up" => Code::Up,
            "down" => Code::Down,
            "pageup" => Code::PageUp,
            "pagedown" => Code::PageDown,
            _ => Code::Char(name.parse().ok()?),
        };
        Some(Self::new(code, control, alt))
    }

    /// The character that it types.
    fn text(self) -> Option<char> {
        match self {
            Self { code: Code::Char(character), control: false, alt: false } => Some(character),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Emacs,
    ViInsert,
    ViCommand,
}

/// What a key does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// What the editor would do anyway.
    Usual,
    /// It ends an incremental search, and then does its usual work.
    EndsSearch,
    Calls(Command),
}

/// The keys that were bound, over the default ones.
#[derive(Clone, Debug, Default)]
pub struct Keymap(Vec<Binding>);

impl Keymap {
    pub fn bind(&mut self, binding: Binding) {
        self.0.push(binding);
    }

    /// `more` has the default keys that only this editor leaves to us.
    pub fn meaning(
        &self,
        key: Key,
        mode: Mode,
        more: &[(&str, Command)],
        editor: &Editor,
    ) -> Meaning {
        let is_searching = editor.search_prompt().is_some();
        let command = in_search(key).filter(|_| is_searching);
        match command.or_else(|| self.bound(key, mode, more)) {
            Some(command) => Meaning::Calls(command),
            None if !is_searching => Meaning::Usual,
            None => match (editor.awaits_pattern(), key.code) {
                (true, Code::Enter) | (false, Code::Escape) => {
                    Meaning::Calls(Command::SearchAccept)
                }
                (true, _) => Meaning::Calls(Command::SearchCancel),
                (false, _) => Meaning::EndsSearch,
            },
        }
    }

    fn bound(&self, key: Key, mode: Mode, more: &[(&str, Command)]) -> Option<Command> {
        let is_vi_motion = mode == Mode::ViCommand && key.text().is_some();
        if let Some(binding) = self.0.iter().rfind(|binding| binding.0 == key && !is_vi_motion) {
            return Some(binding.1);
        }
        let own = match mode {
            Mode::Emacs => EMACS,
            Mode::ViInsert => &[],
            Mode::ViCommand => VI_COMMAND,
        };
        let mut defaults = EVERYWHERE.iter().chain(more).chain(own);
        defaults.find(|(name, _)| Key::named(name) == Some(key)).map(|&(_, command)| command)
    }
}

fn in_search(key: Key) -> Option<Command> {
    match key {
        Key { code: Code::Backspace, .. } => Some(Command::SearchErase),
        Key { code: Code::Char('g'), control: true, alt: false } => Some(Command::SearchCancel),
        _ => key.text().map(Command::SearchInput),
    }
}
