//! What each key does. They are those of fzf.

use termina::{
    Event,
    event::{KeyCode, Modifiers},
};
use tui_input::InputRequest;

pub enum Action {
    Choose,
    Quit,
    DeleteOrQuit,
    DeleteToBlank,
    Type(String),
    Edit(InputRequest),
    /// Up the screen is positive.
    Move(isize),
    Page(isize),
    /// Within the selected command. Towards its end is positive.
    Scroll(isize),
    SwitchOrder,
    Nothing,
}

pub fn action(event: Event) -> Action {
    use Action::*;
    use InputRequest::*;
    use KeyCode::*;
    const ALT: Modifiers = Modifiers::ALT;
    const CTRL: Modifiers = Modifiers::CONTROL;
    const SHIFT: Modifiers = Modifiers::SHIFT;

    let key = match event {
        Event::Key(key) => key,
        Event::Paste(text) => return Type(text),
        _ => return Nothing,
    };
    match (key.modifiers, key.code) {
        (_, Enter) => Choose,
        (_, Escape) | (CTRL, Char('c' | 'g' | 'q')) => Quit,
        (CTRL, Char('d')) => DeleteOrQuit,
        (CTRL, Char('r')) => SwitchOrder,

        (SHIFT, Up) => Scroll(-1),
        (SHIFT, Down) => Scroll(1),
        (_, Up) | (CTRL, Char('p' | 'k')) => Move(1),
        (_, Down) | (CTRL, Char('n' | 'j')) => Move(-1),
        (_, PageUp) => Page(1),
        (_, PageDown) => Page(-1),

        (ALT | CTRL | SHIFT, Left) | (ALT, Char('b')) => Edit(GoToPrevWord),
        (ALT | CTRL | SHIFT, Right) | (ALT, Char('f')) => Edit(GoToNextWord),
        (_, Left) | (CTRL, Char('b')) => Edit(GoToPrevChar),
        (_, Right) | (CTRL, Char('f')) => Edit(GoToNextChar),
        (_, Home) | (CTRL, Char('a')) => Edit(GoToStart),
        (_, End) | (CTRL, Char('e')) => Edit(GoToEnd),
        (ALT, Backspace) => Edit(DeletePrevWord),
        (CTRL, Char('w')) => DeleteToBlank,
        (ALT, Char('d')) => Edit(DeleteNextWord),
        (_, Backspace) | (CTRL, Char('h')) => Edit(DeletePrevChar),
        (_, Delete) => Edit(DeleteNextChar),
        (CTRL, Char('u')) => Edit(DeleteFromStart),
        (CTRL, Char('y')) => Edit(Yank),
        (Modifiers::NONE | SHIFT, Char(character)) => Type(character.into()),
        _ => Nothing,
    }
}
